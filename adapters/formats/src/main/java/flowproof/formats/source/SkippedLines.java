package flowproof.formats.source;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Counts the lines around a pasted dump that its reader skips, so that one warning tells of them all. */
public final class SkippedLines {
    private static final int MOST_SHOWN = 5;

    private final List<Integer> first = new ArrayList<>();
    private int count;

    public void skip(int line) {
        if (count++ < MOST_SHOWN) {
            first.add(line);
        }
    }

    /** Warns of the lines skipped in a file of flows, if there are any. */
    public void warnOfNoRule(String file, Consumer<String> warnings) {
        if (count > 0) {
            warnings.accept(counted(file, "holds", "hold") + " no rule (" + listed(", ...") + ")");
        }
    }

    /** Warns of the lines skipped in a file of routes, if there are any. */
    public void warnOfNoRoute(String file, Consumer<String> warnings) {
        if (count > 0) {
            warnings.accept(counted(file, "is", "are") + " no route: " + listed(" and more"));
        }
    }

    private String counted(String file, String singular, String plural) {
        return file + ": skipped " + count + (count == 1 ? " line that " + singular : " lines that " + plural);
    }

    private String listed(String more) {
        return (count == 1 ? "line " : "lines ")
                + first.stream().sorted().map(String::valueOf).collect(Collectors.joining(", "))
                + (count > MOST_SHOWN ? more : "");
    }
}
