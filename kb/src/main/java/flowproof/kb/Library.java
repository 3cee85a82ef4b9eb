package flowproof.kb;

import flowproof.engine.capacity.Datapath;
import flowproof.engine.capacity.Datapath.Stage;
import flowproof.engine.program.RouteProgram;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Digests;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The programs and pipelines that queries name. A pipeline's name may go on with changes to its sizes, as in
 * {@code "edge with t2.register_bits=8, t1.max_rules=any"}.
 */
final class Library {
    private static final String WITH = " with ";
    private static final Pattern CHANGE =
            Pattern.compile("\\s*(.+)\\.(register_bits|max_rules)\\s*=\\s*(\\d{1,300}|any)\\s*");
    private static final int MOST_NAMED = 10;
    private static final int WIDEST_REGISTER = 1023;

    private final Sources sources;
    private final Models models;

    Library(Sources sources, Models models) {
        this.sources = sources;
        this.models = models;
    }

    RouteProgram program(String name) {
        check("program", name);
        return models.program(name, texts(name));
    }

    Datapath pipeline(String name) {
        String base = base(name);
        check("pipeline", name);
        Datapath pipeline = models.pipeline(
                base,
                sources.all().containsKey(base)
                        ? texts(base).getOrDefault("", "")
                        : models.shippedPipeline(base).orElseThrow());
        for (String change : base.equals(name)
                ? new String[0]
                : name.substring(base.length() + WITH.length()).split(",", -1)) {
            pipeline = changed(pipeline, change, name);
        }
        return pipeline;
    }

    /** The source that a name stands for or starts with. */
    String base(String name) {
        return sources.all().containsKey(name) || !name.contains(WITH)
                ? name
                : name.substring(0, name.lastIndexOf(WITH));
    }

    /** Throws {@link BadInput} unless there is a source of this kind and name. */
    void check(String kind, String name) {
        boolean isPipeline = kind.equals("pipeline");
        String base = isPipeline ? base(name) : name;
        List<String> known = sources.named(kind);
        if (!known.contains(base)
                && !(isPipeline
                        && !sources.all().containsKey(base)
                        && models.shippedPipeline(base).isPresent())) {
            throw new BadInput(
                    "query",
                    "no " + kind + " is named \"" + base + "\""
                            + (known.isEmpty()
                                    ? "; load one"
                                    : "; there are "
                                            + known.stream().limit(MOST_NAMED).collect(Collectors.joining(", "))
                                            + (known.size() > MOST_NAMED ? " and more" : "")));
        }
    }

    /** Names what is derived from some programs and pipelines, with a digest that changes when they or the product do. */
    SourceInfo derived(String what, List<String> names) {
        Map<String, SourceInfo> all = sources.all();
        List<String> bases = names.stream().map(this::base).toList();
        return new SourceInfo(
                what + names.stream().collect(Collectors.joining("\", \"", "(\"", "\")")),
                SourceInfo.DERIVED,
                String.join("\n", names),
                Digests.of(Stream.concat(
                                Stream.of(models.version()),
                                bases.stream().map(name -> Optional.ofNullable(all.get(name))
                                        .map(SourceInfo::digest)
                                        .orElse(name)))
                        .toList()));
    }

    private Map<String, String> texts(String name) {
        return sources.rows("source_text", Optional.of(name)).stream()
                .filter(row -> row.get(0).equals(name))
                .collect(Collectors.toMap(
                        row -> row.get(1).toString(), row -> row.get(2).toString(), (first, second) -> first));
    }

    private static Datapath changed(Datapath pipeline, String change, String name) {
        Matcher parts = CHANGE.matcher(change);
        if (!parts.matches()) {
            throw new BadInput(name, "a change is TABLE.register_bits=N or TABLE.max_rules=N");
        }
        Stage table = pipeline.tables().stream()
                .filter(each -> each.name().equals(parts.group(1)))
                .findAny()
                .orElseThrow(() -> new BadInput(name, pipeline.name() + " has no table " + parts.group(1)));
        Optional<BigInteger> size =
                Optional.of(parts.group(3)).filter(text -> !text.equals("any")).map(BigInteger::new);
        if (parts.group(2).equals("max_rules")) {
            return pipeline.with(table.sized(table.bits(), size));
        }
        int bits = size.filter(number -> number.compareTo(BigInteger.valueOf(WIDEST_REGISTER)) <= 0)
                .orElseThrow(() -> new BadInput(name, "a register has from 0 to " + WIDEST_REGISTER + " bits"))
                .intValue();
        return pipeline.with(table.sized(bits, table.maxRules()));
    }
}
