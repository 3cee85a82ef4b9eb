package flowproof.kb.computed;

import static java.util.Objects.requireNonNull;

import flowproof.engine.datalog.Theory;
import flowproof.engine.delivery.FlowHits;
import flowproof.engine.delivery.Matrix;
import flowproof.engine.delivery.Reach;
import flowproof.engine.delivery.Reachability;
import flowproof.engine.delivery.comparison.FirstPackets;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.equivalence.Equivalence;
import flowproof.engine.equivalence.Verdict;
import flowproof.engine.host.Host;
import flowproof.engine.host.OutsidePort;
import flowproof.engine.lint.Finding;
import flowproof.engine.lint.HostLint;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Origin;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.text.BadInput;
import flowproof.kb.facts.Facts;
import flowproof.kb.model.Catalog;
import flowproof.kb.model.SwitchModel;
import flowproof.kb.query.Demand;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The computations of what switches do. Each covers one switch, or one pair, and only the ports and the match that the
 * demand names.
 */
final class BehaviourFacts {
    private final Catalog catalog;
    private final Theory theory;
    private final Collection<String> doubts;
    /** Where a query ranges over switches, one that lacks a port which it names has no such facts. */
    private final List<BadInput> refusals = new ArrayList<>();

    private int switches;

    /** Takes the facts of one switch, without their first attribute. */
    private interface Rows {
        void add(String relation, Object... values);
    }

    /** One computation's work on one switch. It returns why some facts may be missing. */
    private interface Work {
        Collection<String> on(SwitchModel model, Rows rows);
    }

    BehaviourFacts(Catalog catalog, Theory theory, Collection<String> doubts) {
        this.catalog = catalog;
        this.theory = theory;
        this.doubts = doubts;
    }

    List<Computation> computations(Demand demand) {
        List<String> names = catalog.named("switch", demand.text(0));
        switches = names.size();
        if (demand.relation().equals("equivalent") || demand.relation().equals("delivers_alike")) {
            return pairs(demand, names);
        }
        return names.stream().map(name -> computation(demand, name)).toList();
    }

    /** Throws if every switch has refused the demand, as all do for a misspelt field or port. */
    void checkRefusals() {
        if (!refusals.isEmpty() && refusals.size() == switches) {
            throw refusals.get(0);
        }
    }

    private Computation computation(Demand demand, String name) {
        return switch (demand.relation()) {
            case "cookie" -> computation("cookie", name, BehaviourFacts::cookies);
            case "finding" -> computation("finding", name, this::findings);
            case "reaches" ->
                computation(label("reaches", demand, 1), name, (model, rows) -> reaches(model, demand, rows));
            case "overlaps", "within" ->
                computation(label("overlaps", demand, 2), name, (model, rows) -> overlaps(model, match(demand), rows));
            case "hits" ->
                computation(
                        label("hits", demand, 2), name, (model, rows) -> flowsMet(model, "hits", match(demand), rows));
            default ->
                computation(
                        label("drops", demand, 2),
                        name,
                        (model, rows) -> flowsMet(model, "drops", match(demand), rows));
        };
    }

    private Computation computation(String what, String name, Work work) {
        return new Computation(catalog.derived(what, List.of(name)), facts -> {
            int refused = refusals.size();
            Rows rows = (relation, values) -> facts.add(
                    relation, Stream.concat(Stream.of(name), Stream.of(values)).toArray());
            return isDecided(name, () -> refusing(work, catalog.switchModel(name), rows)) && refusals.size() == refused;
        });
    }

    private Collection<String> refusing(Work work, SwitchModel model, Rows rows) {
        try {
            return work.on(model, rows);
        } catch (BadInput bad) {
            refusals.add(bad);
            return List.of();
        }
    }

