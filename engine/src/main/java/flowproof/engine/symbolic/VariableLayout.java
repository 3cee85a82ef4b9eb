package flowproof.engine.symbolic;

import flowproof.engine.diagram.Cubes;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Operand;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.Footprint;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.pipeline.operation.Table;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Which slots a question needs, and the diagram variable of each of their bits. Slots that more rules match on come
 * first, and within a slot the most significant bit does, which keeps prefixes small.
 */
public final class VariableLayout {
    private static final Set<Slot> FROM_EARLIER_TABLES = Set.of(Slots.ENTRY_TABLE, Slots.ACTSET_OUTPUT, Slots.QUEUE);

    private final List<Slot> slots;
    private final int[] indexById = new int[Slots.all().size()];
    private final int[] firstVariable;
    private final int[] indexOfVariable;

    private final int copies;
    private final boolean isFragment;

    private VariableLayout(List<Slot> slots, int copies, boolean isFragment) {
        this.isFragment = isFragment;
        this.copies = copies;
        this.slots = List.copyOf(slots);
        Arrays.fill(indexById, -1);
        firstVariable = new int[slots.size() + 1];
        for (int index = 0; index < slots.size(); index++) {
            indexById[slots.get(index).id()] = index;
            firstVariable[index + 1] = firstVariable[index] + slots.get(index).width() * copies;
        }
        indexOfVariable = new int[variableCount()];
        for (int index = 0; index < slots.size(); index++) {
            Arrays.fill(indexOfVariable, firstVariable[index], firstVariable[index + 1], index);
        }
    }

    /** One layout for all the pipelines, and for a match that narrows the question. */
    public static VariableLayout of(List<Pipeline> pipelines, Match scope) {
        Set<Slot> needed = new TreeSet<>(List.of(Slots.IN_PORT));
        int[] uses = new int[Slots.all().size()];

        for (Pipeline pipeline : pipelines) {
            pipeline.visitOps(op -> gather(op, needed));
            needed.addAll(pipeline.setting().rewriting().slots());
            for (Rule rule : pipeline.rules()) {

                for (Match.Term term : rule.flow().match().terms()) {
                    uses[term.slot().id()]++;
                }
            }
        }
        for (Slot slot : Slots.all()) {
            if (uses[slot.id()] > 0 || slot.role() == Slot.Role.HEADER || scope.constrains(slot)) {
                needed.add(slot);
            }
        }
        // Every output tests the ingress port, and every match on ports tests for fragments.
        uses[Slots.IN_PORT.id()] = Integer.MAX_VALUE - 1;
        uses[Slots.ENTRY_TABLE.id()] = Integer.MAX_VALUE;
        uses[Slots.IP_FRAG.id()] =
                Math.max(uses[Slots.IP_FRAG.id()], Math.max(uses[Slots.TP_SRC.id()], uses[Slots.TP_DST.id()]));
        List<Slot> order = new ArrayList<>(needed);
        order.sort(Comparator.comparingInt(slot -> -uses[slot.id()]));
        return new VariableLayout(
                order, 1, !pipelines.get(0).setting().fragment().isEmpty());
    }

    /** The same slots in an order for one table by itself: those that most rules test, and then as falling priority comes to them. */
    public VariableLayout orderedFor(Table table) {
        List<Rule> rules = table.allRules();
        Map<Slot, Integer> uses = new LinkedHashMap<>();
        rules.forEach(rule -> rule.anyOf().stream().limit(1).forEach(match -> match.terms()
                .forEach(term -> uses.merge(term.slot(), 1, Integer::sum))));
        Stream<Slot> common = uses.keySet().stream()
                .filter(slot -> 2 * uses.getOrDefault(slot, 0) > rules.size())
                .sorted(Comparator.comparing(uses::get).reversed());
        return new VariableLayout(
                Stream.concat(Stream.concat(common, uses.keySet().stream()), slots.stream())
                        .filter(this::has)
                        .distinct()
                        .toList(),
                1,
                isFragment);
    }

    /** The same slots in another order. Each bit has several variables in a row, of which the first is its own. */
    public VariableLayout interleaved(Comparator<Slot> order, int variablesPerBit) {
        return new VariableLayout(slots.stream().sorted(order).toList(), variablesPerBit, isFragment);
    }

    /** Whether a packet brings a value for the slot. In a fragment of a pipeline it has been through other tables. */
    public boolean arrivesWith(Slot slot) {
        return WellFormedPackets.canBring(slot)
                || (isFragment && (slot.role() == Slot.Role.REGISTER || FROM_EARLIER_TABLES.contains(slot)));
    }

    public List<Slot> slots() {
        return slots;
    }

    public boolean has(Slot slot) {
        return indexById[slot.id()] >= 0;
    }

    public int index(Slot slot) {
        return indexById[slot.id()];
    }

    public int variableCount() {
        return firstVariable[slots.size()];
    }

    /** The variable of a bit, where bit 0 is the least significant. */
    public int variable(Slot slot, int bit) {
        return firstVariable[index(slot) + 1] - (1 + bit) * copies;
    }

    /** The index of a variable's slot. */
    public int indexOf(int variable) {
        return indexOfVariable[variable];
    }

    public Slot slotOf(int variable) {
        return slots.get(indexOfVariable[variable]);
    }

    public int bitOf(int variable) {
        return (firstVariable[indexOfVariable[variable] + 1] - 1 - variable) / copies;
    }

    /** The match as ascending literals. */
    public int[] literals(Match match) {
        List<Match.Term> terms = new ArrayList<>(match.terms());
        terms.sort(Comparator.comparingInt(term -> index(term.slot())));
        int count = 0;
        for (Match.Term term : terms) {
            count += term.mask().bitCount();
        }
        int[] literals = new int[count];
        int next = 0;
        for (Match.Term term : terms) {
            for (int bit = term.mask().bitLength() - 1; bit >= 0; bit--) {
                if (term.mask().testBit(bit)) {
                    literals[next++] = Cubes.literal(
                            variable(term.slot(), bit), term.value().testBit(bit));
                }
            }
        }
        return literals;
    }

    /** The match of some literals. */
    public Match match(Collection<Integer> literals) {
        Map<Slot, BigInteger[]> bySlot = new TreeMap<>();
        for (int literal : literals) {
            BigInteger[] valueAndMask = bySlot.computeIfAbsent(
                    slotOf(literal >> 1), slot -> new BigInteger[] {BigInteger.ZERO, BigInteger.ZERO});
            valueAndMask[0] = (literal & 1) == 1 ? valueAndMask[0].setBit(bitOf(literal >> 1)) : valueAndMask[0];
            valueAndMask[1] = valueAndMask[1].setBit(bitOf(literal >> 1));
        }
        List<Match.Term> terms = new ArrayList<>();
        bySlot.forEach((slot, valueAndMask) -> terms.add(new Match.Term(slot, valueAndMask[0], valueAndMask[1])));
        return new Match(terms);
    }

    private static void gather(Op op, Set<Slot> needed) {
        for (Operand operand : Footprint.operands(op)) {
            if (operand instanceof Bits bits) {
                for (Bits.Run run : bits.runs()) {
                    needed.add(run.slot());
                }
            }
        }
    }
}
