package flowproof.audit.job;

import flowproof.audit.fleet.Dump;
import flowproof.audit.fleet.Storage;
import flowproof.engine.audit.Flaw;
import flowproof.engine.diagram.Budget;
import flowproof.engine.pattern.PatternCheck;
import flowproof.engine.pattern.TypePattern;
import flowproof.formats.capacity.PipelineFiles;
import flowproof.formats.source.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/** Finds the flows and groups of a switch that its Table Type Pattern refuses. */
public record ConformanceJob(Dump dump, Dump.Part pattern) implements Job<ConformanceJob.Result> {
    private static final int MOST_LISTED = 10;

    /** By digest. Reading a vendor's pattern takes longer than checking a switch. */
    private static final Map<String, TypePattern> PATTERNS = new ConcurrentHashMap<>();

    /** The flows and groups that the pattern does not allow. */
    public record Result(List<Flaw> refusals) {}

    @Override
    public Result run(Storage storage, Budget budget) {
        TypePattern types = PATTERNS.computeIfAbsent(pattern.digest(), unused -> PipelineFiles.parse(
                        pattern.name(), pattern.read(storage, Source::text), Optional.empty(), storage::text)
                .pattern()
                .orElseThrow());
        Dump.Read read = dump.readAlone(storage, warning -> {});
        List<PatternCheck.Violation> all = PatternCheck.violations(read.ruleset(), types);
        List<Flaw> flaws = all.stream()
                .limit(MOST_LISTED)
                .map(each -> new Flaw(
                        "error",
                        "refused",
                        each.origin().place(),
                        each.reason(),
                        "",
                        Flaw.subject(each.origin(), read.ruleset(), read.names())))
                .collect(Collectors.toCollection(ArrayList::new));
        if (all.size() > MOST_LISTED) {
            String more = (all.size() - MOST_LISTED) + " more flows or groups";
            flaws.add(new Flaw("error", "refused", dump.name(), more, "", more));
        }
        return new Result(flaws);
    }

    @Override
    public List<Dump> loads() {
        return List.of(dump);
    }

    @Override
    public Optional<String> conditions() {
        return Optional.of("conform " + pattern.digest());
    }
}
