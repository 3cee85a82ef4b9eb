package flowproof.formats.openflow;

import flowproof.engine.text.BadInput;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Chooses among the switches that a file holds. */
final class SwitchChoice {
    private static final int MOST_LISTED = 30;

    private SwitchChoice() {}

    /**
     * The name of the switch to read. A file that does not name its only switch stands for any.
     *
     * @param names at least one
     */
    static String choose(String file, Collection<String> names, boolean areNamed, Optional<String> wanted) {
        if (names.size() == 1 && (wanted.isEmpty() || !areNamed)) {
            return names.iterator().next();
        }
        String listed = String.join(", ", names.stream().limit(MOST_LISTED).toList())
                + (names.size() > MOST_LISTED ? " and " + (names.size() - MOST_LISTED) + " more" : "");
        if (wanted.isEmpty()) {
            throw new BadInput(
                    file,
                    "holds several switches (" + listed + "); pick one with --bridge NAME, or give the file to audit");
        }
        List<String> alike =
                names.stream().filter(name -> id(name).equals(id(wanted.get()))).toList();
        if (names.contains(wanted.get()) || alike.size() == 1) {
            return names.contains(wanted.get()) ? wanted.get() : alike.get(0);
        }
        throw new BadInput(file, "has no switch " + wanted.get() + ", only " + listed);
    }

    /** ONOS writes a datapath's id in hex, and ofctl_rest in decimal. */
    static String id(String name) {
        return name.matches("of:\\p{XDigit}{16}")
                ? Long.toUnsignedString(Long.parseUnsignedLong(name.substring(3).toLowerCase(Locale.ROOT), 16))
                : name;
    }
}
