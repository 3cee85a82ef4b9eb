package flowproof.engine.summary.branching;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.openflow.Slots;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.VariableLayout;
import java.util.BitSet;

/**
 * The packets for which a summary is exact: those that agree with one of its care set on all that it has tested. Such a packet takes
 * the same branches as that one would, and those have been explored.
 */
public final class SummaryDomain {
    private final int care;
    private final int ingress;
    private final BitSet tested;
    private int outside = -1;

    /** The slots, by id, are those of the arriving packet. The ports count only if a table has been pruned by them. */
    public SummaryDomain(int care, int ingress, BitSet tested) {
        this.care = care;
        this.ingress = ingress;
        this.tested = tested;
    }

    public BitSet tested() {
        return tested;
    }

    public int ingress() {
        return ingress;
    }

    public boolean contains(int otherCare, int otherIngress, Space space) {
        Diagrams dd = space.dd();
        if (ingress != Diagrams.TRUE && dd.minus(otherIngress, ingress) != Diagrams.FALSE) {
            return false;
        } else if (otherCare == care) {
            return true;
        } else if (outside < 0) {
            outside = dd.not(Rewrites.exists(dd, care, variable -> !tested.get(slotOf(space.layout(), variable))));
        }
        return !dd.meet(otherCare, outside);
    }

    /** The id of a variable's slot. All choices count as one more slot. */
    static int slotOf(VariableLayout layout, int variable) {
        return variable < layout.variableCount()
                ? layout.slotOf(variable).id()
                : Slots.all().size();
    }
}
