package flowproof.knowledge;

import flowproof.engine.text.BadInput;
import flowproof.formats.host.Hosts;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the sources in a folder: the host that it is, or else each file and host below it. */
final class SourceFolders {
    private static final int DEEPEST = 8;

    private SourceFolders() {}

    /**
     * A file or a host to read.
     *
     * @param companions the groups, meters and ports that lie beside a switch's flows under its name
     * @param isNamed whether the user has named it, and not only its folder
     */
    record Entry(String path, List<String> companions, boolean isNamed) {}

    static List<Entry> expand(String argument) {
        if (!new File(argument).isDirectory() || Hosts.isWhole(argument)) {
            return List.of(new Entry(argument, List.of(), true));
        }
        List<Entry> found = new ArrayList<>();
        add(new File(argument), 0, found);
        if (found.isEmpty()) {
            throw new BadInput(argument, "holds no files");
        }
        return found;
    }

    private static void add(File folder, int depth, List<Entry> found) {
        File[] listed = folder.listFiles(file -> !file.getName().startsWith("."));
        if (listed == null || depth > DEEPEST) {
            throw new BadInput(folder.toString(), listed == null ? "cannot be listed" : "lies too deep among folders");
        }
        List<File> files = Stream.of(listed).sorted().toList();
        Map<String, List<String>> companions = files.stream()
                .filter(file -> StoredSwitch.COMPANION.matcher(file.getName()).matches())
                .collect(Collectors.groupingBy(
                        file -> FileContents.stem(file.getName()),
                        Collectors.mapping(File::toString, Collectors.toList())));
        for (File file : files) {
            if (file.isDirectory() && !Hosts.isWhole(file.toString())) {
                add(file, depth + 1, found);
            } else if (!StoredSwitch.COMPANION.matcher(file.getName()).matches()) {
                found.add(new Entry(
                        file.toString(), companions.getOrDefault(FileContents.stem(file.getName()), List.of()), false));
            }
        }
    }
}
