package flowproof.engine.testing;

import flowproof.engine.equivalence.witness.Replay;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.frame.FrameDecoder;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** A private Open vSwitch in a folder: dummy ports, Unix sockets only, and no kernel module. */
public final class OpenVSwitch implements AutoCloseable {
    private static final long PCAP_HEADER = 24;
    private static final Pattern INNER_TAG = Pattern.compile(",dl_vlan1=(\\d+)");

    /** A frame as it left. */
    public record Sent(int port, byte[] frame) {}

    private final Path folder;
    private final Map<Integer, Long> readTo = new TreeMap<>();

    public OpenVSwitch(Path folder) throws IOException {
        // JUnit is not loaded otherwise, so a main method can do without it.
        if (!Files.isExecutable(program("ovs-vswitchd"))) {
            Assumptions.abort("Open vSwitch is not installed (Debian: openvswitch-switch)");
        }
        this.folder = folder;
        run("", "ovsdb-tool", "create", folder + "/conf.db");
        run("", "ovsdb-server", "--detach", "--pidfile", "-vconsole:off", "--remote=punix:" + folder + "/db.sock");
        run("", "ovs-vsctl", "--no-wait", "init", "--", "set", "Open_vSwitch", ".", "other_config:vlan-limit=2");
        startSwitch();
        List<String> command = new ArrayList<>(
                List.of("ovs-vsctl add-br br0 -- set bridge br0 datapath_type=dummy fail_mode=secure".split(" ")));
        for (int port = 1; port <= 8; port++) {
            command.addAll(List.of(
                    "--",
                    "add-port",
                    "br0",
                    "p" + port,
                    "--",
                    "set",
                    "interface",
                    "p" + port,
                    "type=dummy",
                    "ofport_request=" + port,
                    "options:tx_pcap=" + folder + "/p" + port));
            readTo.put(port, PCAP_HEADER);
        }
        run("", command.toArray(String[]::new));
    }

    private void startSwitch() throws IOException {
        run(
                "",
                "ovs-vswitchd",
                "--enable-dummy=override",
                "--disable-system",
                "--disable-system-route",
                "--detach",
                "--pidfile",
                "-vconsole:off",
                "--log-file");
    }

    /** Some random rules trip an assertion in the switch. Returns its words, if it had died and has been started anew. */
    public Optional<String> revive() throws IOException {
        try {
            run("", "ovs-appctl", "version");
            return Optional.empty();
        } catch (IOException dead) {
            List<String> log = Files.readAllLines(folder.resolve("ovs-vswitchd.log"));
            for (int port : readTo.keySet()) {
                Files.delete(folder.resolve("p" + port));
                readTo.put(port, PCAP_HEADER);
            }
            startSwitch();
            return Optional.of(log.get(log.size() - 1));
        }
    }

    public boolean hasPort(long port) {
        return readTo.containsKey((int) port);
    }

    /** Sets a key of the switch's other_config, which outlasts a restart. */
    public void configure(String key, String value) throws IOException {
        run("", "ovs-vsctl", "set", "Open_vSwitch", ".", "other_config:" + key + "=" + value);
    }

    public void vsctl(String... arguments) throws IOException {
        run(
                "",
                Stream.concat(Stream.of("ovs-vsctl", "--timeout=20"), Stream.of(arguments))
                        .toArray(String[]::new));
    }

    /** One command of ovs-appctl, on a connection of its own. */
    public String appctl(String command, String... arguments) throws IOException {
        try (UnixSocket socket = new UnixSocket(controlSocket())) {
            return new Appctl(socket).call(command, arguments);
        }
    }

    /** The socket that speaks OpenFlow. */
    public Path managementSocket() {
        return folder.resolve("br0.mgmt");
    }

    /** The socket that ovs-appctl talks to. Its name changes when the switch is revived. */
    public Path controlSocket() throws IOException {
        return folder.resolve("ovs-vswitchd." + processId() + ".ctl");
    }

    /** Ends a switch that no longer answers, so that it can be revived. */
    public void kill() throws IOException {
        ProcessHandle.of(processId())
                .filter(process -> process.info().command().orElse("").endsWith("ovs-vswitchd"))
                .ifPresent(ProcessHandle::destroyForcibly);
    }

    private long processId() throws IOException {
        return Long.parseLong(
                Files.readString(folder.resolve("ovs-vswitchd.pid")).strip());
    }

    public void load(List<String> lines) throws IOException {
        load(lines, "OpenFlow15");
    }

    public void load(List<String> lines, String protocol) throws IOException {
        Map<Boolean, String> parts = lines.stream()
                .collect(Collectors.partitioningBy(line -> line.startsWith("group_id"), Collectors.joining("\n")));
        ofctl("", "del-flows", "br0");
        ofctl("", "del-groups", "br0");
        ofctl(parts.get(true), "add-groups", "br0", "-");
        run(parts.get(false), "ovs-ofctl", "-O", protocol, "add-flows", "br0", "-");
    }

