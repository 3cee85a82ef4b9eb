package flowproof.formats.host;

import flowproof.engine.text.BadInput;
import flowproof.formats.source.Source;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;

/** Finds a host's files in a tar archive of a sosreport or of a folder of dumps. Nothing is written to disk. */
final class HostArchive {
    private static final int HEADER_BYTES = 512;
    private static final int MAGIC_AT = 257;
    private static final int MOST_DUMP_BYTES = 512 << 20;

    /** Outside a report, a file of any name may be the output of ovs-vsctl, unless it is larger than this. */
    private static final int MOST_OTHER_BYTES = 8 << 20;

    private final String archive;
    private final Map<String, HostCapture> reports = new TreeMap<>();
    private final Map<String, HostCapture> folders = new TreeMap<>();

    private HostArchive(String archive) {
        this.archive = archive;
    }

    static boolean isTar(Source source) throws IOException {
        return new String(source.peek(HEADER_BYTES), StandardCharsets.ISO_8859_1).startsWith("ustar", MAGIC_AT);
    }

    static HostCapture read(Source source) throws IOException {
        HostArchive found = new HostArchive(source.name());
        try (TarArchiveInputStream tar = new TarArchiveInputStream(source.bytes())) {
            for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
                if (entry.isFile() && !entry.isSymbolicLink() && !entry.isLink() && !entry.isSparse()) {
                    found.offer(entry, tar);
                }
            }
        }
        return found.onlyHost();
    }

    private void offer(TarArchiveEntry entry, InputStream content) throws IOException {
        String path = entry.getName();
        String file = path.substring(path.lastIndexOf('/') + 1);
        String folder = path.substring(0, path.length() - file.length());
        if (("/" + folder).endsWith("/" + HostCapture.IN_REPORT + "/")) {
            if (HostCapture.isWantedFromReport(file)) {
                reports.computeIfAbsent(folder, unused -> new HostCapture()).offer(file, held(file, entry, content));
            }
        } else if (isAtTop(folder) && !HostFolder.isLeftOver(file)) {
            if (DumpName.of(file).isPresent() || entry.getSize() <= MOST_OTHER_BYTES) {
                folders.computeIfAbsent(folder, unused -> new HostCapture())
                        .offer(file, held(archive + "/" + file, entry, content));
            }
        }
    }

    /** Deeper down in a report lie the host's own files, by the ten thousand. */
    private static boolean isAtTop(String folder) {
        return folder.matches("(\\./)?([^/]+/)?");
    }

    private CapturedFile held(String name, TarArchiveEntry entry, InputStream content) throws IOException {
        if (entry.getSize() > MOST_DUMP_BYTES) {
            throw new BadInput(
                    archive,
                    entry.getName() + " has more than " + (MOST_DUMP_BYTES >> 20) + " MiB; unpack the archive first");
        }
        return CapturedFile.of(name, content.readAllBytes());
    }

    private HostCapture onlyHost() {
        folders.values().removeIf(capture -> capture.bridges().isEmpty());
        Map<String, HostCapture> hosts = reports.isEmpty() ? folders : reports;
        if (hosts.size() > 1) {
            throw new BadInput(
                    archive, "holds several hosts (" + String.join(", ", hosts.keySet()) + "); unpack it and name one");
        }
        return hosts.values().stream().findAny().orElseGet(HostCapture::new);
    }
}
