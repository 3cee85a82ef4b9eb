package flowproof.junit;

import static java.util.Objects.requireNonNull;

import flowproof.api.Answer;
import flowproof.api.Answer.Status;
import flowproof.api.Dataplane;
import flowproof.api.Flowproof;
import flowproof.api.ReachAnswer;
import flowproof.engine.diagram.LimitExceeded;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.opentest4j.AssertionFailedError;

/**
 * Assertions whose failure message is flowproof's report, with a packet and the flows that decide its way. An undecided answer
 * fails, whichever way the assertion points. Input that cannot be used, such as a port that does not exist, is an error of the test.
 * Each question has the settings of the {@link Flowproof} that read or built the dataplane.
 *
 * <p>Reachability is about the first packet of a connection, on a switch that has just started.
 */
public final class ForwardingAssertions {
    private static final int MOST_PAIRS_NAMED = 10;

    private ForwardingAssertions() {}

    /** Asserts that two switches treat every packet alike, in every state. Of a host, take one {@link Dataplane#bridge} at a time. */
    public static void assertEquivalent(Dataplane expected, Dataplane actual) {
        assertAnswer(
                Status.YES,
                expected.flowproof().equiv(expected, actual)::ask,
                actual + " should be equivalent to " + expected);
    }

    /** Asserts that two switches or hosts send the same frames for every first packet, however their pipelines are built. */
    public static void assertSameFirstPackets(Dataplane expected, Dataplane actual) {
        assertAnswer(
                Status.YES,
                expected.flowproof().equivFirstPackets(expected, actual)::ask,
                actual + " should deliver first packets as " + expected + " does");
    }

    /**
     * Asserts that each sender gets some packet of the traffic to each receiver other than itself, however ties go.
     *
     * @param dataplane a switch or a host
     * @param from a port's name or number, or a glob such as {@code web-*}
     * @param to likewise
     * @param traffic a match in flow syntax, such as {@code tcp,tp_dst=443}; empty for any packet
     */
    public static void assertReaches(Dataplane dataplane, String from, String to, String traffic) {
        assertPairs(Status.YES, dataplane, from, to, traffic, from + " should reach " + to);
    }

    /** Asserts that no sender gets any packet of the traffic to any receiver other than itself. The arguments are those of {@link #assertReaches}. */
    public static void assertCannotReach(Dataplane dataplane, String from, String to, String traffic) {
        assertPairs(Status.NO, dataplane, from, to, traffic, from + " should not reach " + to);
    }

    /** Asserts that a switch or a host keeps to the policy in a Datalog file. */
    public static void assertKeepsTo(Dataplane dataplane, Path policy) {
        assertAnswer(
                Status.YES,
                dataplane.flowproof().check(dataplane).rules(policy)::ask,
                dataplane + " should keep to " + policy);
    }

    /** Asserts the status of any other answer, such as that of {@code lint}, or of {@code equiv} with a site's rules. */
    public static void assertStatus(Status expected, Answer answer) {
        assertAnswer(expected, () -> answer, "the answer should be " + expected);
    }

    private static void assertAnswer(Status expected, Supplier<Answer> question, String claim) {
        Answer answer = decided(question, claim);
        if (answer.status() != expected) {
            throw new AssertionFailedError(claim + "\n" + answer.text());
        }
    }

    /** Of several pairs, the first that fails is asked about alone, since only that report has the flows. */
    private static void assertPairs(
            Status expected, Dataplane dataplane, String from, String to, String traffic, String claim) {
        String heading = claim + (traffic.isEmpty() ? "" : " with " + traffic);
        ReachAnswer answer = decided(() -> reach(dataplane, from, to, traffic), heading);
        Map<ReachAnswer.Pair, Status> pairs = decided(answer::pairs, heading);
        List<ReachAnswer.Pair> failing = pairs.keySet().stream()
                .filter(pair -> pairs.get(pair) != expected)
                .toList();
        if (pairs.isEmpty()) {
            throw new AssertionFailedError(heading + ", and there is no such pair of ports");
        } else if (failing.isEmpty()) {
            return;
        } else if (pairs.size() == 1) {
            throw new AssertionFailedError(heading + "\n" + report(answer, requireNonNull(pairs.get(failing.get(0)))));
        }
        ReachAnswer first = decided(
                () -> reach(dataplane, failing.get(0).from(), failing.get(0).to(), traffic), heading);
        String named = failing.stream()
                .limit(MOST_PAIRS_NAMED)
                .map(pair -> pair.from() + " to " + pair.to())
                .collect(Collectors.joining(", "));
        throw new AssertionFailedError(
                heading + "\nThat fails for " + failing.size() + " of " + pairs.size() + " pairs: " + named
                        + (failing.size() > MOST_PAIRS_NAMED ? ", ..." : "") + "\n"
                        + report(first, requireNonNull(pairs.get(failing.get(0)))));
    }

    private static String report(ReachAnswer onePair, Status status) {
        boolean hangsOnTie = status == Status.UNDECIDED && onePair.status() == Status.YES;
        return (hangsOnTie ? "That hangs on a tie between flows of one priority, which lint shows.\n" : "")
                + onePair.text();
    }

    private static ReachAnswer reach(Dataplane dataplane, String from, String to, String traffic) {
        return dataplane
                .flowproof()
                .reach(dataplane)
                .from(from)
                .to(to)
                .match(traffic)
                .ask();
    }

    private static <T> T decided(Supplier<T> question, String claim) {
        try {
            return question.get();
        } catch (LimitExceeded limit) {
            throw new AssertionFailedError(claim + "\nundecided: " + limit.reason(), limit);
        }
    }
}
