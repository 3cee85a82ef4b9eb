package flowproof.formats.compile;

import flowproof.engine.diagram.Budget;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slots;
import flowproof.engine.text.BadInput;
import flowproof.engine.tracetree.Classes;
import flowproof.engine.tracetree.Draft;
import flowproof.engine.tracetree.Generator;
import flowproof.engine.tracetree.Proof;
import flowproof.engine.tracetree.Style;
import flowproof.engine.tracetree.Tracer;
import flowproof.formats.Rulesets;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Turns trace trees into flows for {@code ovs-ofctl -O OpenFlow13 add-flows}, and checks the very text that it gives out. */
public final class Compiler {
    /** Open vSwitch keeps table 254 for itself. */
    public static final int MOST_TABLES = 254;

    private static final int PRIORITIES = 1 << 16;

    private Compiler() {}

    /** What a switch offers. The registers are OpenFlow's metadata, or Open vSwitch's own. */
    public record Target(int tables, boolean hasOvsRegisters, int registerBits) {
        public static final Target OPENFLOW = new Target(MOST_TABLES, false, Slots.METADATA.width());
        public static final Target OPEN_VSWITCH =
                new Target(MOST_TABLES, true, Bits.of(Slots.REGISTERS).width());

        /** Each limit that the flows pass, and by how much. */
        public List<String> shortfalls(Draft draft) {
            return Stream.of(
                            shortfall(draft.tables(), tables, "tables"),
                            shortfall(
                                    draft.registerBits(),
                                    registerBits,
                                    hasOvsRegisters ? "bits of registers" : "bits of metadata"),
                            shortfall(draft.priorities(), PRIORITIES, "priorities"))
                    .flatMap(Optional::stream)
                    .toList();
        }

        private static Optional<String> shortfall(int needed, int there, String what) {
            return Optional.of("it needs " + needed + " " + what + ", which is " + (needed - there)
                            + " more than the switch's " + there)
                    .filter(unused -> needed > there);
        }
    }

    /**
     * The flows for what a function has been seen to do. All other packets go to the controller. Throws {@link BadInput} if
     * they pass the limits of OpenFlow 1.3.
     */
    public static List<String> flows(Tracer tracer) {
        Draft draft = Generator.generate(tracer.converged(), Style.SHARED);
        List<String> shortfalls = Target.OPENFLOW.shortfalls(draft);
        if (!shortfalls.isEmpty()) {
            throw new BadInput("the traced function", String.join("; ", shortfalls));
        }
        List<String> flows = draft.flows(false);
        Proof.check(tracer.observed(), parse(flows));
        return flows;
    }

    /** The flows of a program, once they are proved. With a tracer, those that it has not seen may go to the controller. */
    public static List<String> proved(
            Draft draft, Target target, Classes classes, Optional<Tracer> tracer, Budget budget) {
        List<String> flows = draft.flows(target.hasOvsRegisters());
        Ruleset ruleset = parse(flows);
        Proof.check(classes, ruleset, tracer.isPresent(), budget);
        tracer.ifPresent(seen -> Proof.check(seen.observed(), ruleset));
        return flows;
    }

    private static Ruleset parse(List<String> flows) {
        return Rulesets.parse("the compiled flows", String.join("\n", flows) + "\n");
    }
}
