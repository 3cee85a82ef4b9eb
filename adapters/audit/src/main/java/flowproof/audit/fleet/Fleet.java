package flowproof.audit.fleet;

import flowproof.engine.audit.Hardware;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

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
     * @param platform what it must respect and be able to run
     * @param faults why a template could not be filled for it
     */
    public record Member(
            String name,
            String role,
            Dump source,
            Optional<Dump> intent,
            RuleTexts rules,
            Optional<Platform> platform,
            List<PolicySource> policies,
            List<String> faults) {
        /** A switch of which nothing is asked. */
        static Member plain(String name, Dump source, RuleTexts rules) {
            return new Member(name, "", source, Optional.empty(), rules, Optional.empty(), List.of(), List.of());
        }

        public Optional<Hardware> hardware() {
            return platform.map(Platform::hardware);
        }

        private Member under(List<PolicySource> more) {
            return new Member(
                    name,
                    role,
                    source,
                    intent,
                    rules,
                    platform,
                    Stream.concat(policies.stream(), more.stream()).toList(),
                    faults);
        }
    }

    /** A pipeline, and its file if that is a Table Type Pattern. */
    public record Platform(Hardware hardware, Optional<Dump.Part> typePattern) {}

    /** The fleet with more policies for all. Throws {@link BadInput} if one does not compile. */
    public Fleet under(List<String> policyFiles, Storage storage) {
        List<PolicySource> more = policyFiles.stream()
                .map(file -> PolicySource.checked(
                        storage, storage.parent(file), List.of(file.substring(file.lastIndexOf('/') + 1))))
                .toList();
        return new Fleet(
                name, members.stream().map(member -> member.under(more)).toList(), rules);
    }
}
