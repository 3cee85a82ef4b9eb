package flowproof.formats.openflow.text;

import flowproof.formats.openflow.text.DumpLine.Kind;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Recognises the commands and banners that say whose dump follows. */
final class Headings {
    private static final Pattern COMMAND = Pattern.compile(
            "(?<![\\w.-])(dump-(?:flows|groups|meters|ports-desc)|(?<=ofctl\\s.{0,60})show)(?=\\s|$)([^|;&<>]*)");
    private static final String NAME = "\"?([A-Za-z][\\w.:-]*?)\"?";
    private static final Pattern MININET = Pattern.compile("\\*\\*\\* (\\S+) -{3,}");
    private static final Pattern BANNER = Pattern.compile("(?i)([-=*#~_\\[<]*+) ?(?:(?:flows (?:of|for|on) )?"
            + "(bridge|switch)[:=]? )?(?:flows (?:of|for|on) )?" + NAME + "(?: flows)? ?([-=*#~_\\]>:]*+)");
    private static final Pattern LIKE_A_BRIDGE =
            Pattern.compile("br(\\d|-|int|ex|eth).*|.*[-_]br\\d*|(ovs\\w*|sw?|switch)\\d+");
    private static final Set<String> TAKE_A_VALUE = Set.of("-O", "-F", "-t", "--protocols", "--timeout");

    /** The name is empty if the line has none, as where a shell's variable stands for it. */
    record Heading(Kind kind, String name) {}

    private Headings() {}

    static Optional<Heading> command(String line) {
        Matcher command = COMMAND.matcher(line);
        if (!command.find()) {
            return Optional.empty();
        }
        Kind kind = command.group(1).equals("dump-flows") ? Kind.FLOWS_OF : Kind.BRIDGE;
        String before = "";
        for (String word : List.of(command.group(2).strip().split("\\s+", -1))) {
            if (!word.startsWith("-") && !TAKE_A_VALUE.contains(before)) {
                String name = word.replaceAll("[\"'`]|^unix:.*/|\\.mgmt$|[.,:]$", "");
                return Optional.of(new Heading(kind, name.matches("\\w[\\w.:/-]*") ? name : ""));
            }
            before = word;
        }
        return Optional.of(new Heading(kind, ""));
    }

    /** Whether a command dumps all that an earlier one has changed. */
    static boolean shows(DumpLine dump, String change) {
        String what =
                change.matches(".*(-group|-buckets).*") ? "groups" : change.contains("-meter") ? "meters" : "flows";
        return dump.shown().contains("dump-" + what)
                && !dump.shown().matches(".*dump-.*\\s[a-z_]+=.*")
                && List.of(change.split("[\\s\"']+", -1)).contains(dump.text())
                && !dump.text().isEmpty();
    }

    /** Whether a command passes its dump through a program that may leave flows out. */
    static boolean isFiltered(String line) {
        return line.matches(".*\\|\\s*(\\w?grep|head|tail|awk)\\b.*")
                && !line.matches(".*grep -v \\W?(NXST|OFPST)\\w*\\W?");
    }

    static Optional<Heading> banner(String line) {
        Matcher mininet = MININET.matcher(line);
        if (mininet.matches()) {
            return Optional.of(new Heading(Kind.FLOWS_OF, mininet.group(1)));
        }
        Matcher banner = BANNER.matcher(line);
        if (line.length() > 200 || !banner.matches() || line.matches("[\\w.:-]+[#>]")) {
            return Optional.empty();
        }
        String name = banner.group(3);
        if (banner.group(2) != null || LIKE_A_BRIDGE.matcher(name).matches()) {
            return Optional.of(new Heading(Kind.BRIDGE, name));
        }
        return Optional.of(new Heading(Kind.TITLE, name))
                .filter(title -> !banner.group(4).isEmpty());
    }
}
