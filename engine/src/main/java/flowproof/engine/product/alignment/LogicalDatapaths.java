package flowproof.engine.product.alignment;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slot;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.pipeline.operation.Table;
import flowproof.engine.product.state.StateVariables;
import flowproof.engine.symbolic.SymbolicPacket;
import flowproof.engine.symbolic.TableDiagrams;
import flowproof.engine.symbolic.Word;
import java.math.BigInteger;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * The logical datapaths of some pipelines: the values of the register that most of their rules match in full, as OVN's do
 * {@code metadata}. Each has nodes and slices of its own, so a question costs only as much as the datapaths that it meets.
 */
public final class LogicalDatapaths {
    /** For a node at which packets can be in any datapath. Its edges do nothing but split them by datapath. */
    public static final Word UNSPLIT = Word.of(BigInteger.ZERO, 0);

    private final Optional<Slot> register;
    private final Set<Word> values = new LinkedHashSet<>();
    private final List<TableDiagrams> tables;
    private final Map<TableDiagrams, Word[]> ofRule = new HashMap<>();
    private final Map<List<Object>, DatapathSlice> slices = new HashMap<>();
    private final StateVariables variables;

    public LogicalDatapaths(StateVariables variables, List<TableDiagrams> tables) {
        this.variables = variables;
        this.tables = tables;
        register = variables.selector();
        Map<BigInteger, Word> words = new TreeMap<>();
        register.ifPresent(slot -> tables.stream().distinct().forEach(side -> {
            Word[] own = new Word[side.pipeline().rules().size()];
            for (Rule rule : side.pipeline().rules()) {
                for (Match.Term term : rule.flow().match().terms()) {
                    if (term.slot().equals(slot) && term.mask().bitCount() == slot.width()) {
                        own[rule.id()] = words.computeIfAbsent(term.value(), value -> Word.of(value, slot.width()));
                    }
                }
            }
            ofRule.put(side, own);
        }));
        values.addAll(words.values());
    }

    public Optional<Slot> register() {
        return register;
    }

    /** The datapath that a packet is in. Empty if that is not yet a constant, or is none that a rule names. */
    public Optional<Word> of(SymbolicPacket packet) {
        return register.map(packet::get).filter(Word::isConstant);
    }

    /** What a node knows of a packet's datapath. */
    public Optional<Word> inKey(SymbolicPacket packet, boolean isAtStart) {
        return register.isEmpty() || of(packet).isPresent() || (isInOther(packet) && !isAtStart)
                ? of(packet)
                : Optional.of(UNSPLIT);
    }

    /** Divides some states by the datapath that the register's own variables name. */
    public Map<Optional<Word>, Integer> split(int set) {
        Diagrams dd = variables.dd();
        Map<Optional<Word>, Integer> parts = new LinkedHashMap<>();
        int rest = set;
        for (Word value : values) {
            int there = variables.current().get(register.orElseThrow()).equalTo(dd, value);
            parts.put(Optional.of(value), dd.and(set, there));
            rest = dd.minus(rest, there);
        }
        parts.put(Optional.empty(), rest);
        parts.values().removeIf(part -> part == Diagrams.FALSE);
        return parts;
    }

    /** The rules of a table that a packet can match, for all that its datapath tells. */
    public DatapathSlice slice(int side, int table, SymbolicPacket packet) {
        TableDiagrams own = tables.get(side);
        Optional<Word> datapath = of(packet);
        boolean isKnown = datapath.isPresent() || isInOther(packet);
        return slices.computeIfAbsent(List.of(own, table, isKnown, datapath), key -> {
            Word[] named = ofRule.getOrDefault(own, new Word[0]);
            Table whole = own.pipeline().table(table);
            return new DatapathSlice(
                    isKnown
                            ? whole.keeping(rule -> named[rule.id()] == null
                                    || Optional.of(named[rule.id()]).equals(datapath))
                            : whole,
                    own,
                    datapath.map(this::match).orElse(Match.ANY));
        });
    }

    private Match match(Word datapath) {
        Slot slot = register.orElseThrow();
        return Match.ANY.with(slot.bits(), datapath.valueAt(variables.dd(), new BitSet()), Constant.ones(slot.width()));
    }

    /** A node keeps the register's own variables only for the datapaths that no rule names. */
    private boolean isInOther(SymbolicPacket packet) {
        return register.filter(
                        slot -> packet.get(slot).equals(variables.current().get(slot)))
                .isPresent();
    }
}
