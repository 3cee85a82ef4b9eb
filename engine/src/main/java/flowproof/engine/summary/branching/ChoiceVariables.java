package flowproof.engine.summary.branching;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.interpreter.ChoiceOracle;
import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Operand;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.operation.ActionEquality;
import flowproof.engine.pipeline.operation.ConntrackModel;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Question;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.Word;
import java.math.BigInteger;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Variables for what the packet alone does not settle: a select group's bucket, a tie's winner, an address from a pool, the
 * packet's length, and in any state all that the switch remembers. They come after the packet's variables, and where all are
 * 0 the answers are the usual ones.
 */
public final class ChoiceVariables {
    private final Diagrams dd;
    private final Map<Object, Map<List<Word>, Word>> answers = new HashMap<>();
    private final Map<List<Object>, CaseSplit<Integer>> splits = new HashMap<>();
    private final Map<Object, Set<List<Operand>>> tieKeys = new HashMap<>();
    private final Map<Op, Integer> identities = new IdentityHashMap<>();
    private final BitSet picks = new BitSet();
    private final BitSet winners = new BitSet();
    private final StateScope stateScope;
    private int next;

    public ChoiceVariables(Space space, StateScope stateScope) {
        this.stateScope = stateScope;
        dd = space.dd();
        next = space.layout().variableCount();
    }

    public boolean isAnyState() {
        return stateScope != StateScope.FRESH;
    }

    /** Whether the answer to a question about the switch's state is left open. */
    public boolean leavesOpen(Question question) {
        return stateScope == StateScope.ANY
                || (stateScope == StateScope.UNTRANSLATED && !ConntrackModel.isTranslation(question));
    }

    /** Makes an open question always get one answer. */
    public Word fix(Op.Ask ask, int recirculations, BigInteger value) {
        Word word = Word.of(value, ask.into().width());
        answers.computeIfAbsent(identity(ask, recirculations), unused -> new LinkedHashMap<>())
                .put(List.of(), word);
        return word;
    }

    /** Whether a variable picks a bucket or a winner. Only guards depend on those, and two pipelines share none. */
    public boolean isPick(int variable) {
        return picks.get(variable);
    }

    /** Whether a variable picks the winner of a tie. */
    public boolean isWinner(int variable) {
        return winners.get(variable);
    }

    public boolean hasTies() {
        return !winners.isEmpty();
    }

    /**
     * Makes the interpreter choose as a point does. The variables of choices that its packet does not meet should be 0.
     */
    public ChoiceOracle at(BitSet point) {
        return new ChoiceOracle() {
            @Override
            public Optional<BigInteger> answer(Op.Ask ask, Packet packet, int recirculations) {
                return valueAt(point, identity(ask, recirculations), keyOf(ask), packet);
            }

            @Override
            public Rule winner(List<Rule> tied, Packet packet) {
                List<Op> ops = actions(tied);
                for (List<Operand> key : tieKeys.getOrDefault(ops, Set.of())) {
                    Optional<BigInteger> pick = valueAt(point, List.of(ops, key), key, packet);
                    if (pick.isPresent()) {
                        Op op = ops.get(pick.get().intValue());
                        return tied.stream()
                                .filter(rule -> rule.op().equals(op))
                                .findFirst()
                                .orElseThrow();
                    }
                }
                return tied.get(0);
            }
        };
    }

    /** What an answer may depend on. Any two lookups in conntrack are taken to be of different connections. */
    public static List<Operand> keyOf(Op.Ask ask) {
        return ask.question().topic() == Question.Topic.CONNECTION ? List.of() : ask.key();
    }

    /** The index of a select group's bucket, or of a link. */
    public CaseSplit<Integer> bucket(Op.Ask ask, List<Word> key) {
        return pick(identity(ask, 0), key, ask.question().weights().size(), true);
    }

    /** The winner of a tie, among {@link #actions}. */
    public CaseSplit<Integer> winner(List<Op> actions, List<Operand> matched, List<Word> key) {
        tieKeys.computeIfAbsent(actions, unused -> new LinkedHashSet<>()).add(matched);
        return pick(List.of(actions, matched), key, actions.size(), false);
    }

    /** What tied rules do, in an order that does not depend on the rules. */
    public static List<Op> actions(List<Rule> tied) {
        return ActionEquality.representatives(tied).stream()
                .map(Rule::op)
                .sorted(Comparator.comparing(Op::toString))
                .toList();
    }

