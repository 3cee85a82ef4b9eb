package flowproof.kb.facts;

import static java.util.Objects.requireNonNull;

import flowproof.engine.datalog.Program;
import flowproof.engine.datalog.Theory;
import flowproof.engine.program.MatchField;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The relations of {@code rules/vocabulary.dl}. */
public final class Vocabulary {
    public static final String FILE = "vocabulary.dl";
    private static final Program PROGRAM = Theory.facts(FILE).program();

    private static final Set<String> OF_BEHAVIOUR = Set.of(
            "reaches",
            "hits",
            "drops",
            "misses",
            "equivalent",
            "delivers_alike",
            "overlaps",
            "within",
            "cookie",
            "finding");

    private static final Set<String> OF_CAPACITY = Set.of("fit", "fit_step", "tau", "dominates");

    private static final Pattern DOCUMENTED = Pattern.compile("(?m)^// (.*)\\n\\.decl (\\w+)\\(");

    private Vocabulary() {}

    /** What a stock relation means: the comment above its declaration. */
    public static Optional<String> meaning(String relation) {
        return DOCUMENTED
                .matcher(Theory.text(FILE))
                .results()
                .filter(found -> found.group(2).equals(relation))
                .map(found -> found.group(1))
                .findFirst();
    }

    /** Whether a relation's facts are computed when a query demands them, and not stored when a file is added. */
    public static boolean isComputed(String relation) {
        return OF_CAPACITY.contains(relation) || OF_BEHAVIOUR.contains(relation);
    }

    /** Whether it is a computed relation that says what switches do. */
    public static boolean isOfBehaviour(String relation) {
        return OF_BEHAVIOUR.contains(relation);
    }

    /**
     * Whether a user's relation of this name hides the stock one, and does not add to it. So it is with all that the first
     * release's vocabulary lacks, since users' rules may have had those names already.
     */
    public static boolean isShadowable(String relation) {
        return OF_BEHAVIOUR.contains(relation)
                || Set.of("dead", "on_bridge", "source_file").contains(relation);
    }

    /** The relations that a store can hold. */
    public static Set<String> stored() {
        return PROGRAM.directed("input");
    }

    public static Program.Schema schema(String relation) {
        return requireNonNull(PROGRAM.schemas().get(relation), relation);
    }

    /** The same for all ways to write one value of an attribute. */
    public static Object canonical(String attribute, Object value) {
        return !attribute.equals("field") && !attribute.equals("fields")
                ? value
                : Stream.of(bare(value.toString()).split(",", -1))
                        .map(name -> MatchField.keyOf(name.strip()))
                        .collect(Collectors.toSet());
    }

    /** A set of fields without the braces that may stand around it. */
    public static String bare(String fields) {
        return fields.strip().replaceAll("^\\{|}$", "");
    }
}
