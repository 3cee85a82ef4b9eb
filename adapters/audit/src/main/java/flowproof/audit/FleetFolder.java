package flowproof.audit;

import flowproof.engine.text.BadInput;
import java.io.IOException;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The switches of a folder, with no set-up. */
final class FleetFolder {
    private static final Pattern EXTENSIONS = Pattern.compile("(?<=[^/])(\\.[A-Za-z]\\w*)+$");
    private static final Pattern COMPANION = Pattern.compile(".*\\.(groups|ports)(\\.(gz|bz2|xz))?");

    private FleetFolder() {}

    /**
     * By name, the files that the test accepts, with the files of their name that end in .groups or .ports. Hidden files
     * are left out.
     *
     * @param prefix stands before each path in reports
     */
    static SortedMap<String, List<Dump.Part>> switches(
            Storage storage, String folder, String prefix, Predicate<String> isWanted) {
        List<String> files;
        try {
            files = storage.list(folder).stream()
                    .filter(file -> !("/" + file).contains("/."))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new BadInput(folder, "cannot be listed: " + e.getMessage());
        }
        SortedMap<String, List<Dump.Part>> switches = new TreeMap<>();
        files.stream().collect(Collectors.groupingBy(FleetFolder::stem)).forEach((stem, all) -> {
            List<String> flows = all.stream()
                    .filter(file -> !COMPANION.matcher(file).matches())
                    .toList();
            List<String> companions = flows.isEmpty()
                    ? List.of()
                    : all.stream().filter(file -> !flows.contains(file)).toList();
            List<String> wanted =
                    (flows.isEmpty() ? all : flows).stream().filter(isWanted).toList();
            for (String file : wanted) {
                switches.put(
                        wanted.size() == 1 ? stem : file,
                        Stream.concat(companions.stream(), Stream.of(file))
                                .map(each -> Dump.Part.of(prefix + each, storage.resolve(folder, each)))
                                .toList());
            }
        });
        return switches;
    }

    static String stem(String file) {
        return EXTENSIONS.matcher(file).replaceFirst("");
    }
}
