package flowproof.audit;

import flowproof.engine.audit.Hardware;
import java.util.List;
import java.util.Optional;

/**
 * What is to be audited.
 *
 * @param name under which its history is kept
 * @param rules the site rules for all its switches
 */
public record Fleet(String name, List<Member> members, RuleTexts rules) {
    /**
     * One switch.
     *
     * @param rules the site rules under which it is compared with its intent
     * @param hardware what it must respect and be able to run
     * @param faults why a template could not be filled for it
     */
    public record Member(
            String name,
            String role,
            Dump source,
            Optional<Dump> intent,
            RuleTexts rules,
            Optional<Hardware> hardware,
            List<String> faults) {
        /** A switch of which nothing is asked. */
        static Member plain(String name, Dump source, RuleTexts rules) {
            return new Member(name, "", source, Optional.empty(), rules, Optional.empty(), List.of());
        }
    }
}
