package flowproof.formats.policy;

import flowproof.engine.datalog.Database;
import flowproof.engine.datalog.syntax.Syntax;
import flowproof.engine.policy.Policy;
import flowproof.engine.text.BadInput;
import flowproof.formats.Rulesets;
import flowproof.formats.facts.FactLayout;
import flowproof.formats.facts.FactReader;
import flowproof.formats.facts.IncludedFiles;
import flowproof.formats.source.Source;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;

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
                    readFacts(path, known.computeIfAbsent(path, texts), input, facts);
                },
                Rulesets::match);
    }

    /** Facts that are lost or misread would take policies with them, so this is stricter than Soufflé. */
    private static void readFacts(String path, String text, Syntax.Directive input, Database facts) {
        String relation = input.relation().text();
        FactLayout stated = FactLayout.of(input);
        boolean isQuoted = stated.quoted() || stated.delimiter().equals(",");
        List<String> attributes = facts.relation(relation).schema().attributes();
        List<String> header = Stream.of(
                        text.lines().findFirst().orElse("").split(Pattern.quote(stated.delimiter()), -1))
                .map(cell -> cell.replace('"', ' ').strip())
                .toList();
        if (stated.headers()
                && stated.columns().isEmpty()
                && !header.equals(attributes)
                && Set.copyOf(header).equals(Set.copyOf(attributes))) {
            throw new BadInput(
                    path,
                    "has its columns in another order than " + relation + "(" + String.join(", ", attributes) + ")");
        }
        if (text.lines().filter(line -> !line.isBlank()).count() <= (stated.headers() ? 1 : 0)) {
            throw new BadInput(
                    path, "has no facts, as if its export had failed; if there are none, leave out the .input");
        }
        FactReader.read(
                path,
                text,
                new FactLayout(stated.delimiter(), isQuoted, stated.headers(), stated.columns()),
                facts,
                relation,
                String::strip);
    }
}
