package flowproof.formats.host;

import flowproof.engine.host.Host;
import flowproof.formats.openflow.LiveBridge;
import flowproof.formats.source.Source;
import java.io.File;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Reads a host. A fault in the input is a {@link BadInput}. */
public final class Hosts {
    /** The argument that stands for the Open vSwitch of this machine. */
    private static final String LIVE = "ovs:";

    private Hosts() {}

    /** Whether an argument is for {@link #read}: a folder, a tar archive that may be packed, or {@code ovs:}. */
    public static boolean isHost(String argument) {
        File file = new File(argument);
        return file.isFile() ? Source.read(argument, HostArchive::isTar) : file.isDirectory() || argument.equals(LIVE);
    }

    public static Host read(String argument, Consumer<String> warnings) {
        File file = new File(argument);
        if (argument.equals(LIVE) && !file.exists()) {
            return live(Map.of(), warnings);
        }
        return new HostAssembler(argument, capture(argument), warnings).host();
    }

    /** The files of a folder or an archive that a host is read from, unpacked, for {@link HostFiles#read}. */
    public static SortedMap<String, byte[]> files(String argument) {
        SortedMap<String, byte[]> files = new TreeMap<>();
        capture(argument)
                .files()
                .forEach((name, input) ->
                        files.put(name, input.read(source -> source.bytes().readAllBytes())));
        return files;
    }

    /** Whether a folder is one host, and not a collection of switches: it is a sosreport, or has the output of ovs-vsctl. */
    public static boolean isWhole(String folder) {
        return HostFolder.isWhole(new File(folder).toPath());
    }

    private static HostCapture capture(String argument) {
        File file = new File(argument);
        return file.isDirectory() ? HostFolder.read(file.toPath()) : Source.read(argument, HostArchive::read);
    }

    /** The environment is added to that of ovs-vsctl and ovs-ofctl. */
    public static Host live(Map<String, String> environment, Consumer<String> warnings) {
        HostCapture capture = new HostCapture();
        Source.readText("ovs-vsctl", LiveBridge.database(LIVE, environment), source -> capture.database()
                .read(source));
        for (String bridge : capture.database().bridges().keySet()) {
            String name = LIVE + bridge;
            byte[] dump = LiveBridge.dump(name, environment).getBytes(StandardCharsets.UTF_8);
            capture.add(new DumpName(bridge, DumpName.Kind.FLOWS, 0), CapturedFile.of(name, dump));
        }
        return new HostAssembler(LIVE, capture, warnings).host();
    }
}
