package flowproof.engine.site;

import flowproof.engine.datalog.Database;
import flowproof.engine.datalog.Theory;
import flowproof.engine.datalog.syntax.Literal;
import flowproof.engine.datalog.syntax.Printer;
import flowproof.engine.datalog.syntax.Syntax;
import flowproof.engine.datalog.syntax.Term;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.site.analysis.DemandRules;
import flowproof.engine.site.analysis.Provenance;
import flowproof.engine.site.analysis.SiteProgram;
import flowproof.engine.site.judge.FieldPartition;
import flowproof.engine.site.judge.Judge;
import flowproof.engine.site.judge.ObservationReader;
import flowproof.engine.site.judge.QuotedLiterals;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * What a site's Datalog exempts from a comparison of two switches, and which of its clauses have turned out to matter.
 */
public final class Exemptions {
    private final Provenance provenance;
    private final List<Provenance.Statement> statements;
    private final QuotedLiterals literals;
    private final Judge judge;
    private final Rewriter coarsening;
    private final List<IgnoredTraffic> traffic = new ArrayList<>();
    private final Map<Provenance.Statement, Cookies> cookies = new LinkedHashMap<>();
    private final Map<Provenance.Statement, Integer> leftOut = new HashMap<>();
    /** Why a clause names nothing that the switches have. */
    private final Map<Literal.Atom, String> unknownNames = new HashMap<>();

    private final Set<String> unknownPorts = new TreeSet<>();

    /** Arriving packets that are not compared, with the fact that says so and its place. */
    public record IgnoredTraffic(Match packets, String fact, String place) {
        public String unusedWarning() {
            return place + ": " + fact + " has excused no difference";
        }
    }

    Exemptions(SiteProgram program, Database derived, FieldPartition parts, QuotedLiterals literals, Theory theory) {
        this.literals = literals;
        provenance = program.provenance();
        statements = provenance.statements(derived);
        statements.forEach(this::read);
        ObservationReader reader = new ObservationReader(parts, derived, Optional.of(literals));
        for (Syntax.Clause clause : program.dependencies().excuses()) {
            if (clause.head().relation().equals("excused")
                    && clause.head().terms().get(2) instanceof Term.Text field) {
                reader.checkField(field.value());
            }
        }
        Set<String> stated =
                statements.stream().flatMap(each -> each.values().stream()).collect(Collectors.toSet());
        for (Database.Row row : derived.rows(DemandRules.FORESEEN)) {
            if (row.text(0).endsWith("_on")
                    && !stated.contains(row.text(1))
                    && !literals.exists(literals.port(row.text(1)))) {
                unknownPorts.add(row.text(1));
            }
        }
        judge = new Judge(program, derived, reader, theory);
        coarsening = provenance.heads().stream().allMatch(Provenance::isStock)
                ? new CoarseningRewriter(derived, literals)
                : CoarseningRewriter.DROP_ALL;
    }

    Judge judge() {
        return judge;
    }

    /** Makes equal any two outcomes that the judge may let pass. */
    Rewriter coarsening() {
        return coarsening;
    }

    List<IgnoredTraffic> traffic() {
        return List.copyOf(traffic);
    }

    /** The ruleset without the flows whose cookies are ignored. */
    Ruleset withoutIgnoredFlows(Ruleset ruleset) {
        List<Flow> kept = new ArrayList<>(ruleset.flows());
        cookies.forEach((statement, ignored) -> {
            int before = kept.size();
            kept.removeIf(flow -> ignored.include(flow.cookie()));
            leftOut.merge(statement, before - kept.size(), Integer::sum);
        });
        return kept.size() == ruleset.flows().size() ? ruleset : ruleset.withFlows(kept);
    }

