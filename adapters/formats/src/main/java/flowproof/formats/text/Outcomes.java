package flowproof.formats.text;

import flowproof.engine.equivalence.Difference;
import flowproof.engine.equivalence.Difference.Output;
import flowproof.engine.equivalence.Narration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Outcomes as people read them: frames first, ports by their names, and long user data cut short. */
public final class Outcomes {
    private static final String PORT = "port ";
    private static final Pattern USER_DATA = Pattern.compile("(userdata=(?:\\p{XDigit}{2}\\.){8})[\\p{XDigit}.]{6,}");
    private static final Pattern INGRESS = Pattern.compile("\\bin_port=(\\w+)");
    private static final Pattern NUMBERED = Pattern.compile("\\bport (\\w+)");

    private final Map<String, String> names;

    /** The names are by the ports' numbers. */
    public Outcomes(Map<String, String> names) {
        this.names = names;
    }

    public static String shortened(String text) {
        return USER_DATA.matcher(text).replaceAll("$1..");
    }

    /** All of one side's outcome. */
    public String of(Difference.Side side) {
        return of(side.outputs());
    }

    String of(List<Output> outputs) {
        return outputs.isEmpty()
                ? "dropped"
                : outputs.stream()
                        .sorted(Comparator.comparing(output -> !leaves(output)))
                        .map(output -> new Output(receiver(output), output.changes()).toString())
                        .collect(Collectors.joining("; "));
    }

    /** A sentence with the name of each port after its number. */
    public String named(String text) {
        return NUMBERED.matcher(text)
                .replaceAll(port -> Matcher.quoteReplacement(port.group()
                        + (names.containsKey(port.group(1)) ? " (" + names.get(port.group(1)) + ")" : "")));
    }

    /** Words that name a packet's ingress port, if it has a name. */
    public String ingress(String packet) {
        Matcher port = INGRESS.matcher(packet);
        return port.find() && names.containsKey(port.group(1)) ? ", in on " + names.get(port.group(1)) + "," : "";
    }

    static boolean leaves(Output output) {
        return Narration.isFrame(output.destination());
    }

    String receiver(Output output) {
        String name = output.destination().startsWith(PORT)
                ? names.get(output.destination().substring(PORT.length()))
                : null;
        return name == null ? shortened(output.destination()) : output.destination() + " (" + name + ")";
    }

    String exit(Output frame) {
        return frame.destination().startsWith(PORT)
                ? "on " + names.getOrDefault(frame.destination().substring(PORT.length()), frame.destination())
                : "by " + frame.destination();
    }

    /** The difference of two multisets. */
    static <T> List<T> without(List<T> own, List<T> others) {
        List<T> left = new ArrayList<>(own);
        others.forEach(left::remove);
        return left;
    }
}
