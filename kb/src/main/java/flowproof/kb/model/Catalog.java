package flowproof.kb.model;

import static java.util.Objects.requireNonNull;

import flowproof.engine.capacity.Datapath;
import flowproof.engine.capacity.Datapath.Stage;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.syntax.MatchParser;
import flowproof.engine.program.frontend.RouteProgram;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Digests;
import flowproof.kb.facts.SourceFile;
import flowproof.kb.facts.SourceInfo;
import flowproof.kb.store.StoreOverlay;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The programs, pipelines and switches that queries name. A pipeline's name may go on with changes to its sizes, as in
 * {@code "edge with t2.register_bits=8, t1.max_rules=any"}.
 */
public final class Catalog {
    private static final String WITH = " with ";
    private static final Pattern CHANGE =
            Pattern.compile("\\s*(.+)\\.(register_bits|max_rules)\\s*=\\s*(\\d{1,300}|any)\\s*");
    private static final int MOST_NAMED = 10;
    private static final int WIDEST_REGISTER = 1023;

    private final StoreOverlay sources;
    private final ModelReader models;
    private final Map<SourceInfo, SwitchModel> switches = new HashMap<>();

    public Catalog(StoreOverlay sources, ModelReader models) {
        this.sources = sources;
        this.models = models;
    }

    public RouteProgram program(String name) {
        check("program", name);
        return models.program(name, texts(name));
    }

    public Datapath pipeline(String name) {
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

    /** Throws {@link BadInput} if what is stored of it is not enough. */
    public SwitchModel switchModel(String name) {
        check("switch", name);
        return switches.computeIfAbsent(requireNonNull(sources.all().get(name)), source -> {
            List<SourceFile> files = files(name);
            return files.isEmpty()
                    ? models.recover(source, own("flow", name), own("port", name))
                    : models.switchModel(source, files);
        });
    }

    /** The source of a name, which must be of the kind; or, without a name, all of that kind. A host counts as a switch. */
    public List<String> named(String kind, Optional<String> name) {
        name.ifPresent(given -> check(kind, given));
        return name.map(List::of).orElseGet(() -> sources.named(kind));
    }

    public boolean isHost(String name) {
        return requireNonNull(sources.all().get(name)).kind().equals("host");
    }

    /** A test of whether a row of {@code flow} has just the packets of a match, in whatever spelling. */
    public Predicate<List<Object>> hasMatch(String text) {
        Optional<List<Match>> plain = withoutPortNames(text);
        if (plain.isPresent()) {
            Set<String> spelled = plain.get().stream().map(Match::toString).collect(Collectors.toSet());
            return row -> spelled.contains(row.get(FlowFacts.MATCH).toString());
        }
        Map<Object, Set<Integer>> bySwitch = new HashMap<>();
        return row -> row.get(FlowFacts.MATCH).equals(text)
                || bySwitch.computeIfAbsent(row.get(0), name -> flowsWith(name.toString(), text))
                        .contains((Integer) row.get(FlowFacts.NUMBER));
    }

    private static Optional<List<Match>> withoutPortNames(String text) {
        try {
            return Optional.of(LooseMatches.read(text, new MatchParser()));
        } catch (BadInput mayNamePort) {
            return Optional.empty();
        }
    }

    private Set<Integer> flowsWith(String name, String text) {
        try {
            Set<Integer> found = new HashSet<>();
            switchModel(name).forEachFlow(text, (number, flow, anyOf) -> {
                if (anyOf.contains(flow.match())) {
                    found.add(number);
                }
            });
            return found;
        } catch (BadInput noSuchPort) {
            return Set.of();
        }
    }

    public List<SourceFile> files(String name) {
        return own("source_file", name).stream()
                .map(row -> new SourceFile(
                        row.get(1).toString(), row.get(2).toString(), row.get(3).toString()))
                .toList();
    }

    private List<List<Object>> own(String relation, String name) {
        return sources.rows(relation, Optional.of(name)).stream()
                .filter(row -> row.get(0).equals(name))
                .toList();
    }

    /** The source that a name stands for or starts with. */
    String base(String name) {
        return sources.all().containsKey(name) || !name.contains(WITH)
                ? name
                : name.substring(0, name.lastIndexOf(WITH));
    }

    /** Throws {@link BadInput} unless there is a source of this kind and name. */
    public void check(String kind, String name) {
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
    public SourceInfo derived(String what, List<String> names) {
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

    public Map<String, String> texts(String name) {
        return own("source_text", name).stream()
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
