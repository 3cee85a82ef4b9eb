package flowproof.cli.knowledge;

import static flowproof.report.view.JsonOutput.object;

import flowproof.cli.common.CommonOptions;
import flowproof.cli.common.Console;
import flowproof.cli.common.Status;
import flowproof.engine.text.BadInput;
import flowproof.kb.facts.SourceInfo;
import flowproof.knowledge.KnowledgeBase;
import flowproof.knowledge.Store;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code kb add|list|remove|export|import}. */
@Command(
        description = "Keep programs, pipelines and rulesets as facts in a store, for query and shell.",
        sortOptions = false,
        footer = {
            "",
            "  add FILE...      Store files; a changed one replaces its facts",
            "  list             Show the sources",
            "  remove NAME...   Take sources out, by name or by file",
            "  export [FILE]    Write TriG, or Turtle for *.ttl or with --turtle",
            "  import FILE...   Read what export wrote",
            "",
            "Example:",
            "  flowproof kb add onPkt.route example-dp br0.flows --store facts"
        })
public final class KbCommand implements Callable<Integer> {
    enum Verb {
        ADD,
        LIST,
        REMOVE,
        EXPORT,
        IMPORT
    }

    private final Console console;

    @Parameters(index = "0", paramLabel = "add|list|remove|export|import", description = "What to do.")
    Verb verb = Verb.LIST;

    @Parameters(index = "1..*", paramLabel = "FILE", description = "The files, or the names of sources.")
    List<String> files = new ArrayList<>();

    @Option(
            names = "--store",
            paramLabel = "DIR",
            required = true,
            description = "The store's folder; add and import make it.")
    Path store = Path.of("");

    @Option(names = "--turtle", description = "Export Turtle, without graphs.")
    boolean turtle;

    @Option(names = "--bridge", paramLabel = "NAME", description = "The switch to add, where a file holds several.")
    @Nullable
    String bridge;

    @Mixin
    CommonOptions common = new CommonOptions();

    public KbCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        int most = verb == Verb.LIST ? 0 : verb == Verb.EXPORT ? 1 : Integer.MAX_VALUE;
        if (files.size() > most || (most > 1 && files.isEmpty()) || (turtle && verb != Verb.EXPORT)) {
            throw new BadInput(
                    "kb",
                    "add, remove and import need files, list takes none, and export at most one; --turtle is for export");
        }
        Store target = KnowledgeBase.store(store, console::warn);
        switch (verb) {
            case ADD -> print(target.add(files, Optional.ofNullable(bridge), common.budget()));
            case IMPORT -> print(target.importFiles(files));
            case LIST -> print(target.list(), source -> "stored");
            case REMOVE -> print(target.remove(files), source -> "removed");
            case EXPORT -> export(target);
        }
        return Status.YES;
    }

    private void export(Store target) {
        if (files.isEmpty() || files.get(0).equals("-")) {
            target.export(console.out(), turtle);
        } else {
            target.export(files.get(0), turtle);
        }
    }

    private void print(Map<SourceInfo, ?> updates) {
        print(updates.keySet(), source -> String.valueOf(updates.get(source)).toLowerCase(Locale.ROOT));
    }

    private void print(Collection<SourceInfo> sources, Function<SourceInfo, String> state) {
        List<SourceInfo> shown = sources.stream().filter(SourceInfo::isShown).toList();
        if (common.json) {
            console.json(object(
                    "sources",
                    shown.stream()
                            .map(each -> object(
                                    "name",
                                    each.name(),
                                    "kind",
                                    each.kind(),
                                    "path",
                                    each.path(),
                                    "digest",
                                    each.digest(),
                                    "state",
                                    state.apply(each)))
                            .toList()));
        } else {
            console.table(shown.stream()
                    .map(each -> List.of(state.apply(each), each.kind(), each.name(), each.path()))
                    .toList());
        }
    }
}
