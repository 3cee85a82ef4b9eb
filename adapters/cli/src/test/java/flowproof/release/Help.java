package flowproof.release;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the commands and flags out of a build's help. */
final class Help {
    private static final Pattern COMMAND = Pattern.compile("(?m)^  ([a-z]+)  ");

    /** The left column of a list of options: flags, or a choice of words. */
    private static final Pattern ENTRY = Pattern.compile("(?m)^[ *]{2,6}(-\\w, --\\S+|--?\\w\\S*|\\w+\\|\\S+)");

    private Help() {}

    /**
     * Lines of the form {@code COMMAND FLAG}. A flag that takes a value ends in {@code =}, and has one more line for each
     * value that the help lists. The function runs the build and returns its output.
     */
    static List<String> flags(Function<List<String>, String> build) {
        String top = build.apply(List.of("--help"));
        List<String> lines = new ArrayList<>();
        entries(top).forEach(flag -> lines.add("flowproof " + flag));
        COMMAND.matcher(top).results().map(found -> found.group(1)).forEach(command -> entries(
                        build.apply(List.of(command, "--help")))
                .forEach(flag -> lines.add(command + " " + flag)));
        return lines;
    }

    private static Stream<String> entries(String help) {
        return ENTRY.matcher(help)
                .results()
                .flatMap(found -> Stream.of(found.group(1).split(", ")))
                .flatMap(Help::spellings)
                .distinct()
                .sorted();
    }

    private static Stream<String> spellings(String entry) {
        if (entry.startsWith("-") && !entry.contains("=")) {
            return Stream.of(entry);
        }
        String flag = entry.substring(0, entry.indexOf('=') + 1);
        Stream<String> values = Stream.of(entry.substring(flag.length()).split("\\|"))
                .filter(value -> value.matches("[a-z]+"))
                .map(value -> flag + value);
        return Stream.concat(Stream.of(flag), values).filter(spelling -> !spelling.isEmpty());
    }
}