    private boolean isDecided(String subject, Supplier<Collection<String>> work) {
        Collection<String> reasons;
        try {
            reasons = work.get();
        } catch (LimitExceeded limit) {
            reasons = List.of(limit.reason());
        } catch (BadInput unreadable) {
            reasons = List.of(unreadable.faults().get(0).message());
        }
        reasons.forEach(reason -> doubts.add(subject + ": " + reason));
        return reasons.isEmpty();
    }

    private static String label(String what, Demand demand, int firstColumn) {
        return what
                + IntStream.range(firstColumn, demand.constants().size())
                        .mapToObj(column -> demand.text(column)
                                .map(text -> text.length() + ":" + text)
                                .orElse("_"))
                        .collect(Collectors.joining(" ", "{", "}"));
    }

    private static String match(Demand demand) {
        return demand.text(2).orElse("");
    }

    private static List<String> cookies(SwitchModel model, Rows rows) {
        if (!model.hasCookies()) {
            return List.of(
                    "an earlier version stored it without its cookies, and its file has changed or gone; add it again");
        }
        int number = 0;
        for (Flow flow : model.flows()) {
            rows.add("cookie", ++number, "0x" + Long.toHexString(flow.cookie()));
        }
        return List.of();
    }

    private List<String> findings(SwitchModel model, Rows rows) {
        Map<Origin, Integer> numbers = model.numbers();
        for (Finding finding : HostLint.of(model.host(), Dialect.OVS, theory).findings()) {
            rows.add(
                    "finding",
                    numbers.getOrDefault(finding.origin(), 0),
                    finding.kind(),
                    finding.severity(),
                    model.named(finding.reason()
                            + finding.packet()
                                    .map(packet -> "; for example " + packet)
                                    .orElse("")));
        }
        return List.of();
    }

    /** The cubes of a match differ in their protocols, so a flow lies within their union only if it does within one. */
    private static List<String> overlaps(SwitchModel model, String text, Rows rows) {
        model.forEachFlow(text, (number, flow, anyOf) -> {
            if (anyOf.stream().anyMatch(flow.match()::overlaps)) {
                rows.add("overlaps", number, text);
            }
            if (anyOf.stream().anyMatch(flow.match()::implies)) {
                rows.add("within", number, text);
            }
        });
        return List.of();
    }

    private Collection<String> flowsMet(SwitchModel model, String relation, String text, Rows rows) {
        Map<Origin, Integer> numbers = model.numbers();
        FlowHits found = flowsMet(model, relation, text);
        found.flows().keySet().forEach(flow -> rows.add(relation, requireNonNull(numbers.get(flow)), text));
        found.misses()
                .keySet()
                .forEach(table -> rows.add("misses", Host.place(table).table(), text));
        return found.reasons();
    }

    /** For {@code hits}, or else for {@code drops} and {@code misses}. */
    FlowHits flowsMet(SwitchModel model, String relation, String text) {
        List<Match> traffic = model.traffic(text);
        Host host = model.host()
                .including(traffic.stream()
                        .filter(match -> match.constrains(Slots.IN_PORT))
                        .map(match ->
                                Ports.name(match.value(Slots.IN_PORT.bits()).longValue()))
                        .toList());
        return relation.equals("hits")
                ? FlowHits.hit(host, traffic, Dialect.OVS, theory.budget())
                : FlowHits.dropping(host, traffic, Dialect.OVS, theory.budget());
    }

    private Collection<String> reaches(SwitchModel model, Demand demand, Rows rows) {
        Host host = model.host()
                .including(Stream.of(1, 2)
                        .flatMap(column -> demand.text(column).stream())
                        .toList());
        List<OutsidePort> senders = demand.text(1).map(host::ports).orElseGet(host::ports);
        List<OutsidePort> receivers = demand.text(2).map(host::ports).orElseGet(host::ports);
        Reachability engine = new Reachability(host, Dialect.OVS, theory.budget());
        Set<String> reasons = new LinkedHashSet<>();
        for (Match traffic : model.traffic(demand.text(3).orElse(""))) {
            Matrix matrix = engine.matrix(
                    FlowHits.sendersOf(traffic, senders),
                    receivers,
                    traffic.without(Slots.IN_PORT.bits()),
                    stage -> {});
            for (Matrix.Pair pair : confirmed(matrix, reasons)) {
                for (String packets :
                        demand.text(3).map(List::of).orElseGet(() -> matrix.services(pair.from(), pair.to()))) {
                    rows.add(
                            "reaches",
                            demand.text(1).orElse(pair.from().name()),
                            demand.text(2).orElse(pair.to().name()),
                            packets);
                }
            }
        }
        return reasons;
    }

