package flowproof.audit;

import flowproof.engine.capacity.Datapath;
import flowproof.engine.program.RouteProgram;
import java.util.List;
import java.util.Map;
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
     * @param needs what it must respect and be able to run
     */
    public record Member(
            String name, String role, Dump source, Optional<Dump> intent, RuleTexts rules, Optional<Needs> needs) {}

    /**
     * The pipeline of a switch.
     *
     * @param numbers the OpenFlow table that each of its tables is
     * @param headroom the percentage of each table that must stay free
     */
    public record Needs(Datapath pipeline, Map<String, Integer> numbers, int headroom, List<RouteProgram> programs) {}
}
