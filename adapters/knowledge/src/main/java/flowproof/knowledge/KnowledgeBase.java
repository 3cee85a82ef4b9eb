package flowproof.knowledge;

import flowproof.engine.datalog.Explanation;
import flowproof.engine.diagram.Budget;
import flowproof.formats.capacity.PipelineFiles;
import flowproof.formats.source.Globs;
import flowproof.formats.source.Source;
import flowproof.kb.Reasoner;
import flowproof.kb.facts.Facts;
import flowproof.kb.facts.QueryResult;
import flowproof.kb.facts.RelationInfo;
import flowproof.kb.facts.SourceInfo;
import flowproof.kb.query.QueryText;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * Answers questions about a store, and about files and rules that are loaded beside it. A fault in a file or a question is
 * a {@link BadInput}. An instance is for one thread.
 */
public final class KnowledgeBase {
    private final Reasoner reasoner;
    private final Consumer<String> warnings;

    private KnowledgeBase(Reasoner reasoner, Consumer<String> warnings) {
        this.reasoner = reasoner;
        this.warnings = warnings;
    }

    /** The store is held only while it is read or written, so others can use it in between. */
    public static KnowledgeBase open(Optional<Path> store, Consumer<String> warnings) {
        return new KnowledgeBase(new Reasoner(store, new StoredModels()), warnings);
    }

    /** The store in a folder, which need not be there yet. */
    public static Store store(Path folder, Consumer<String> warnings) {
        return new Store(folder, warnings);
    }

    /** The pipelines that can be named without a file. */
    public static List<String> shippedPipelines() {
        return List.copyOf(PipelineFiles.NAMED);
    }

    /**
     * Reads files without storing them, and returns their sources. A file named *.dl holds rules, and is no source.
     *
     * @param bridge the switch to read from files that hold several
     */
    public List<SourceInfo> load(List<String> files, Optional<String> bridge, Budget budget) {
        Predicate<String> holdsRules = file -> file.endsWith(".dl");
        List<Facts> sources = new SourceReader(bridge, budget, warnings)
                .read(files.stream().filter(holdsRules.negate()).toList(), sources());
        files.stream().filter(holdsRules).forEach(file -> define(new QueryText(file, Source.read(file, Source::text))));
        sources.forEach(reasoner::load);
        return sources.stream().map(Facts::source).toList();
    }

    /** Loads the files that some glob patterns match. */
    public List<SourceInfo> loadMatching(List<String> patterns, Budget budget) {
        List<String> files = patterns.stream()
                .flatMap(pattern -> Globs.expand(Path.of(""), pattern).stream())
                .toList();
        return load(files, Optional.empty(), budget);
    }

    /** See {@link Reasoner#sources}. */
    public List<SourceInfo> sources() {
        return reasoner.sources();
    }

    /** See {@link Reasoner#relations}. */
    public List<RelationInfo> relations() {
        return reasoner.relations();
    }

    /** See {@link Reasoner#define}. */
    public Optional<RelationInfo> define(QueryText rules) {
        return reasoner.define(rules);
    }

    public void forgetRules() {
        reasoner.forgetRules();
    }

    /** See {@link Reasoner#ask}. */
    public QueryResult ask(QueryText query, Budget budget) {
        return reasoner.ask(query, budget);
    }

    /** See {@link Reasoner#sparql}. */
    public QueryResult sparql(String query, Budget budget) {
        return reasoner.sparql(query, budget);
    }

    /** See {@link Reasoner#explain}. */
    public List<Explanation> explain(QueryText fact, Budget budget) {
        return reasoner.explain(fact, budget);
    }

    /** Gives sources as files, until it is closed. */
    public Checkout checkout() {
        return new Checkout(reasoner, warnings);
    }
}
