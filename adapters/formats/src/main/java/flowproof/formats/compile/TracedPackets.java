package flowproof.formats.compile;

import flowproof.engine.equivalence.Narration;
import flowproof.engine.host.Host;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.frame.Packets;
import flowproof.engine.openflow.syntax.MatchParser;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.ConntrackModel;
import flowproof.engine.text.BadInput;
import java.io.File;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads what the arguments of {@code trace} say of a packet and of the switch's state. */
public final class TracedPackets {
    private static final Pattern TABLE = Pattern.compile("(?:^|,) *table=(\\d{1,3})\\b");

    private static final Pattern INGRESS = Pattern.compile("(?<![^, ])in_port[=:]\"?([^, \"]+)\"?");

    private final MatchParser reader;
    private final SortedSet<Integer> fragment;
    private final Optional<Host> host;
    private final Consumer<String> warnings;

    public TracedPackets(MatchParser reader, Pipeline pipeline, Consumer<String> warnings) {
        this.reader = reader;
        fragment = pipeline.setting().fragment();
        host = pipeline.host();
        this.warnings = warnings;
    }

    /** The frame may be empty, or stand in the place of the fields. */
    public Packet packet(String fields, String frame, int nth) {
        if (frame.isEmpty() && !fields.contains("=") && (PacketFiles.isHex(fields) || new File(fields).isFile())) {
            if (host.isPresent()) {
                throw new BadInput("PACKET", "on a host, put in_port=PORT before the frame");
            }
            warnings.accept("the frame is taken to come in on port 1; put in_port=PORT before it for another");
            return packet("in_port=1", fields, nth);
        }
        Matcher table = TABLE.matcher(fields);
        boolean namesTable = table.find();
        Packet named = reader.packet(
                numbered(namesTable ? fields.substring(0, table.start()) + fields.substring(table.end()) : fields),
                "PACKET");
        Packet packet = frame.isEmpty() ? named : withHeaders(named, frame, nth);
        if (namesTable && !fragment.contains(Integer.parseInt(table.group(1)))) {
            throw new BadInput(
                    "PACKET",
                    fragment.isEmpty()
                            ? "names a table; use --entry-table to start a whole pipeline elsewhere"
                            : "names a table that the dump lacks; it has " + Narration.tables(fragment));
        } else if (!namesTable && !fragment.isEmpty()) {
            warnings.accept("the dump has no table 0, so the packet starts in table " + fragment.first()
                    + "; give it table=N and its registers to start otherwise");
        }
        return fragment.isEmpty()
                ? packet
                : packet.with(Slots.ENTRY_TABLE, namesTable ? Integer.parseInt(table.group(1)) : fragment.first());
    }

    public long port(String text) {
        return reader.packet(numbered("in_port=" + text), "--down").number(Slots.IN_PORT);
    }

    /** A host has its own ways to name a port, and its own numbers. */
    private String numbered(String fields) {
        return host.map(whole -> INGRESS.matcher(fields)
                        .replaceAll(
                                port -> "in_port=" + whole.port(port.group(1)).number()))
                .orElse(fields);
    }

    /** Flags as ofproto/trace takes them. A packet that comes from conntrack is tracked, whether they say so or not. */
    public BigInteger state(String flags) {
        Match given = reader.match("ct_state=trk|" + flags.strip().replaceAll("[, ]+", "|"), "--ct-next");
        if (ConntrackModel.POSSIBLE_STATES.stream().noneMatch(given::implies)) {
            throw new BadInput("--ct-next", flags + " cannot occur together");
        }
        return given.value(Slots.CT_STATE.bits());
    }

    private static Packet withHeaders(Packet named, String frame, int nth) {
        if (!named.keep(slot -> slot.role() == Slot.Role.HEADER).equals(Packets.of(Match.ANY))) {
            throw new BadInput(
                    "PACKET", "names headers, and so does the frame; keep only in_port, registers and tunnel fields");
        }
        long port = named.number(Slots.IN_PORT);
        List<Packet> all = PacketFiles.isHex(frame)
                ? List.of(PacketFiles.fromHex(frame, port))
                : List.copyOf(PacketFiles.read(frame, port).values());
        if (nth < 1 || nth > all.size()) {
            throw new BadInput("--nth", "must be from 1 to " + all.size() + ", the number of packets given");
        }
        Packet packet = named;
        for (Slot slot : Slots.all()) {
            packet = slot.role() == Slot.Role.HEADER
                    ? packet.with(slot.bits(), all.get(nth - 1).get(slot))
                    : packet;
        }
        return packet;
    }
}
