package flowproof.cli.knowledge;

import flowproof.kb.facts.SourceInfo;
import flowproof.knowledge.Checkout;
import flowproof.knowledge.KnowledgeBase;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Lets a command in the shell name what has been loaded or stored, by putting each source's files in the place of its name. */
final class ShellArguments implements AutoCloseable {
    private final KnowledgeBase knowledge;
    private final Checkout checkout;

    ShellArguments(KnowledgeBase knowledge) {
        this.knowledge = knowledge;
        checkout = knowledge.checkout();
    }

    /** Only positional words are names, so that no option writes over a source. A file of the same name comes first. */
    List<String> resolve(CommandSpec command, List<String> words) {
        Map<String, SourceInfo> sources = knowledge.sources().stream()
                .filter(source -> !source.kind().equals("audit"))
                .collect(Collectors.toMap(SourceInfo::name, source -> source));
        List<String> resolved = new ArrayList<>();
        Set<String> options = new LinkedHashSet<>();
        int position = 0;
        for (int i = 0; i < words.size(); i++) {
            String word = words.get(i);
            OptionSpec previous = i == 0 ? null : command.optionsMap().get(words.get(i - 1));
            boolean isPositional = !word.startsWith("-")
                    && (previous == null || previous.arity().max() == 0);
            SourceInfo source = isPositional && !new File(word).exists() ? sources.get(word) : null;
            String with =
                    command.optionsMap().containsKey("--with-a") ? (position == 0 ? "--with-a" : "--with-b") : "--with";
            resolved.add(source == null ? word : place(source, with, options));
            position += isPositional ? 1 : 0;
        }
        options.stream()
                .filter(option -> command.optionsMap().containsKey(option.substring(0, option.indexOf('='))))
                .forEach(resolved::add);
        return resolved;
    }

    /** The source's own file. The options that bring its other files are added. */
    private String place(SourceInfo source, String with, Set<String> options) {
        Checkout.Location location = checkout.locate(source);
        location.bridge().ifPresent(bridge -> options.add("--bridge=" + bridge));
        location.companions().forEach(file -> options.add(with + "=" + shown(file)));
        return shown(location.path());
    }

    private static String shown(Path path) {
        Path here = Path.of("").toAbsolutePath();
        return (path.startsWith(here) && !path.equals(here) ? here.relativize(path) : path).toString();
    }

    @Override
    public void close() {
        checkout.close();
    }
}
