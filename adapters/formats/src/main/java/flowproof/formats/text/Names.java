package flowproof.formats.text;

import java.util.List;

/** Long lists of names, cut short. */
public final class Names {
    private Names() {}

    /** The first of some names, and how many more there are. */
    public static String some(List<String> names, int most) {
        return String.join(", ", names.subList(0, Math.min(names.size(), most)))
                + (names.size() > most ? " and " + (names.size() - most) + " more" : "");
    }
}
