package flowproof.engine.audit;

import flowproof.engine.datalog.DatalogEngine;
import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.Budget;
import flowproof.engine.fingerprint.Fingerprint;
import flowproof.engine.fingerprint.ForwardingChecksum;
import flowproof.engine.fingerprint.RuleSketch;
import flowproof.engine.lint.Finding;
import flowproof.engine.lint.Lint;
import flowproof.engine.lint.TableCache;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.field.PortNames;
import flowproof.engine.pipeline.Pipeline;
import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What can be told of one switch without looking at any other. It is small, so that a whole fleet's fit in memory.
 *
 * @param sketch the smallest hashes of its rules, a min-hash sketch
 * @param shapes the hashes of its rules' shapes
 * @param isSmall whether all packets can be run through it symbolically at once
 * @param hazards the kinds of jump and tie that packets were not followed through; see {@link HazardCover}
 * @param findings the most severe, of as many as {@code findingCounts} gives for each severity
 * @param notes the reader's warnings, and the checks that were left out
 */
public record SwitchSummary(
        String fingerprint,
        Hashes sketch,
        Hashes shapes,
        boolean isSmall,
        boolean hasConjunctions,
        Hashes hazards,
        List<TableUsage> tables,
        List<Flaw> findings,
        SortedMap<String, Integer> findingCounts,
        List<String> notes) {
    private static final int MOST_FINDINGS = 10;

    /** Switches of a fleet often have the same tables. The cache is bounded, and threads may share it. */
    private static final TableCache TABLES = new TableCache();

    /** Numbers in Base64, which is less for a large fleet to hold and to store. */
    public record Hashes(String packed) {
        static Hashes of(Collection<Integer> hashes) {
            ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES * hashes.size());
            hashes.forEach(bytes::putInt);
            return new Hashes(Base64.getEncoder().encodeToString(bytes.array()));
        }

        public Set<Integer> toSet() {
            return unpack().boxed().collect(Collectors.toSet());
        }

        public IntStream unpack() {
            IntBuffer numbers =
                    ByteBuffer.wrap(Base64.getDecoder().decode(packed)).asIntBuffer();
            return IntStream.range(0, numbers.remaining()).map(numbers::get);
        }
    }

    /**
     * Lints and fingerprints a ruleset.
     *
     * @param warnings its reader's
     * @param followsPackets whether to seek loops and ties even if the pipeline is large
     */
    public static SwitchSummary of(
            Ruleset ruleset,
            PortNames names,
            List<String> warnings,
            Dialect dialect,
            boolean followsPackets,
            Budget budget) {
        List<String> notes = new ArrayList<>(warnings);
        Theory theory = new Theory(DatalogEngine.EMBEDDED, budget);
        RuleSketch sketch = RuleSketch.of(ruleset, names.all());
        Pipeline pipeline = Pipeline.of(ruleset, dialect);
        Fingerprint fingerprint = new Fingerprint();
        boolean isSmall = ForwardingChecksum.isWithinReach(pipeline);
        Lint.Local local = isSmall || followsPackets
                ? new Lint.Local(Lint.quick(pipeline, theory, TABLES, fingerprint), new TreeSet<>())
                : Lint.local(pipeline, theory, TABLES, fingerprint);
        Lint lint = local.lint();
        budget.checkTime();
        lint.leftOut().forEach(check -> notes.add("not checked: " + check));
        return new SwitchSummary(
                fingerprint.of(pipeline, sketch),
                Hashes.of(sketch.smallest()),
                Hashes.of(Families.shapes(ruleset)),
                isSmall,
                pipeline.tables().values().stream()
                        .anyMatch(table -> !table.conjunctions().isEmpty()),
                Hashes.of(local.hazards()),
                TableUsage.of(ruleset),
                lint.findings().stream()
                        .sorted(Comparator.comparing(Finding::severity).reversed())
                        .limit(MOST_FINDINGS)
                        .map(each -> flaw(each, ruleset, names))
                        .toList(),
                new TreeMap<>(lint.findings().stream()
                        .collect(Collectors.toMap(each -> each.severity().toString(), each -> 1, Integer::sum))),
                notes);
    }

    private static Flaw flaw(Finding finding, Ruleset ruleset, PortNames names) {
        return new Flaw(
                finding.severity().toString(),
                finding.kind(),
                finding.origin().place(),
                finding.reason(),
                finding.packet().map(names::restore).orElse(""),
                Flaw.subject(finding.origin(), ruleset, names));
    }

    public int errors() {
        return findingCounts.getOrDefault("error", 0);
    }

    public int flows() {
        return tables.stream().mapToInt(TableUsage::flows).sum();
    }
}
