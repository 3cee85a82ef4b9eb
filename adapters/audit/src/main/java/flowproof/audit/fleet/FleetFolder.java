package flowproof.audit.fleet;

import flowproof.engine.text.BadInput;
import flowproof.formats.host.HostFiles;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the switches and hosts in a folder, by the names and contents of its files. */
final class FleetFolder {
    /** Every sosreport has this folder. */
    static final String COMMANDS = "sos_commands";

    private static final Pattern EXTENSIONS = Pattern.compile("(?<=[^/])(\\.[A-Za-z]\\w*)+$");
    private static final Pattern COMPANION = Pattern.compile(".*\\.(groups|ports)(\\.(gz|bz2|xz))?");
    private static final Pattern ARCHIVE = Pattern.compile("(.*)\\.(tar(\\.(gz|bz2|xz))?|tgz|txz)");
    private static final Pattern CHECKSUM = Pattern.compile(ARCHIVE + "\\.(md5|sha256)");
    private static final Pattern IN_REPORT = Pattern.compile("((?:.*?/)??)" + COMMANDS + "/.*");
    private static final Pattern DATABASE = Pattern.compile("(?i)(.*/)?[^/]*(show|vsctl)[^/]*");

    private final Storage storage;
    private final String folder;
    private final String prefix;

    /** The prefix stands before each path in reports. */
    FleetFolder(Storage storage, String folder, String prefix) {
        this.storage = storage;
        this.folder = folder;
        this.prefix = prefix;
    }

    /**
     * By name, the files and hosts whose paths the test accepts. A dump takes the files of its name that end in .groups or
     * .ports. Hidden files are left out. If the folder is itself a host, that has an empty name.
     */
    SortedMap<String, Dump> members(Predicate<String> isWanted) {
        List<String> files = list();
        Set<String> roots = new TreeSet<>();
        files.forEach(file -> root(file).ifPresent(roots::add));
        Map<String, List<String>> hosts = new TreeMap<>();
        List<String> dumps = new ArrayList<>();
        SortedMap<String, Dump> members = new TreeMap<>();
        for (String file : files) {
            Matcher archive = ARCHIVE.matcher(file);
            Optional<String> root = folders(file).filter(roots::contains).findFirst();
            if (root.isPresent()) {
                hosts.computeIfAbsent(root.get(), unused -> new ArrayList<>()).add(file);
            } else if (archive.matches() && isWanted.test(file)) {
                members.put(file, Dump.ofHost(prefix + file, parts(List.of(file))));
            } else if (!archive.matches() && !CHECKSUM.matcher(file).matches()) {
                dumps.add(file);
            }
        }
        hosts.forEach((root, all) -> {
            String name = root.replaceFirst("/$", "");
            if (isWanted.test(name) || all.stream().allMatch(isWanted)) {
                members.put(name, Dump.ofHost((prefix + name).replaceFirst("/$", ""), parts(ofHost(root, all))));
            }
        });
        addSwitches(dumps, isWanted, members);
        List.copyOf(members.keySet()).stream()
                .map(ARCHIVE::matcher)
                .filter(Matcher::matches)
                .filter(archive -> !members.containsKey(archive.group(1)))
                .forEach(archive -> members.put(archive.group(1), members.remove(archive.group())));
        return members;
    }

    static boolean isArchive(String file) {
        return ARCHIVE.matcher(file).matches();
    }

    static String stem(String file) {
        return EXTENSIONS.matcher(file).replaceFirst("");
    }

    private List<String> list() {
        try {
            return storage.list(folder).stream()
                    .filter(file -> !("/" + file).contains("/."))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new BadInput(folder, "cannot be listed: " + e.getMessage());
        }
    }

    /** The folder, with its slash, of which a file shows that it is a host. */
    private Optional<String> root(String file) {
        Matcher report = IN_REPORT.matcher(file);
        if (report.matches()) {
            return Optional.of(report.group(1));
        }
        try {
            return DATABASE.matcher(file).matches()
                            && storage.read(storage.resolve(folder, file), file, HostFiles::isDatabase)
                    ? Optional.of(file.substring(0, file.lastIndexOf('/') + 1))
                    : Optional.empty();
        } catch (BadInput unreadable) {
            return Optional.empty();
        }
    }

    /** The folders that a file is in, from the outermost, which is empty. */
    private static Stream<String> folders(String file) {
        return IntStream.rangeClosed(0, file.length())
                .filter(end -> end == 0 || file.charAt(end - 1) == '/')
                .mapToObj(end -> file.substring(0, end));
    }

    private static List<String> ofHost(String root, List<String> files) {
        boolean isReport = files.stream().anyMatch(file -> file.startsWith(root + COMMANDS + "/"));
        String start = isReport ? root + HostFiles.IN_REPORT + "/" : root;
        return files.stream()
                .filter(file -> file.startsWith(start) && file.indexOf('/', start.length()) < 0)
                .filter(file -> !isReport || HostFiles.isWantedFromReport(file.substring(start.length())))
                .toList();
    }

    private void addSwitches(List<String> files, Predicate<String> isWanted, Map<String, Dump> members) {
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
                members.put(
                        wanted.size() == 1 && !members.containsKey(stem) ? stem : file,
                        Dump.of(parts(Stream.concat(companions.stream(), Stream.of(file))
                                .toList())));
            }
        });
    }

    private List<Dump.Part> parts(List<String> files) {
        return files.stream()
                .map(each -> Dump.Part.of(prefix + each, storage.resolve(folder, each)))
                .toList();
    }
}