    /** The words for each rule that the verdict rests on. */
    List<String> assumptions() {
        List<String> words = new ArrayList<>();
        traffic.forEach(each -> words.add(each.fact() + ", by " + each.place()));
        for (Provenance.Statement each : statements) {
            int flows = leftOut.getOrDefault(each, 0);
            if (flows > 0) {
                words.add(each + " leaves out " + flows + (flows == 1 ? " flow" : " flows") + ", by " + each.place());
            } else if (judge.hasApplied(each.relation(), each.value(0))) {
                words.add(each + ", by " + each.place());
            }
        }
        provenance.heads().stream()
                .filter(head -> !Provenance.isStock(head) && hasApplied(head))
                .forEach(head -> words.add(describe(head) + ", by " + Provenance.place(head)));
        return words;
    }

    /**
     * For each clause that names nothing in either ruleset, a warning.
     *
     * @param isSettled whether the comparison has ended, so that a rule which has excused nothing is worth one too
     */
    List<String> warnings(boolean isSettled) {
        List<String> warnings = new ArrayList<>();
        unknownPorts.forEach(port -> warnings.add(literals.place(port) + ": " + noSuchPort(port)));
        Map<Literal.Atom, List<Provenance.Statement>> byClause =
                statements.stream().collect(Collectors.groupingBy(Provenance.Statement::head));
        for (Literal.Atom head : provenance.heads()) {
            List<Provenance.Statement> own = byClause.getOrDefault(head, List.of());
            String subject = own.size() == 1 ? own.get(0).toString() : describe(head);
            fault(head, own, isSettled)
                    .ifPresent(fault -> warnings.add(Provenance.place(head) + ": " + subject + " " + fault));
        }
        return warnings;
    }

    private Optional<String> fault(Literal.Atom head, List<Provenance.Statement> own, boolean isSettled) {
        if (unknownNames.containsKey(head)) {
            return Optional.of("may be misspelt: " + unknownNames.get(head));
        } else if (Provenance.isStock(head) && own.isEmpty()) {
            return Optional.of("derives nothing for these switches");
        }
        return switch (head.relation()) {
            case "ignored_traffic", "renumbered" -> Optional.empty();
            case "ignored_cookie" ->
                Optional.of("names no flow of either ruleset")
                        .filter(unused -> own.stream().allMatch(each -> leftOut.getOrDefault(each, 0) == 0));
            default ->
                Optional.of("has excused no difference")
                        .filter(unused -> isSettled
                                && !hasApplied(head)
                                && own.stream().noneMatch(each -> judge.hasApplied(each.relation(), each.value(0))));
        };
    }

    private boolean hasApplied(Literal.Atom head) {
        return judge.hasApplied(
                Provenance.OWN_RULE, Integer.toString(provenance.heads().indexOf(head)));
    }

    private static String describe(Literal.Atom head) {
        return head.relation() + "(" + Printer.terms(head.terms()) + ")";
    }

    private void read(Provenance.Statement statement) {
        switch (statement.relation()) {
            case "ignored_traffic" -> {
                Match packets = literals.arriving(statement.value(0));
                if (packets.terms().isEmpty()) {
                    throw statement.fault("an empty match would leave no packet to compare");
                }
                traffic.add(new IgnoredTraffic(packets, statement.toString(), statement.place()));
            }
            case "ignored_cookie" ->
                cookies.put(
                        statement,
                        Cookies.parse(statement.value(0))
                                .orElseThrow(() -> statement.fault("a cookie is a number of 64 bits, or value/mask")));
            case "ignored_field" -> {
                if (!FieldPartition.isField(statement.value(0))
                        || statement.value(0).equals(FieldPartition.PORT)) {
                    throw statement.fault(statement.value(0) + " is no field of a packet that leaves a switch");
                }
            }
            case "ignored_port", "same_port" -> statement.values().forEach(port -> readPort(port, statement));
            default -> {}
        }
    }

    private void readPort(String text, Provenance.Statement statement) {
        long port = literals.port(text);
        if (statement.relation().equals("same_port") && !Ports.isOrdinary(port)) {
            throw statement.fault("same_port takes ordinary ports");
        } else if (!literals.exists(port)) {
            unknownNames.putIfAbsent(statement.head(), noSuchPort(text));
        }
    }

    private static String noSuchPort(String port) {
        return "neither ruleset has a port " + port;
    }
}
