package flowproof.engine.site;

import flowproof.engine.datalog.Database;
import flowproof.engine.datalog.Theory;
import flowproof.engine.datalog.syntax.Syntax;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.openflow.syntax.MatchParser;
import flowproof.engine.site.analysis.Provenance;
import flowproof.engine.site.analysis.SiteProgram;
import flowproof.engine.site.judge.FieldPartition;
import flowproof.engine.site.judge.QuotedLiterals;
import flowproof.engine.text.BadInput;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A site's Datalog files, added to {@code rules/site.dl}. */
public final class DatalogRules implements SiteRules {
    private final SiteProgram program;
    private final String files;
    private final MatchParser parser;

    /** Throws {@link BadInput} if the files are no program. */
    public DatalogRules(List<String> files, Syntax.Includes includes, MatchParser parser) {
        this.files = String.join(", ", files);
        this.parser = parser;
        program = new SiteProgram("site.dl", files, includes);
    }

    @Override
    public Agreement between(Switch a, Switch b, Theory theory) {
        Database facts = stated(a, b);
        Set<String> texts = new HashSet<>(program.constants());
        // A field's name can be computed, as long as that takes no packet.
        theory.derive(facts).rows("ignored_field").forEach(row -> texts.add(row.text(0)));
        FieldPartition parts = new FieldPartition(texts);
        facts = stated(a, b);
        parts.state(facts);
        theory.derive(facts);
        Set<Long> named = new HashSet<>(a.namedPorts());
        named.addAll(b.namedPorts());
        QuotedLiterals literals =
                new QuotedLiterals(program, parser, List.of(a.getPorts(), b.getPorts()), named, files);
        Exemptions exemptions = new Exemptions(program, facts, parts, literals, theory);
        Map<Renumbering, String> renumberings = new LinkedHashMap<>();
        program.provenance().statements(facts).stream()
                .filter(statement -> statement.relation().equals("renumbered"))
                .forEach(statement -> renumberings.putIfAbsent(renumbering(statement), statement.place()));
        return new Agreement(Rewriter.NONE, Rewriter.NONE, renumberings, true, Optional.of(exemptions));
    }

    private Database stated(Switch a, Switch b) {
        Database facts = program.once();
        for (Switch each : List.of(a, b)) {
            facts.add("switch", each.getSide(), each.getName());
            each.namedPorts()
                    .forEach(port -> facts.add(
                            "port",
                            each.getSide(),
                            Ports.name(port),
                            each.getPorts().getOrDefault(port, "")));
        }
        return facts;
    }

    private Renumbering renumbering(Provenance.Statement statement) {
        String field = statement.value(0);
        try {
            if (!statement.value(1).contains("/") && !statement.value(2).contains("/")) {
                return new Renumbering(
                        field, parser.value(field, statement.value(1)), parser.value(field, statement.value(2)));
            }
            return Renumbering.ofPrefixes(
                    field, parser.masked(field, statement.value(1)), parser.masked(field, statement.value(2)));
        } catch (BadInput bad) {
            throw statement.fault(bad.faults().get(0).message());
        } catch (IllegalArgumentException bad) {
            throw statement.fault(String.valueOf(bad.getMessage()));
        }
    }
}
