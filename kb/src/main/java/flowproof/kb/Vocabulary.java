package flowproof.kb;

import static java.util.Objects.requireNonNull;

import flowproof.engine.datalog.Program;
import flowproof.engine.datalog.Theory;
import flowproof.engine.program.MatchField;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The relations of {@code rules/vocabulary.dl}. */
public final class Vocabulary {
    static final String FILE = "vocabulary.dl";
    static final Program PROGRAM = Theory.facts(FILE).program();

    /** The relations that are not stored when a file is added. */
    static final Set<String> COMPUTED = Stream.concat(
                    Stream.of("fit", "fit_step", "tau", "dominates"), Behaviours.RELATIONS.stream())
            .collect(Collectors.toUnmodifiableSet());

    private static final Pattern DOCUMENTED = Pattern.compile("(?m)^// (.*)\\n\\.decl (\\w+)\\(");

    private Vocabulary() {}

    /** For each relation, what it means. */
    public static Map<String, String> meanings() {
        Map<String, String> meanings = new LinkedHashMap<>();
        DOCUMENTED.matcher(Theory.text(FILE)).results().forEach(found -> meanings.put(found.group(2), found.group(1)));
        return meanings;
    }

    /** Those that a store can hold. */
    static Set<String> stored() {
        return PROGRAM.directed("input");
    }

    static Program.Schema schema(String relation) {
        return requireNonNull(PROGRAM.schemas().get(relation), relation);
    }

    /** The same for all ways to write one value of an attribute. */
    static Object canonical(String attribute, Object value) {
        return !attribute.equals("field") && !attribute.equals("fields")
                ? value
                : Stream.of(bare(value.toString()).split(",", -1))
                        .map(name -> MatchField.keyOf(name.strip()))
                        .collect(Collectors.toSet());
    }

    /** A set of fields without the braces that may stand around it. */
    static String bare(String fields) {
        return fields.strip().replaceAll("^\\{|}$", "");
    }
}
