package flowproof.formats.policy;

import flowproof.engine.datalog.syntax.Syntax;
import flowproof.engine.openflow.syntax.FlowSyntax;
import flowproof.engine.policy.Policy;
import flowproof.engine.text.BadInput;
import flowproof.formats.facts.IncludedFiles;
import flowproof.formats.source.Source;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;

/** Reads a policy. A fault in it is a {@link BadInput}. */
public final class PolicyFiles {
    private PolicyFiles() {}

    /** Those of the files that are at hand are not opened. */
    public static Policy read(List<String> files, Map<String, String> atHand) {
        UnaryOperator<String> texts =
                path -> atHand.containsKey(path) ? atHand.get(path) : Source.read(path, Source::text);
        IncludedFiles included = new IncludedFiles(List.of());
        return read(
                files,
                (from, name) ->
                        from.isEmpty() ? Optional.of(Map.entry(name, texts.apply(name))) : included.find(from, name),
                texts);
    }

    /**
     * From any storage. A file of facts lies beside the file whose {@code .input} names it.
     *
     * @param texts gives the text of a file of facts by its path
     */
    public static Policy read(List<String> files, Syntax.Includes includes, UnaryOperator<String> texts) {
        Map<String, String> known = new ConcurrentHashMap<>();
        return new Policy(
                files,
                includes,
                (input, facts) -> {
                    String name = input.options()
                            .getOrDefault("filename", input.relation().text() + ".facts");
                    String beside = input.relation().file();
                    String path = name.startsWith("/") ? name : beside.substring(0, beside.lastIndexOf('/') + 1) + name;
                    FactSheets.read(path, known.computeIfAbsent(path, texts), input, facts);
                },
                FlowSyntax::match);
    }
}
