package flowproof.audit.fleet;

import flowproof.drools.RuleFiles;
import flowproof.engine.datalog.syntax.Syntax;
import flowproof.engine.openflow.field.PortNames;
import flowproof.engine.site.SiteRules;
import flowproof.engine.text.BadInput;
import flowproof.formats.openflow.RulesetBuilder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Site rules with all that they include, so that a worker needs no other file.
 *
 * @param files those that the user named, in order
 */
public record RuleTexts(List<String> files, SortedMap<String, String> texts) {
    static final RuleTexts NONE = new RuleTexts(List.of(), Collections.emptySortedMap());

    /** Compiling Drools takes longer than auditing many switches. */
    private static final Map<List<String>, List<SiteRules>> DROOLS = new ConcurrentHashMap<>();

    /** These and some more, which keep the names that they have from a folder. Throws {@link BadInput} if those do not compile. */
    RuleTexts and(List<String> more, String folder, Storage storage) {
        RuleTexts all = new RuleTexts(
                Stream.concat(files.stream(), more.stream()).distinct().toList(), new TreeMap<>(texts));
        UnaryOperator<String> read = file -> storage.text(folder.isEmpty() ? file : storage.resolve(folder, file));
        for (String file : more) {
            String text = read.apply(file);
            if (!text.equals(all.texts.computeIfAbsent(file, unused -> text))) {
                throw new BadInput(file, "names two different files of rules");
            }
        }
        if (!more.isEmpty()) {
            all.parse(new RulesetBuilder(new PortNames(), warning -> {}), (from, name) -> {
                String path = name.startsWith("/") ? name : from.substring(0, from.lastIndexOf('/') + 1) + name;
                all.texts.put(from + "\n" + name, path);
                return Optional.of(Map.entry(path, all.texts.computeIfAbsent(path, read)));
            });
        }
        return all;
    }

    public boolean mayIgnoreCookies() {
        return texts.values().stream().anyMatch(text -> text.contains("ignored_cookie"));
    }

    public List<SiteRules> parse(RulesetBuilder reader) {
        return parse(reader, (from, name) -> Optional.ofNullable(texts.get(from + "\n" + name))
                .map(path -> Map.entry(path, texts.getOrDefault(path, ""))));
    }

    private List<SiteRules> parse(RulesetBuilder reader, Syntax.Includes includes) {
        List<SiteRules> rules = new ArrayList<>();
        Map<String, String> datalog = new LinkedHashMap<>();
        for (String file : files) {
            String text = texts.getOrDefault(file, "");
            if (RuleFiles.isCode(file)) {
                rules.addAll(DROOLS.computeIfAbsent(
                        List.of(file, text), key -> RuleFiles.parse(Map.of(file, text), includes, reader.matches())));
            } else {
                datalog.put(file, text);
            }
        }
        rules.addAll(RuleFiles.parse(datalog, includes, reader.matches()));
        return rules;
    }
}
