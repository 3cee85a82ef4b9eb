package flowproof.engine.diagram;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The nodes of a set of diagrams, each held once. Its invariants, which {@link #audit} checks:
 *
 * <ol>
 *   <li>Reduced: no inner node has two equal children.
 *   <li>Ordered: a node's variable is less than its children's.
 *   <li>Unique: no two nodes have the same variable and children, and no two terminals the same value.
 *   <li>Children come first: a node's number is greater than its children's.
 * </ol>
 *
 * <p>By the first three, two diagrams are the same function exactly if they are the same node (Bryant, "Graph-Based
 * Algorithms for Boolean Function Manipulation").
 */
final class NodeStore {
    /** The variable of a terminal, below all others. Both of its children hold its value. */
    static final int TERMINAL = Integer.MAX_VALUE;

    private static final int FIRST_CAPACITY = 1 << 12;

    private final Budget budget;

    /** Variable, low child and high child, side by side so that a node is one cache line. */
    private int[] nodes = new int[3 * FIRST_CAPACITY];

    /**
     * Open-addressed, at most half full. The bits of an index hold node + 1, and those above them the same bits of its hash,
     * so that a probe seldom has to fetch another node.
     */
    private int[] unique = new int[2 * FIRST_CAPACITY];

    private int mostNodes;
    private int size;
    private long lookups;

    NodeStore(Budget budget) {
        this.budget = budget;
        mostNodes = budget.maxNodes();
    }

    int variable(int node) {
        return nodes[3 * node];
    }

    int low(int node) {
        return nodes[3 * node + 1];
    }

    int high(int node) {
        return nodes[3 * node + 2];
    }

    int size() {
        return size;
    }

    void allow(int count) {
        mostNodes = count;
    }

    long lookups() {
        return lookups;
    }

    int intern(int variable, int low, int high) {
        lookups++;
        int at = find(variable, low, high);
        if (unique[at] != 0) {
            return nodeAt(at);
        }
        if (size >= mostNodes) {
            throw new LimitExceeded("the diagrams outgrew their limit of " + mostNodes
                    + " nodes; a narrower question or a larger heap may help");
        }
        if (3 * size == nodes.length) {
            grow();
            at = find(variable, low, high);
        }
        int node = size++;
        nodes[3 * node] = variable;
        nodes[3 * node + 1] = low;
        nodes[3 * node + 2] = high;
        unique[at] = entry(hash(variable, low, high), node);
        return node;
    }

    private int entry(int hash, int node) {
        return (hash & -unique.length) | (node + 1);
    }

    private int nodeAt(int at) {
        return (unique[at] & (unique.length - 1)) - 1;
    }

    static int hash(int a, int b, int c) {
        long mixed = (a * 0x9E3779B97F4A7C15L + b) * 0xC2B2AE3D27D4EB4FL + c;
        return (int) ((mixed * 0x9E3779B97F4A7C15L) >>> 32);
    }

    private int find(int variable, int low, int high) {
        int mask = unique.length - 1;
        int hash = hash(variable, low, high);
        int at = hash & mask;
        for (int entry = unique[at]; entry != 0; entry = unique[at]) {
            int base = 3 * ((entry & mask) - 1);
            if (((entry ^ hash) & ~mask) == 0
                    && nodes[base + 1] == low
                    && nodes[base + 2] == high
                    && nodes[base] == variable) {
                break;
            }
            at = (at + 1) & mask;
        }
        return at;
    }

    /** Nothing changes until all that can fail has passed, since a caller may catch a limit and go on. */
    private void grow() {
        budget.checkTime();
        int[] moreNodes = Arrays.copyOf(nodes, nodes.length * 2);
        unique = new int[unique.length * 2];
        nodes = moreNodes;
        int mask = unique.length - 1;
        for (int node = 0; node < size; node++) {
            int hash = hash(variable(node), low(node), high(node));
            int at = hash & mask;
            while (unique[at] != 0) {
                at = (at + 1) & mask;
            }
            unique[at] = entry(hash, node);
        }
    }

    /** The invariants that are broken, by node. */
    List<String> audit() {
        List<String> faults = new ArrayList<>();
        for (int node = 0; node < size; node++) {
            if (nodeAt(find(variable(node), low(node), high(node))) != node) {
                faults.add(node + " is not unique");
            }
            if (variable(node) == TERMINAL) {
                continue;
            }
            if (low(node) == high(node)) {
                faults.add(node + " is not reduced");
            }
            if (Math.max(low(node), high(node)) >= node) {
                faults.add(node + " comes before a child");
            } else if (Math.min(variable(low(node)), variable(high(node))) <= variable(node)) {
                faults.add(node + " is out of order");
            }
        }
        return faults;
    }
}
