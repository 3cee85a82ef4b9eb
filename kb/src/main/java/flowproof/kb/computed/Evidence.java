package flowproof.kb.computed;

import flowproof.engine.capacity.Capacity;
import flowproof.engine.datalog.Explanation;
import flowproof.engine.datalog.Theory;
import flowproof.engine.delivery.DeadEnd;
import flowproof.engine.delivery.FlowHits;
import flowproof.engine.delivery.Reach;
import flowproof.engine.delivery.Reachability;
import flowproof.engine.delivery.comparison.Change;
import flowproof.engine.delivery.comparison.FirstPackets;
import flowproof.engine.delivery.traffic.Witness;
import flowproof.engine.equivalence.Difference;
import flowproof.engine.equivalence.Verdict;
import flowproof.engine.host.Host;
import flowproof.engine.host.OutsidePort;
import flowproof.engine.interpreter.Trace;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Origin;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Slots;
import flowproof.kb.facts.Vocabulary;
import flowproof.kb.model.Catalog;
import flowproof.kb.model.SwitchModel;
import flowproof.kb.query.Demand;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Extends a Datalog proof tree below its computed facts, which the rules take as given. A fact that holds gets a witness: a
 * packet and the flows that it hits. One that does not gets a counterexample, or the flows at which packets stop.
 */
public final class Evidence {
    private static final Pattern CLAIM = Pattern.compile("(?s)(?:fails at )?!?((\\w+)\\(.*\\))(?: does not hold)?");
    private static final int MOST_DEAD_ENDS = 3;

    private final Catalog catalog;
    private final Theory theory;
    private final BehaviourFacts behaviour;
    private final Set<String> stock;

    /** The stock relations are the inputs that no relation of the user's hides. */
    public Evidence(Catalog catalog, Theory theory, Set<String> stock) {
        this.catalog = catalog;
        this.theory = theory;
        this.stock = stock;
        behaviour = new BehaviourFacts(catalog, theory, new ArrayList<>());
    }

    public Explanation extend(Explanation proof) {
        Matcher claim = CLAIM.matcher(proof.claim());
        if (!proof.premises().isEmpty()
                || !claim.matches()
                || !stock.contains(claim.group(2))
                || proof.reason().equals("shown above")) {
            return new Explanation(
                    proof.claim(),
                    proof.reason(),
                    proof.premises().stream().map(this::extend).toList());
        }
        boolean isComputed =
                Vocabulary.isComputed(claim.group(2)) || claim.group(2).equals("path_closure");
        if (!isComputed) {
            return proof;
        }
        List<Explanation> premises =
                below(Demand.parse(claim.group(1)), proof.reason().equals("given"));
        return new Explanation(proof.claim(), proof.reason().contains("given") ? "computed" : proof.reason(), premises);
    }

    private List<Explanation> below(Demand fact, boolean holds) {
        int needed = fact.relation().equals("finding") || fact.relation().equals("cookie")
                ? 2
                : fact.constants().size();
        if (fact.constants().subList(0, needed).contains(Optional.empty())) {
            return List.of();
        }
        String first = fact.text(0).orElseThrow();
        String second = fact.text(1).orElse("");
        String last = fact.text(needed - 1).orElseThrow();
        return switch (fact.relation()) {
            case "path_closure" ->
                holds
                        ? Capacity.explainClosure(
                                catalog.pipeline(first), second, fact.text(2).orElseThrow(), theory)
                        : List.of();
            case "reaches" ->
                reach(catalog.switchModel(first), second, fact.text(2).orElseThrow(), last);
            case "hits", "drops", "misses" ->
                hit(catalog.switchModel(first), fact.relation(), Integer.parseInt(second), last);
            case "equivalent" -> first.equals(second) ? List.of() : equivalence(first, second);
            case "delivers_alike" -> first.equals(second) ? List.of() : delivery(first, second);
            case "overlaps", "within", "cookie" -> flow(catalog.switchModel(first), Integer.parseInt(second));
            case "finding" ->
                holds
                        ? flow(catalog.switchModel(first), Integer.parseInt(second))
                        : hit(catalog.switchModel(first), "hits", Integer.parseInt(second), "");
            default -> List.of();
        };
    }

    private List<Explanation> reach(SwitchModel model, String from, String to, String text) {
        Host host = model.host().including(List.of(from, to));
        Reachability engine = new Reachability(host, Dialect.OVS, theory.budget());
        List<Explanation> against = new ArrayList<>();
        for (OutsidePort sender : host.ports(from)) {
            for (OutsidePort receiver :
                    host.ports(to).stream().filter(port -> !port.equals(sender)).toList()) {
                for (Match whole : model.traffic(text)) {
                    if (FlowHits.sendersOf(whole, List.of(sender)).isEmpty()) {
                        continue;
                    }
                    Match traffic = whole.without(Slots.IN_PORT.bits());
                    Reach answer = engine.between(sender, receiver, traffic);
                    if (answer instanceof Reach.Reachable found) {
                        return List.of(packet(model, found.route().witness(), "leaves on " + receiver.name()));
                    } else if (answer instanceof Reach.Undecided undecided) {
                        against.addAll(lines("undecided: ", undecided.reasons()));
                    } else if (answer instanceof Reach.Unreachable proof) {
                        engine.deadEnds(sender, receiver, traffic).stream()
                                .limit(MOST_DEAD_ENDS)
                                .forEach(end -> against.add(deadEnd(model, end)));
                        against.addAll(lines("assumed: ", proof.assumptions()));
                    }
                }
            }
        }
        return against;
    }