    private static List<Matrix.Pair> confirmed(Matrix matrix, Set<String> reasons) {
        List<Matrix.Pair> found = new ArrayList<>();
        for (OutsidePort from : matrix.senders()) {
            for (OutsidePort to : matrix.receivers().stream()
                    .filter(port -> !port.equals(from))
                    .toList()) {
                Matrix.Pair pair = new Matrix.Pair(from, to);
                if (matrix.isVouchedFor(pair)) {
                    found.add(pair);
                    continue;
                }
                Reach answer = matrix.explain(pair);
                if (answer instanceof Reach.Reachable) {
                    found.add(pair);
                } else if (answer instanceof Reach.Undecided undecided) {
                    reasons.addAll(undecided.reasons());
                }
            }
        }
        return found;
    }

    private List<Computation> pairs(Demand demand, List<String> firsts) {
        boolean inEveryState = demand.relation().equals("equivalent");
        for (int column = 0; column < 2 && inEveryState; column++) {
            demand.text(column).filter(catalog::isHost).ifPresent(host -> {
                throw new BadInput(
                        "query", host + " is a host, and equivalent takes single switches; ask delivers_alike");
            });
        }
        List<String> seconds = catalog.named("switch", demand.text(1));
        return firsts.stream()
                .flatMap(first -> seconds.stream()
                        .map(second -> Stream.of(first, second).sorted().toList()))
                .distinct()
                .filter(pair -> !inEveryState || pair.stream().noneMatch(catalog::isHost))
                .map(pair -> new Computation(
                        catalog.derived(demand.relation(), pair),
                        facts -> isDecided(
                                String.join(" against ", pair),
                                () -> compare(demand.relation(), pair.get(0), pair.get(1), facts))))
                .toList();
    }

    private List<String> compare(String relation, String first, String second, Facts facts) {
        boolean areAlike = first.equals(second);
        List<String> reasons = List.of();
        if (!areAlike && relation.equals("equivalent")) {
            Verdict verdict = equivalence(first, second);
            areAlike = verdict instanceof Verdict.Equivalent;
            reasons = verdict instanceof Verdict.Undecided undecided ? undecided.reasons() : reasons;
        } else if (!areAlike) {
            FirstPackets.Result result = firstPackets(first, second);
            areAlike = result.changes().isEmpty() && result.reasons().isEmpty();
            reasons = result.changes().isEmpty() ? result.reasons() : reasons;
        }
        if (areAlike) {
            facts.add(relation, first, second);
            facts.add(relation, second, first);
        }
        return reasons;
    }

    Verdict equivalence(String first, String second) {
        List<Host> hosts = comparable(first, second);
        return Equivalence.compare(
                hosts.get(0).bridges().get(0).ruleset(),
                hosts.get(1).bridges().get(0).ruleset(),
                Equivalence.Options.defaults().budget(theory.budget()).mostDifferences(1));
    }

    FirstPackets.Result firstPackets(String first, String second) {
        List<Host> hosts = comparable(first, second);
        return FirstPackets.compare(hosts.get(0), hosts.get(1), Match.ANY, Dialect.OVS, theory.budget(), stage -> {});
    }

    private List<Host> comparable(String first, String second) {
        catalog.switchModel(first).checkComparable(catalog.switchModel(second));
        return List.of(
                catalog.switchModel(first).host(), catalog.switchModel(second).host());
    }
}