    /** What ovs-ofctl and ovs-vsctl need to find this switch. */
    public Map<String, String> environment() {
        return Map.of("OVS_RUNDIR", folder.toString());
    }

    /** The groups and flows as the switch prints them, without the headers of its replies. */
    public String dump(String protocol) throws IOException {
        String replies = run("", "ovs-ofctl", "-O", protocol, "dump-groups", "br0")
                + run("", "ovs-ofctl", "-O", protocol, "dump-flows", "br0");
        return replies.replaceAll("(?m)^OFPST_.*", "");
    }

    /** How often each frame leaves when the packet comes into a switch without connections. */
    public Map<Replay.Frame, Integer> send(Packet packet) throws IOException {
        String frame = HexFormat.of().formatHex(compose(packet.toString()));
        appctl("revalidator/purge");
        appctl("dpctl/flush-conntrack");
        newFrames();
        appctl("netdev-dummy/receive", "p" + packet.number(Slots.IN_PORT), frame);
        // The main loop accepts each new connection in a later turn, and forwards the packet between two turns.
        appctl("version");
        appctl("version");
        Map<Replay.Frame, Integer> frames = new HashMap<>();
        for (Sent sent : newFrames()) {
            frames.merge(new Replay.Frame(sent.port(), FrameDecoder.headers(sent.frame())), 1, Integer::sum);
        }
        return frames;
    }

    /** The frame of a packet in flow syntax. */
    public byte[] compose(String packet) throws IOException {
        String frame = ofctl("", "compose-packet", packet.replaceAll("in_port=\\d+,?|,dl_vlan1=\\d+", ""))
                .lines()
                .map(line -> line.substring(10, Math.min(58, line.length())).replaceAll("[ -]", ""))
                .collect(Collectors.joining());
        Matcher inner = INNER_TAG.matcher(packet);
        String tag = inner.find() ? String.format("8100%04x", Integer.parseInt(inner.group(1))) : "";
        return HexFormat.of().parseHex(tag.isEmpty() ? frame : frame.substring(0, 32) + tag + frame.substring(32));
    }

    /** The frames that have left since the last call, by port. */
    public List<Sent> newFrames() throws IOException {
        List<Sent> frames = new ArrayList<>();
        for (Map.Entry<Integer, Long> port : readTo.entrySet()) {
            ByteBuffer capture = rest(folder.resolve("p" + port.getKey()), port.getValue());
            while (capture.hasRemaining()) {
                byte[] bytes = new byte[capture.getInt(capture.position() + 8)];
                capture.position(capture.position() + 16).get(bytes);
                frames.add(new Sent(port.getKey(), bytes));
            }
            port.setValue(port.getValue() + capture.position());
        }
        return frames;
    }

    private static ByteBuffer rest(Path path, long from) throws IOException {
        byte[] bytes = new byte[(int) Math.max(0, Files.size(path) - from)];
        if (bytes.length > 0) {
            try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
                file.seek(from);
                file.readFully(bytes);
            }
        }
        return ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder());
    }

    @Override
    public void close() throws IOException {
        run("", "ovs-appctl", "-t", "ovs-vswitchd", "exit");
        run("", "ovs-appctl", "-t", "ovsdb-server", "exit");
    }

    /** Runs ovs-ofctl in OpenFlow 1.5, and returns what it prints. */
    public String ofctl(String input, String... arguments) throws IOException {
        return run(
                input,
                Stream.concat(Stream.of("ovs-ofctl", "-O", "OpenFlow15"), Stream.of(arguments))
                        .toArray(String[]::new));
    }

    private String run(String input, String... command) throws IOException {
        command[0] = program(command[0]).toString();
        ProcessBuilder builder = new ProcessBuilder(command)
                .redirectError(folder.resolve("errors").toFile());
        List.of("RUN", "LOG", "DB", "SYSCONF")
                .forEach(name -> builder.environment().put("OVS_" + name + "DIR", folder.toString()));
        Process process = builder.start();
        try (OutputStream in = process.getOutputStream()) {
            in.write(input.getBytes(StandardCharsets.UTF_8));
        }
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (process.onExit().join().exitValue() != 0) {
            throw new IOException(
                    String.join(" ", command) + ": " + Files.readString(folder.resolve("errors")) + input);
        }
        return output;
    }

    private static Path program(String name) {
        return Stream.of((System.getenv("PATH") + ":/usr/sbin").split(":"))
                .map(directory -> Path.of(directory, name))
                .filter(Files::isExecutable)
                .findFirst()
                .orElse(Path.of(name));
    }
}
