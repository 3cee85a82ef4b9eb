package flowproof.formats.capacity;

import static java.util.Objects.requireNonNull;

import flowproof.engine.capacity.Contents;
import flowproof.engine.capacity.Datapath;
import flowproof.engine.capacity.Datapath.Stage;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.FlowText;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slots;
import flowproof.engine.tracetree.Header;
import flowproof.engine.tracetree.Outputs;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Writes table contents as OpenFlow 1.3 flows, with the registers side by side in the metadata. */
public final class EmittedFlows {
    private final Contents contents;
    private final List<Stage> tables;
    private final Map<String, Bits> registers = new HashMap<>();

    private EmittedFlows(Contents contents) {
        this.contents = contents;
        tables = contents.pipeline().tables();
        int used = 0;
        for (Stage table : tables) {
            int width = Stream.concat(
                            contents.entries(table).stream().map(Contents.Entry::move), contents.miss(table).stream())
                    .mapToInt(move -> move instanceof Contents.Jump jump
                            ? BigInteger.valueOf(jump.write()).bitLength()
                            : 0)
                    .max()
                    .orElse(0);
            if (used + width > Slots.METADATA.width() || tables.size() > 255) {
                throw table.place()
                        .fault("OpenFlow has 255 tables and 64 bits of metadata, which is too little from here on");
            }
            registers.put(table.name(), Slots.METADATA.bits(used, width));
            used += width;
        }
    }

    /** Throws {@link BadInput} for a field that is no header, or an action that is no output. */
    public static List<String> of(Contents contents) {
        EmittedFlows flows = new EmittedFlows(contents);
        return flows.tables.stream().flatMap(flows::flows).toList();
    }

    /** A packet that lacks a table's field takes the miss entry. Only an entry that leaves all fields free can overlap another. */
    private Stream<String> flows(Stage table) {
        List<String> lines = new ArrayList<>();
        for (Contents.Entry entry : contents.entries(table)) {
            Match reads = Match.ANY;
            for (int i = 0; i < table.reads().size(); i++) {
                reads = reads.with(requireNonNull(registers.get(table.reads().get(i))), (Integer)
                        entry.reads().get(i));
            }
            List<Match> matches = List.of(reads);
            for (int i = 0; i < table.match().size(); i++) {
                matches = narrow(matches, table.match().get(i), entry.match().get(i));
            }
            int priority = matches.equals(List.of(reads)) ? 1 : 2;
            matches.forEach(match -> lines.add(flow(table, priority, match, entry.move())));
        }
        contents.miss(table).ifPresent(move -> lines.add(flow(table, 0, Match.ANY, move)));
        return lines.stream();
    }

    private List<Match> narrow(List<Match> matches, Datapath.Key key, Contents.Block block) {
        Header header = Header.of(key.name(), key.place());
        if (block.freeBits() > 0
                && contents.field(key.key()).size().compareTo(BigInteger.ONE.shiftLeft(block.freeBits())) <= 0) {
            return matches;
        }
        return Header.both(matches, header.matching(block));
    }

    private String flow(Stage table, int priority, Match match, Contents.Move move) {
        String head = "table=" + tables.indexOf(table) + ",priority=" + priority
                + (match.terms().isEmpty() ? "" : "," + match) + " actions=";
        if (move instanceof Contents.Jump jump) {
            Match write = Match.of(requireNonNull(registers.get(table.name())), jump.write());
            String metadata = jump.write() == 0
                    ? ""
                    : "write_metadata:" + FlowText.hex(write.value(Slots.METADATA.bits())) + "/"
                            + FlowText.hex(write.mask(Slots.METADATA.bits())) + ",";
            return head + metadata + "goto_table:"
                    + tables.indexOf(contents.pipeline().table(jump.next()));
        }
        return head + Outputs.text(((Contents.Act) move).action(), table.place());
    }
}