    /** Any answer that is possible. */
    public Word open(Op.Ask ask, List<Word> key, int recirculations) {
        return answers.computeIfAbsent(identity(ask, recirculations), unused -> new LinkedHashMap<>())
                .computeIfAbsent(key, unused -> {
                    int width = ask.into().width();
                    BigInteger usual = ask.fresh() instanceof Constant constant && !isShared(ask)
                            ? constant.value()
                            : BigInteger.ZERO;
                    Word word = variables(width, usual);
                    int possible = ask.possible().isEmpty() ? Diagrams.TRUE : Diagrams.FALSE;
                    for (Match match : ask.possible()) {
                        possible = dd.or(possible, word.matches(dd, match.value(ask.into()), match.mask(ask.into())));
                    }
                    return word.orElse(dd, possible, usual);
                });
    }

    /** Any address or port of a translation's range. */
    public Word fromPool(Op.Ask ask, Action.Range pool) {
        return answers.computeIfAbsent(identity(ask, 0), unused -> new LinkedHashMap<>())
                .computeIfAbsent(List.of(), unused -> {
                    Word word = variables(ask.into().width(), pool.first());
                    int inside =
                            dd.minus(word.below(dd, pool.last().add(BigInteger.ONE)), word.below(dd, pool.first()));
                    return word.orElse(dd, inside, pool.first());
                });
    }

    /**
     * Which questions have one answer. Addresses and marks from conntrack are told apart only by the recirculation that they come
     * before: later ones replace earlier ones there, and lookups of their own would keep every summary from being used twice.
     */
    private Object identity(Op.Ask ask, int recirculations) {
        return switch (ask.question().topic()) {
            case LENGTH, LIVENESS -> ask.question();
            case CONNECTION ->
                leavesOpen(ask.question())
                        ? List.of(isShared(ask) ? ask.question() : number(ask), recirculations)
                        : List.of(ask.question(), ask.pool());
            default -> number(ask);
        };
    }

    private static boolean isShared(Op.Ask ask) {
        return ask.question().topic() == Question.Topic.CONNECTION
                && !ask.into().touches(Slots.CT_STATE);
    }

    private Integer number(Op op) {
        return identities.computeIfAbsent(op, unused -> identities.size());
    }

    private CaseSplit<Integer> pick(Object identity, List<Word> key, int count, boolean isHash) {
        return splits.computeIfAbsent(List.of(identity, key), unused -> {
            int width = BigInteger.valueOf(count - 1L).bitLength();
            picks.set(next, next + width);
            winners.set(next, next + width, !isHash);
            Word any = variables(width, BigInteger.ZERO);
            Word own = any.orElse(dd, any.below(dd, BigInteger.valueOf(count)), BigInteger.ZERO);
            Word index = isHash ? consistent(identity, key, own) : own;
            answers.computeIfAbsent(identity, absent -> new LinkedHashMap<>()).put(key, index);
            return new CaseSplit<>(IntStream.range(0, count)
                    .mapToObj(value ->
                            new CaseSplit.Case<>(index.equalTo(dd, Word.of(BigInteger.valueOf(value), width)), value))
                    .toList());
        });
    }

    /** A hash is a function, so on the packets for which a key equals an earlier one, it gets that one's answer. */
    private Word consistent(Object identity, List<Word> key, Word own) {
        Word answer = own;
        for (Map.Entry<List<Word>, Word> earlier :
                answers.getOrDefault(identity, Map.of()).entrySet()) {
            int same = Diagrams.TRUE;
            for (int i = 0; i < key.size() && same != Diagrams.FALSE; i++) {
                same = dd.and(
                        same, key.get(i).cheaplyEqualTo(dd, earlier.getKey().get(i)));
            }
            answer = earlier.getValue().orElse(dd, same, answer);
        }
        return answer;
    }

    /** A word of new variables that has the usual value where they are 0. */
    private Word variables(int width, BigInteger usual) {
        int[] bits = new int[width];
        for (int bit = width - 1; bit >= 0; bit--) {
            int variable = dd.bit(next++);
            bits[bit] = usual.testBit(bit) ? dd.not(variable) : variable;
        }
        return new Word(bits);
    }

    /** Several keys can agree on one packet. A point leaves the answers that are off its way as they usually are, so another is the one. */
    private Optional<BigInteger> valueAt(BitSet point, Object identity, List<Operand> operands, Packet packet) {
        List<BigInteger> key = operands.stream().map(packet::get).toList();
        return answers.getOrDefault(identity, Map.of()).entrySet().stream()
                .filter(entry -> entry.getKey().stream()
                        .map(word -> word.valueAt(dd, point))
                        .toList()
                        .equals(key))
                .map(Map.Entry::getValue)
                .min(Comparator.comparing(word -> word.valueAt(dd, point).equals(word.valueAt(dd, new BitSet()))))
                .map(word -> word.valueAt(dd, point));
    }
}
