package flowproof.formats.host;

import flowproof.engine.host.Host;
import flowproof.formats.source.Source;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.function.Consumer;

/** Reads hosts from files that the caller has fetched, as from a distributed file system. */
public final class HostFiles {
    /** Where a sosreport keeps the files of Open vSwitch. */
    public static final String IN_REPORT = HostCapture.IN_REPORT;

    private HostFiles() {}

    /** Whether a file of this name, in that folder of a sosreport, is worth fetching. */
    public static boolean isWantedFromReport(String file) {
        return HostCapture.isWantedFromReport(file);
    }

    /** Whether a file is the output of ovs-vsctl, which makes a host of the dumps beside it. */
    public static boolean isDatabase(Source source) throws IOException {
        return OvsdbListing.startsIn(new String(source.peek(1 << 13), StandardCharsets.UTF_8));
    }

    /** The files are those of one folder, by their paths; or else one tar archive. */
    public static Host read(String name, Map<String, byte[]> files, Consumer<String> warnings) {
        HostCapture capture = new HostCapture();
        for (Map.Entry<String, byte[]> each : files.entrySet()) {
            String file = each.getKey().substring(each.getKey().lastIndexOf('/') + 1);
            // A report's names say all, and its paths are long.
            CapturedFile input =
                    CapturedFile.of(each.getKey().contains(IN_REPORT) ? file : each.getKey(), each.getValue());
            if (files.size() == 1 && input.read(HostArchive::isTar)) {
                capture = input.read(HostArchive::read);
            } else if (!HostFolder.isLeftOver(file)) {
                capture.offer(file, input);
            }
        }
        return new HostAssembler(name, capture, warnings).host();
    }
}
