package flowproof.formats.host;

import flowproof.engine.text.BadInput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds a host's files in a folder of dumps, or in an unpacked sosreport. */
final class HostFolder {
    private HostFolder() {}

    static HostCapture read(Path folder) {
        Optional<Path> report = report(folder);
        HostCapture capture = new HostCapture();
        for (Path file : list(report.orElse(folder))) {
            String name = String.valueOf(file.getFileName());
            if (Files.isRegularFile(file)
                    && (report.isPresent() ? HostCapture.isWantedFromReport(name) : !isLeftOver(name))) {
                // A report's names say all, and its paths are long.
                capture.offer(name, CapturedFile.of(report.isPresent() ? name : file.toString(), file));
            }
        }
        return capture;
    }

    static boolean isWhole(Path folder) {
        return Files.isDirectory(folder.resolve(HostCapture.IN_REPORT))
                || folder.toAbsolutePath().normalize().endsWith(HostCapture.IN_REPORT)
                || list(folder).stream().anyMatch(HostFolder::isDatabase);
    }

    private static boolean isDatabase(Path file) {
        String name = String.valueOf(file.getFileName());
        try {
            return Files.isRegularFile(file)
                    && !isLeftOver(name)
                    && DumpName.of(name).isEmpty()
                    && OvsdbListing.startsIn(CapturedFile.of(name, file).head());
        } catch (BadInput notText) {
            return false;
        }
    }

    /** Hidden files, and the copies that editors keep. */
    static boolean isLeftOver(String name) {
        return name.startsWith(".") || name.endsWith("~") || name.endsWith(".bak") || name.endsWith(".orig");
    }

    /** The folder may be the report, the one it was unpacked in, or one on the way to its commands. */
    private static Optional<Path> report(Path folder) {
        for (Path commands : List.of(folder.resolve(HostCapture.IN_REPORT), folder.resolve("openvswitch"), folder)) {
            if (Files.isDirectory(commands)
                    && commands.toAbsolutePath().normalize().endsWith(HostCapture.IN_REPORT)) {
                return Optional.of(commands);
            }
        }
        List<Path> files = list(folder);
        if (files.stream().anyMatch(file -> DumpName.of(String.valueOf(file.getFileName()))
                .isPresent())) {
            return Optional.empty();
        }
        List<Path> reports = files.stream()
                .map(inner -> inner.resolve(HostCapture.IN_REPORT))
                .filter(Files::isDirectory)
                .toList();
        if (reports.size() > 1) {
            throw new BadInput(
                    folder.toString(), "holds the reports of " + reports.size() + " hosts; name one of them");
        }
        return reports.stream().findAny();
    }

    private static List<Path> list(Path folder) {
        try (Stream<Path> files = Files.list(folder)) {
            return files.sorted().toList();
        } catch (IOException | UncheckedIOException e) {
            throw new BadInput(folder.toString(), "cannot be listed: " + e.getMessage());
        }
    }
}
