package flowproof.audit.job;

import flowproof.audit.fleet.Dump;
import flowproof.audit.fleet.RuleTexts;
import flowproof.audit.fleet.Storage;
import flowproof.engine.diagram.Budget;
import flowproof.engine.equivalence.Equivalence;
import flowproof.engine.equivalence.NamedVerdict;
import flowproof.engine.family.FamilyPattern;
import flowproof.engine.family.Repair;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.shape.Row;
import flowproof.engine.shape.Rows;
import flowproof.engine.site.SiteRules;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The jobs that find strays. A pattern travels between them as JSON. */
public final class PatternJobs {
    private PatternJobs() {}

    private static Ruleset read(Dump dump, Storage storage, Budget budget) {
        budget.checkTime();
        return dump.readAlone(storage, warning -> {}).ruleset();
    }

    /** Infers a family's pattern from a sample, which names some dumps by their places, and may repeat them. */
    public record Infer(List<Dump> dumps, List<Integer> sample) implements Job<FamilyPattern> {
        @Override
        public FamilyPattern run(Storage storage, Budget budget) {
            List<List<Row>> rows = dumps.stream()
                    .map(dump -> Rows.of(read(dump, storage, budget)))
                    .toList();
            return FamilyPattern.infer(sample.stream().map(rows::get).toList(), budget);
        }

        @Override
        public List<Dump> loads() {
            return dumps;
        }

        @Override
        public Optional<String> conditions() {
            return Optional.of("infer " + sample);
        }
    }

    /** Checks some switches against a pattern. */
    public record Check(String pattern, List<Dump> dumps) implements Job<Check.Result> {
        /** For each dump in turn. */
        public record Result(List<List<FamilyPattern.Departure>> departures) {}

        @Override
        public Result run(Storage storage, Budget budget) {
            FamilyPattern known = JsonCodec.read(pattern, FamilyPattern.class);
            return new Result(dumps.stream()
                    .map(dump -> known.departures(Rows.of(read(dump, storage, budget))))
                    .toList());
        }

        @Override
        public List<Dump> loads() {
            return dumps;
        }

        @Override
        public Optional<String> conditions() {
            return Optional.of("check " + pattern);
        }
    }

    /** Mends a switch by a pattern, with rules like those of the models, and compares it with itself. */
    public record Confirm(
            String pattern, Dump dump, List<Dump> models, List<String> suspected, RuleTexts rules, Dialect dialect)
            implements Job<Confirm.Mended> {
        /** What was mended and why, and whether that changed the forwarding. */
        public record Mended(List<Repair.Reason> reasons, NamedVerdict comparison) {}

        @Override
        public Mended run(Storage storage, Budget budget) {
            Dump.Read own = dump.readAlone(storage, warning -> {});
            Equivalence.Options options = Equivalence.Options.defaults()
                    .dialect(dialect)
                    .budget(budget)
                    .mostDifferences(1)
                    .rules(rules.parse(own.reader()).stream()
                            .map(SiteRules::betweenPeers)
                            .toList());
            Repair.Outcome outcome = new Repair(
                            JsonCodec.read(pattern, FamilyPattern.class),
                            own.ruleset(),
                            models.stream()
                                    .map(model -> read(model, storage, budget))
                                    .toList(),
                            Set.copyOf(suspected),
                            options)
                    .confirm();
            return new Mended(
                    outcome.reasons().stream()
                            .map(reason -> new Repair.Reason(
                                    own.names().restore(reason.fault()), reason.contrast(), reason.constraint()))
                            .toList(),
                    NamedVerdict.of(
                            "as mended",
                            dump.name(),
                            outcome.verdict(),
                            own.names()::restore,
                            own.ruleset().ports()));
        }

        @Override
        public List<Dump> loads() {
            return Stream.concat(Stream.of(dump), models.stream()).toList();
        }

        @Override
        public boolean isFinal(Mended result) {
            return !result.comparison().isUndecided();
        }

        @Override
        public Optional<String> conditions() {
            return Optional.of(
                    List.of("confirm", pattern, suspected, rules, dialect).toString());
        }
    }
}
