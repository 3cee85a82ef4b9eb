package flowproof.engine.equivalence.backward;

import flowproof.engine.equivalence.backward.RuleChanges.Change;
import flowproof.engine.equivalence.context.ComparisonContext;
import flowproof.engine.equivalence.context.Findings;
import flowproof.engine.equivalence.witness.Counterexample;
import flowproof.engine.equivalence.witness.MatchSummary;
import flowproof.engine.equivalence.witness.WitnessCheck;
import flowproof.engine.interpreter.Interpreter;
import flowproof.engine.interpreter.SwitchState;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Prerequisite;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.product.Edge;
import flowproof.engine.product.ProductGraph;
import flowproof.engine.product.search.PathWitness;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;

/** The changes for which the interpreter has confirmed a counterexample, and for the others why it has not. */
final class ConfirmedCauses {
    private final ComparisonContext context;
    private final Findings<Counterexample> findings;
    private final Set<Change> confirmed = new HashSet<>();
    private final List<Packet> examples = new ArrayList<>();
    private final Map<Change, String> obstacles = new HashMap<>();
    private final Set<Change> tieDependent = new LinkedHashSet<>();

    ConfirmedCauses(ComparisonContext context, Findings<Counterexample> findings) {
        this.context = context;
        this.findings = findings;
    }

    boolean isEmpty() {
        return confirmed.isEmpty();
    }

    /** Whether the change, or a broader one, has a counterexample. */
    boolean cover(Change change) {
        return confirmed.stream().anyMatch(other -> other.covers(change));
    }

    /** The packets of the counterexamples so far. */
    List<Packet> examples() {
        return examples;
    }

    /** The changes that make a difference for some winner of a tie, so that no proof can be had. */
    Set<Change> tieDependent() {
        return tieDependent;
    }

    Optional<String> obstacle(Change change) {
        return Optional.ofNullable(obstacles.get(change));
    }

    /** Records the witness as the counterexample of the change at these divergences, if the interpreter confirms it. */
    boolean confirm(Change change, ProductGraph graph, List<Edge> edges, PathWitness witness) {
        WitnessCheck witnessCheck = context.witnessCheck();
        Packet packet = witness.packet();
        WitnessCheck.Pair pair = witnessCheck.run(
                packet,
                witness.state(List.of(context.a().pipeline(), context.b().pipeline())));
        if (!witnessCheck.isCertain(pair) || !witnessCheck.confirms(pair)) {
            if (witnessCheck.dependsOnTie(pair)) {
                tieDependent.add(change);
            }
            Stream<String> ties = witness.path().stream()
                    .filter(edge -> edge.label().isTied() && edge.label().actionsDiffer())
                    .map(edge -> "the rules at "
                            + Rule.places(edge.label().tie())
                            + " have one priority and both match " + packet
                            + " on its way; give them different priorities");
            Stream.concat(
                            ties,
                            Stream.of(pair.a(), pair.b())
                                    .flatMap(trace -> trace.doubts().stream())
                                    .map(doubt -> "for " + packet + ", " + doubt))
                    .findFirst()
                    .ifPresent(obstacle -> obstacles.putIfAbsent(change, obstacle));
            return false;
        }
        List<Match.Term> shared =
                new ArrayList<>(MatchSummary.headersOf(graph.around(edges)).terms());
        // The headers may have been rewritten on the way to the change.
        shared.removeIf(term -> !new Match(List.of(term)).matches(packet));
        // Stray bits come from the rules above the change, and say nothing to a reader.
        shared.removeIf(term -> term.mask().bitCount() < term.slot().width()
                && change.traffic().terms().stream()
                        .noneMatch(own -> own.slot().equals(term.slot())
                                && new Match(List.of(term)).implies(new Match(List.of(own)))));
        Match traffic = MatchSummary.withoutImplied(new Match(shared));
        findings.add(
                change,
                packet.toString(),
                new Counterexample(pair, context.blame().of(pair.a(), pair.b()), new MatchSummary(traffic, false)));
        if (change.equals(Change.UNNAMED)) {
            // It stands for any number of causes.
            findings.markIncomplete();
        }
        confirmed.add(change);
        examples.add(packet);
        return true;
    }

    /** Whether an IP packet leaves by its ingress port. That is seldom the traffic that a reader has in mind. */
    boolean isHairpin(PathWitness witness) {
        Packet packet = witness.packet();

        return witness.differsInFrames()
                && Prerequisite.IP.holdsFor(packet)
                && Stream.of(context.a().pipeline(), context.b().pipeline())
                        .flatMap(side -> Interpreter.run(side, packet, SwitchState.FRESH).effects().stream())
                        .anyMatch(effect -> effect.port().equals(OptionalLong.of(packet.number(Slots.IN_PORT))));
    }
}
