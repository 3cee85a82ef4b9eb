package flowproof.formats.differential;

import flowproof.engine.diagram.Budget;
import flowproof.engine.equivalence.Difference;
import flowproof.engine.equivalence.Equivalence;
import flowproof.engine.equivalence.Verdict;
import flowproof.engine.text.BadInput;
import flowproof.formats.Rulesets;
import flowproof.formats.differential.Observation.Aspect;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Holds a verdict against the switch. It uses the public API only, so it runs on any build of the engine. */
final class Judge {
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

    private record Trial(Traffic traffic, Observation a, Observation b) {
        boolean repeats(Trial other) {
            return a.equals(other.a) && b.equals(other.b);
        }

        @Override
        public String toString() {
            return "--- seen in a\n" + a + "\n--- seen in b\n" + b;
        }
    }

    private final Bench bench;

    Judge(Bench bench) {
        this.bench = bench;
    }

    Ruling judge(Pair pair) throws IOException {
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
                    new Fault("throws " + thrown.getClass().getSimpleName(), pair.with(Traffic.NONE), thrown + stack));
        }
        try {
            if (verdict instanceof Verdict.Different different) {
                return replay(pair, different);
            } else if (verdict instanceof Verdict.Undecided undecided) {
                return new Ruling(Result.UNDECIDED, String.join("; ", undecided.reasons()));
            }
            return confirm(pair, assumed);
        } catch (Bench.NoResult none) {
            return new Ruling(none.crashed() ? Result.SWITCH_DIED : Result.REFUSED_BY_SWITCH, none.getMessage());
        }
    }

    private static Verdict compare(Rules a, Rules b) {
        Budget budget = Budget.standard().withMaxNodes(MOST_NODES).withTimeout(MOST_TIME);
        return Equivalence.compare(
                Rulesets.parse("a", String.join("\n", a.lines())),
                Rulesets.parse("b", String.join("\n", b.lines())),
                Equivalence.Options.defaults().budget(budget).mostDifferences(1));
    }

    private Ruling confirm(Pair pair, List<String> assumed) throws IOException, Bench.NoResult {
        Result result = assumed.isEmpty() ? Result.EQUIVALENT : Result.ASSUMED;
        if (!assumed.stream().allMatch(Judge::isAboutPacketIns)) {
            return new Ruling(result, String.join("; ", assumed));
        }
        Trial trial = trial(pair);
        Optional<Aspect> differs = trial.a()
                .gravestDifference(trial.b())
                .filter(aspect -> aspect != Aspect.PACKET_INS || assumed.isEmpty());
        if (differs.isEmpty()) {
            return new Ruling(result, String.join("; ", assumed));
        }
        Pair asSent = pair.with(trial.traffic());
        if (!trial(asSent).repeats(trial)) {
            return new Ruling(Result.UNREPEATABLE, differs.get() + " differed");
        }
        return new Ruling(result, new Fault("equivalent, but " + differs.get() + " differ", asSent, trial.toString()));
    }

    private static boolean isAboutPacketIns(String assumption) {
        return assumption.contains("controller") || assumption.contains("packet-in");
    }

    private Ruling replay(Pair pair, Verdict.Different verdict) throws IOException, Bench.NoResult {
        Optional<Difference> difference =
                verdict.differences().stream().filter(Difference::replayable).findFirst();
        Optional<Arrival> arrival;
        try {
            arrival = difference.isPresent() ? bench.arrival(difference.get().packet()) : Optional.empty();
        } catch (IOException notComposed) {
            // ovs-ofctl cannot make some real packets, such as a solicitation with a link-layer address.
            return new Ruling(Result.DIFFERENT, notComposed.getMessage());
        }
        if (arrival.isEmpty()) {
            return new Ruling(Result.DIFFERENT);
        }
        Pair asSent = pair.with(new Traffic(List.of(arrival.get()), false));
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
    private Trial trial(Pair pair) throws IOException, Bench.NoResult {
        Bench.Run first = bench.run(pair.a(), pair.traffic());
        return new Trial(
                first.traffic(),
                first.seen(),
                bench.run(pair.b(), first.traffic()).seen());
    }
}