    private static Explanation deadEnd(SwitchModel model, DeadEnd end) {
        List<Trace.Step> steps = end.witness().trace().steps();
        String packet = shown(model, end.witness().packet());
        if (end.step() >= steps.size()) {
            return line(packet + " leaves on other ports");
        }
        List<Explanation> flows = new ArrayList<>(
                end.decidedBy().map(rule -> flow(rule.origin())).stream().toList());
        flows.add(
                steps.get(end.step()) instanceof Trace.Hit hit
                        ? flow(hit.rule().origin())
                        : line(
                                steps.get(end.step()) instanceof Trace.Miss miss
                                        ? "a miss in table "
                                                + Host.place(miss.table()).table()
                                        : "a loop"));
        return new Explanation(packet + " ends at:", "", flows);
    }

    private List<Explanation> hit(SwitchModel model, String relation, int number, String text) {
        FlowHits found = behaviour.flowsMet(model, relation, text);
        Optional<Origin> flow = numbered(model, number).filter(unused -> !relation.equals("misses"));
        Optional<Witness> witness = relation.equals("misses")
                ? found.misses().entrySet().stream()
                        .filter(miss -> Host.place(miss.getKey()).table() == number)
                        .map(Map.Entry::getValue)
                        .findFirst()
                : flow.map(found.flows()::get);
        if (witness.isPresent()) {
            return List.of(packet(model, witness.get(), relation.equals("hits") ? "meets" : "leaves on no port"));
        }
        List<Explanation> against =
                new ArrayList<>(flow.map(Evidence::flow).stream().toList());
        against.add(line(
                relation.equals("hits")
                        ? "no such first packet comes to it"
                        : "no such first packet ends there without leaving on some port"));
        against.addAll(lines("undecided: ", found.reasons()));
        return against;
    }

    private List<Explanation> equivalence(String first, String second) {
        Verdict verdict = behaviour.equivalence(first, second);
        SwitchModel model = catalog.switchModel(first);
        List<Explanation> lines = new ArrayList<>();
        if (verdict instanceof Verdict.Different different) {
            Difference difference = different.differences().get(0);
            List<Explanation> sides = new ArrayList<>(lines("given that ", difference.given()));
            sides.add(side(model, first, difference.a()));
            sides.add(side(model, second, difference.b()));
            lines.add(new Explanation(
                    "the packet " + model.named(difference.packet()) + " is treated otherwise", "", sides));
        } else if (verdict instanceof Verdict.Undecided undecided) {
            lines.addAll(lines("undecided: ", undecided.reasons()));
        } else {
            lines.add(line("every packet is forwarded alike"));
        }
        lines.addAll(lines("assumed: ", verdict.assumptions()));
        return lines;
    }

    private static Explanation side(SwitchModel model, String name, Difference.Side side) {
        String outputs = side.outputs().stream().map(Object::toString).collect(Collectors.joining("; "));
        return new Explanation(
                name + ": " + (outputs.isEmpty() ? "dropped" : model.named(outputs)),
                "",
                side.rules().stream().map(Evidence::flow).toList());
    }

    private List<Explanation> delivery(String first, String second) {
        FirstPackets.Result result = behaviour.firstPackets(first, second);
        if (result.changes().isEmpty()) {
            List<Explanation> lines = new ArrayList<>(
                    result.reasons().isEmpty()
                            ? List.of(line("every first packet is delivered alike"))
                            : lines("undecided: ", result.reasons()));
            lines.addAll(lines("assumed: ", result.assumptions()));
            return lines;
        }
        Change change = result.changes().get(0);
        return List.of(new Explanation(
                "from " + change.example().from() + " to " + change.example().to() + ": " + change.kind(),
                "",
                List.of(
                        packet(catalog.switchModel(first), change.example().before(), "in " + first),
                        packet(catalog.switchModel(second), change.example().after(), "in " + second))));
    }

    private static Explanation packet(SwitchModel model, Witness witness, String fate) {
        return new Explanation(
                shown(model, witness.packet()) + " " + fate + ":",
                "",
                witness.trace().rules().stream()
                        .filter(rule -> !Host.isWiring(rule.flow().table()))
                        .map(rule -> flow(rule.origin()))
                        .toList());
    }

    private static String shown(SwitchModel model, Packet packet) {
        return "the packet " + model.named(model.host().text(packet));
    }

    private static List<Explanation> flow(SwitchModel model, int number) {
        return List.of(numbered(model, number).map(Evidence::flow).orElse(line("there is no flow " + number)));
    }

    private static Optional<Origin> numbered(SwitchModel model, int number) {
        return model.flows().stream()
                .skip(Math.max(0, number - 1))
                .findFirst()
                .filter(unused -> number > 0)
                .map(Flow::origin);
    }

    private static Explanation flow(Origin origin) {
        return new Explanation(origin.text(), origin.place(), List.of());
    }

    private static List<Explanation> lines(String prefix, Collection<String> texts) {
        return texts.stream().map(text -> line(prefix + text)).toList();
    }

    private static Explanation line(String text) {
        return new Explanation(text, "", List.of());
    }
}
