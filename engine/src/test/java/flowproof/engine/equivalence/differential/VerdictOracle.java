package flowproof.engine.equivalence.differential;

import flowproof.engine.diagram.Budget;
import flowproof.engine.equivalence.Difference;
import flowproof.engine.equivalence.Equivalence;
import flowproof.engine.equivalence.Verdict;
import flowproof.engine.equivalence.differential.bench.IncomingFrame;
import flowproof.engine.equivalence.differential.bench.ObservedBehaviour;
import flowproof.engine.equivalence.differential.bench.ObservedBehaviour.Aspect;
import flowproof.engine.equivalence.differential.bench.SwitchBench;
import flowproof.engine.equivalence.differential.bench.TestTraffic;
import flowproof.engine.equivalence.differential.generator.TextRuleset;
import flowproof.engine.openflow.syntax.FlowSyntax;
import flowproof.engine.text.BadInput;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Holds a verdict against the switch. It uses the public API only, so it runs on any build of the engine. */
final class VerdictOracle {
    private static final int MOST_NODES = 200_000;
    private static final Duration MOST_TIME = Duration.ofSeconds(2);

    /** How a pair ended. */
    enum Result {
        EQUIVALENT,
        /** Equivalent, under an assumption that a ruleset compared with itself does not need. */
        ASSUMED,
        DIFFERENT,
        /** Different, with a counterexample that was sent through the switch. */
        REPLAYED,
        UNDECIDED,
        THROWN,
        REFUSED_BY_READER,
        REFUSED_BY_SWITCH,
        SWITCH_DIED,
        /** The switch told the two apart once, but not in the same way again. */
        UNREPEATABLE
    }

    /** The remark says why a pair could not be judged. */
    record Ruling(Result result, Optional<Fault> fault, String remark) {
        Ruling(Result result) {
            this(result, Optional.empty(), "");
        }

        Ruling(Result result, String remark) {
            this(result, Optional.empty(), remark);
        }

        Ruling(Result result, Fault fault) {
            this(result, Optional.of(fault), "");
        }
    }

    private record Trial(TestTraffic traffic, ObservedBehaviour a, ObservedBehaviour b) {
        boolean repeats(Trial other) {
            return a.equals(other.a) && b.equals(other.b);
        }

        @Override
        public String toString() {
            return "--- seen in a\n" + a + "\n--- seen in b\n" + b;
        }
    }

    private final SwitchBench bench;

    VerdictOracle(SwitchBench bench) {
        this.bench = bench;
    }

    Ruling judge(RulesetPair pair) throws IOException {
        Verdict verdict;
        List<String> assumed = new ArrayList<>();
        try {
            verdict = compare(pair.a(), pair.b());
            if (verdict instanceof Verdict.Equivalent && !verdict.assumptions().isEmpty()) {
                assumed.addAll(verdict.assumptions());
                assumed.removeAll(compare(pair.b(), pair.b()).assumptions());
            }
        } catch (BadInput refused) {
            return new Ruling(Result.REFUSED_BY_READER, refused.getMessage());
        } catch (RuntimeException | AssertionError | StackOverflowError thrown) {
            String stack = Stream.of(thrown.getStackTrace())
                    .limit(6)
                    .map(frame -> "\n  at " + frame)
                    .collect(Collectors.joining());
            return new Ruling(
                    Result.THROWN,
                    new Fault(
                            "throws " + thrown.getClass().getSimpleName(),
                            pair.with(TestTraffic.NONE),
                            thrown + stack));
        }
        try {
            if (verdict instanceof Verdict.Different different) {
                return replay(pair, different);
            } else if (verdict instanceof Verdict.Undecided undecided) {
                return new Ruling(Result.UNDECIDED, String.join("; ", undecided.reasons()));
            }
            return confirm(pair, assumed);
        } catch (SwitchBench.NoResult none) {
            return new Ruling(none.crashed() ? Result.SWITCH_DIED : Result.REFUSED_BY_SWITCH, none.getMessage());
        }
    }

    private static Verdict compare(TextRuleset a, TextRuleset b) {
        Budget budget = Budget.standard().withMaxNodes(MOST_NODES).withTimeout(MOST_TIME);
        return Equivalence.compare(
                FlowSyntax.ruleset("a", String.join("\n", a.lines())),
                FlowSyntax.ruleset("b", String.join("\n", b.lines())),
                Equivalence.Options.defaults().budget(budget).mostDifferences(1));
    }

    private Ruling confirm(RulesetPair pair, List<String> assumed) throws IOException, SwitchBench.NoResult {
        Result result = assumed.isEmpty() ? Result.EQUIVALENT : Result.ASSUMED;
        if (!assumed.stream().allMatch(VerdictOracle::isAboutPacketIns)) {
            return new Ruling(result, String.join("; ", assumed));
        }
        Trial trial = trial(pair);
        Optional<Aspect> differs = trial.a()
                .gravestDifference(trial.b())
                .filter(aspect -> aspect != Aspect.PACKET_INS || assumed.isEmpty());
        if (differs.isEmpty()) {
            return new Ruling(result, String.join("; ", assumed));
        }
        RulesetPair asSent = pair.with(trial.traffic());
        if (!trial(asSent).repeats(trial)) {
            return new Ruling(Result.UNREPEATABLE, differs.get() + " differed");
        }
        return new Ruling(result, new Fault("equivalent, but " + differs.get() + " differ", asSent, trial.toString()));
    }

    private static boolean isAboutPacketIns(String assumption) {
        return assumption.contains("controller") || assumption.contains("packet-in");
    }

    private Ruling replay(RulesetPair pair, Verdict.Different verdict) throws IOException, SwitchBench.NoResult {
        Optional<Difference> difference =
                verdict.differences().stream().filter(Difference::replayable).findFirst();
        Optional<IncomingFrame> arrival;
        try {
            arrival = difference.isPresent() ? bench.arrival(difference.get().packet()) : Optional.empty();
        } catch (IOException notComposed) {
            // ovs-ofctl cannot make some real packets, such as a solicitation with a link-layer address.
            return new Ruling(Result.DIFFERENT, notComposed.getMessage());
        }
        if (arrival.isEmpty()) {
            return new Ruling(Result.DIFFERENT);
        }
        RulesetPair asSent = pair.with(new TestTraffic(List.of(arrival.get()), false));
        Trial trial = trial(asSent);
        if (trial.a().gravestDifference(trial.b()).equals(Optional.of(Aspect.FRAMES))) {
            return new Ruling(Result.REPLAYED);
        }
        if (!trial(asSent).repeats(trial)) {
            return new Ruling(Result.UNREPEATABLE);
        }
        String claim = "--- claimed\n" + difference.get().a().outputs() + " against "
                + difference.get().b().outputs();
        return new Ruling(
                Result.REPLAYED, new Fault("replayable, but the same frames leave", asSent, claim + "\n" + trial));
    }

    /** The second side gets the replies that were made for the first: until something differs, they are its own too. */
    private Trial trial(RulesetPair pair) throws IOException, SwitchBench.NoResult {
        SwitchBench.Run first = bench.run(pair.a(), pair.traffic());
        return new Trial(
                first.traffic(),
                first.seen(),
                bench.run(pair.b(), first.traffic()).seen());
    }
}
