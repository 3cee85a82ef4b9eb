package flowproof.drools;

import flowproof.engine.datalog.syntax.Syntax;
import flowproof.engine.openflow.syntax.MatchParser;
import flowproof.engine.site.DatalogRules;
import flowproof.engine.site.SiteRules;
import flowproof.engine.text.BadInput;
import flowproof.formats.facts.IncludedFiles;
import flowproof.formats.source.Source;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads the site rules that a user has named. No other file is ever run, and Drools is loaded only for its own files. */
public final class RuleFiles {
    private static final Pattern DROOLS = Pattern.compile("(?m)^\\s*rule\\s+[\"'\\w]");

    private RuleFiles() {}

    /** The parser knows the names of the ports. The Datalog files make one program, which applies after the Drools files. */
    public static List<SiteRules> read(List<String> files, MatchParser parser) {
        Map<String, String> texts = new LinkedHashMap<>();
        files.forEach(file -> texts.computeIfAbsent(file, unused -> Source.read(file, Source::text)));
        return parse(texts, new IncludedFiles(List.of()), parser);
    }

    /** Only the name can allow code to run: nobody expects that of a .dl file. */
    public static boolean isCode(String file) {
        return file.toLowerCase(Locale.ROOT).endsWith(".drl");
    }

    /** The same from the files' names and texts. */
    public static List<SiteRules> parse(Map<String, String> texts, Syntax.Includes includes, MatchParser parser) {
        List<SiteRules> rules = new ArrayList<>();
        List<String> datalog = new ArrayList<>();
        texts.forEach((file, text) -> {
            if (isCode(file)) {
                rules.add(DroolsRules.compile(file, text, new MatchParser()));
            } else if (DROOLS.matcher(text).find()) {
                throw new BadInput(
                        file, "looks like Drools rules, which are code, and are run only from a file named *.drl");
            } else {
                datalog.add(file);
            }
        });
        if (!datalog.isEmpty()) {
            rules.add(new DatalogRules(
                    datalog,
                    (from, name) -> from.isEmpty()
                            ? Optional.of(Map.entry(name, texts.getOrDefault(name, "")))
                            : includes.find(from, name),
                    parser));
        }
        return rules;
    }
}
