package flowproof.engine.policy;

import flowproof.engine.datalog.Database;
import flowproof.engine.datalog.Theory;
import flowproof.engine.delivery.Reachability;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.host.Host;
import flowproof.engine.host.OutsidePort;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.policy.Compliance.Result;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Faults;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Checks a policy on one host. Like {@link Reachability}, it needs a deep stack. */
public final class PolicyCheck {
    private final Policy policy;
    private final Theory theory;
    private final PortPatterns ports;
    private final Reachability engine;
    private final Set<String> assumptions = new LinkedHashSet<>();
    private final List<String> warnings = new ArrayList<>();

    /** By traffic, why some pairs have no answer. */
    private final Map<String, Set<String>> reasons = new TreeMap<>();

    private PolicyCheck(Host host, Policy policy, Dialect dialect, Theory theory) {
        this.policy = policy;
        this.theory = theory;
        ports = new PortPatterns(host, policy);
        engine = new Reachability(host, dialect, theory.budget());
        assumptions.addAll(engine.assumptions());
    }

    /**
     * Throws {@link BadInput} for a policy that cannot fail, such as one whose pattern names no port.
     *
     * @param mostViolations how many of each policy's violations are shown with their evidence
     */
    public static Compliance of(Host host, Policy policy, Dialect dialect, Theory theory, int mostViolations) {
        try {
            List<String> patterns = questions(new PortPatterns(host, policy), policy, theory).stream()
                    .flatMap(ask -> Stream.of(ask.text(0), ask.text(1)))
                    .toList();
            PolicyCheck check = new PolicyCheck(host.including(patterns), policy, dialect, theory);
            check.noteUnlisted(host);
            return check.run(mostViolations);
        } catch (LimitExceeded limit) {
            Result all = new Result(
                    "all policies", policy.files(), Compliance.UNDECIDED, 0, 0, List.of(), List.of(limit.reason()));
            return Compliance.of(List.of(all), List.of(), List.of());
        }
    }

    private static List<Database.Row> questions(PortPatterns ports, Policy policy, Theory theory) {
        Database facts = policy.facts();
        ports.state(facts);
        return theory.derive(facts).rows("ask");
    }

    private void noteUnlisted(Host before) {
        if (!before.bridges().get(0).isListed()) {
            assumptions.add(
                    "the switch has only the ports that its rules or the policy name, since no listing is given");
        }
        engine.host().ports().stream()
                .filter(port -> before.port(port.number()).isEmpty())
                .forEach(port -> warnings.add(policy.place(port.name()) + ": no rule names port " + port));
    }

    private Compliance run(int mostViolations) {
        List<Database.Row> questions = questions(ports, policy, theory);
        Map<String, Map<OutsidePort, Set<OutsidePort>>> pairs = pairsByTraffic(questions);
        Database facts = policy.facts();
        ports.state(facts);
        pairs.forEach((traffic, asked) -> new PairAnswers(engine, policy.match(traffic), asked)
                .state(
                        facts,
                        traffic,
                        ports,
                        assumptions,
                        reasons.computeIfAbsent(traffic, unused -> new LinkedHashSet<>())));
        if (!theory.derive(facts).rows("ask").equals(questions)) {
            throw new BadInput(
                    policy.files(), "forbid, require and ask cannot depend on reaches or blocked; derive a violation");
        }
        return Compliance.of(results(facts, mostViolations), List.copyOf(assumptions), List.copyOf(warnings));
    }

    /** Every fault of a pattern or a match comes out before any work is done. */
    private Map<String, Map<OutsidePort, Set<OutsidePort>>> pairsByTraffic(List<Database.Row> questions) {
        Map<String, Map<OutsidePort, Set<OutsidePort>>> pairs = new TreeMap<>();
        Faults faults = new Faults();
        for (Database.Row ask : questions) {
            try {
                Map<OutsidePort, Set<OutsidePort>> asked = pairs.computeIfAbsent(ask.text(2), traffic -> {
                    policy.match(traffic);
                    return new LinkedHashMap<>();
                });
                for (OutsidePort from : ports.resolve(ask.text(0))) {
                    Set<OutsidePort> receivers = asked.computeIfAbsent(from, unused -> new LinkedHashSet<>());
                    receivers.addAll(ports.resolve(ask.text(1)));
                    receivers.remove(from);
                }
            } catch (BadInput bad) {
                bad.faults().forEach(faults::add);
            }
        }
        faults.check();
        return pairs;
    }

    private List<Result> results(Database facts, int mostViolations) {
        Map<String, List<Database.Row>> violations = byName(facts.rows("violation"));
        Map<String, List<Database.Row>> unsettled = byName(facts.rows("unsettled"));
        Set<String> direct = policy.directRules();
        Set<String> stated = policy.statedNames();
        Map<String, Integer> counts = new TreeMap<>();
        facts.rows("pair_count").stream()
                .filter(row -> row.number(1) > 0)
                .forEach(row -> counts.put(row.text(0), row.number(1)));
        boolean hasComputedName =
                violations.keySet().stream().anyMatch(name -> !counts.containsKey(name) && !direct.contains(name));
        // A rule that computes its names goes by its place only while it derives none.
        direct.stream()
                .filter(name -> !hasComputedName || stated.contains(name))
                .forEach(name -> counts.putIfAbsent(name, 0));
        violations.keySet().forEach(name -> counts.putIfAbsent(name, 0));
        if (counts.isEmpty()) {
            throw new BadInput(
                    policy.files(),
                    "states no policy for " + engine.host().name()
                            + ": no forbid or require on two of its ports follows");
        }
        stated.stream()
                .filter(name -> !counts.containsKey(name))
                .forEach(name ->
                        warnings.add(policy.place(name) + ": \"" + name + "\" speaks of no two ports of this host"));
        ViolationEvidence evidence = new ViolationEvidence(engine, policy, ports);
        List<Result> results = new ArrayList<>();
        counts.forEach((name, pairs) -> {
            List<Database.Row> own = violations.getOrDefault(name, List.of());
            // A site's own rule may have read any answer.
            Stream<String> open = direct.contains(name)
                    ? reasons.keySet().stream()
                    : unsettled.getOrDefault(name, List.of()).stream()
                            .map(row -> row.text(3))
                            .distinct();
            List<String> why = open.flatMap(traffic -> reasons.getOrDefault(traffic, Set.of()).stream())
                    .distinct()
                    .toList();
            boolean isOpen = !why.isEmpty() || unsettled.containsKey(name);
            results.add(new Result(
                    name,
                    policy.place(name),
                    !own.isEmpty() ? Compliance.VIOLATED : isOpen ? Compliance.UNDECIDED : Compliance.HOLDS,
                    pairs,
                    own.size(),
                    own.stream()
                            .limit(mostViolations)
                            .map(row -> evidence.of(name, row.text(1), row.text(2), row.text(3)))
                            .toList(),
                    why));
        });
        return results;
    }

    private static Map<String, List<Database.Row>> byName(List<Database.Row> rows) {
        return rows.stream().collect(Collectors.groupingBy(row -> row.text(0)));
    }
}
