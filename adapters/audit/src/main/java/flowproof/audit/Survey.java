package flowproof.audit;

import flowproof.engine.datalog.DatalogEngine;
import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.Budget;
import flowproof.engine.fingerprint.Fingerprint;
import flowproof.engine.fingerprint.RuleSketch;
import flowproof.engine.lint.Finding;
import flowproof.engine.lint.Lint;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.Pipeline;
import flowproof.formats.openflow.PortNames;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * What can be told of one switch alone.
 *
 * @param sketch the smallest hashes of its rules, in Base64
 * @param findings the gravest, of as many as {@code findingCounts} gives for each severity
 * @param notes the reader's warnings, and the checks that were left out
 */
public record Survey(
        String fingerprint,
        String sketch,
        List<Usage> tables,
        List<Flaw> findings,
        SortedMap<String, Integer> findingCounts,
        List<String> notes) {
    private static final int MOST_FINDINGS = 10;

    /**
     * The flows of a table.
     *
     * @param fields for each field that they match on, the place of the first that does
     * @param masked the same for the fields of which a flow matches only a part
     */
    public record Usage(
            int table,
            int flows,
            boolean hasMissEntry,
            SortedMap<String, String> fields,
            SortedMap<String, String> masked) {}

    /** A finding of lint, or a limit that is passed. */
    public record Flaw(String severity, String kind, String place, String reason, String packet) {}

    static Survey of(Job.Examine job, Storage storage, Budget budget) {
        List<String> notes = new ArrayList<>();
        Dump.Read read = job.dump().readAlone(storage, notes::add);
        PortNames names = read.names();
        Ruleset ruleset = read.ruleset();
        Theory theory = new Theory(DatalogEngine.EMBEDDED, budget);
        RuleSketch sketch = RuleSketch.of(ruleset, names.all());
        Pipeline pipeline = Pipeline.of(ruleset, job.dialect());
        Fingerprint fingerprint = new Fingerprint();
        Lint lint = Lint.quick(pipeline, theory, fingerprint::add);
        budget.checkTime();
        lint.leftOut().forEach(check -> notes.add("not checked: " + check));
        ByteBuffer hashes =
                ByteBuffer.allocate(Integer.BYTES * sketch.smallest().size());
        sketch.smallest().forEach(hashes::putInt);
        return new Survey(
                fingerprint.of(pipeline, sketch),
                Base64.getEncoder().encodeToString(hashes.array()),
                usage(ruleset),
                lint.findings().stream()
                        .sorted(Comparator.comparing(Finding::severity).reversed())
                        .limit(MOST_FINDINGS)
                        .map(each -> new Flaw(
                                each.severity().toString(),
                                each.kind(),
                                each.origin().place(),
                                each.reason(),
                                each.packet().map(names::restore).orElse("")))
                        .toList(),
                new TreeMap<>(lint.findings().stream()
                        .collect(Collectors.toMap(each -> each.severity().toString(), each -> 1, Integer::sum))),
                notes);
    }

    int[] hashes() {
        java.nio.IntBuffer buffer =
                ByteBuffer.wrap(Base64.getDecoder().decode(sketch)).asIntBuffer();
        int[] hashes = new int[buffer.remaining()];
        buffer.get(hashes);
        return hashes;
    }

    private static List<Usage> usage(Ruleset ruleset) {
        List<Usage> tables = new ArrayList<>();
        ruleset.flows().stream()
                .collect(Collectors.groupingBy(Flow::table, TreeMap::new, Collectors.toList()))
                .forEach((table, flows) -> {
                    Usage usage = new Usage(
                            table,
                            flows.size(),
                            flows.stream().anyMatch(flow -> flow.match().terms().isEmpty()),
                            new TreeMap<>(),
                            new TreeMap<>());
                    for (Flow flow : flows) {
                        for (Match.Term term : flow.match().terms()) {
                            usage.fields().computeIfAbsent(term.slot().toString(), unused -> flow.origin()
                                    .place());
                            // A tag and the traffic class are several fields in one slot.
                            if (term.mask().bitCount() < term.slot().width()
                                    && term.slot().width() > Short.SIZE
                                    && term.slot().role() == Slot.Role.HEADER
                                    && !Slots.MPLS.contains(term.slot())) {
                                usage.masked().computeIfAbsent(term.slot().toString(), unused -> flow.origin()
                                        .place());
                            }
                        }
                    }
                    tables.add(usage);
                });
        return tables;
    }
}
