package flowproof.engine.product.state;

import static java.util.Objects.requireNonNull;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.openflow.FlowText;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.Addresses;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.symbolic.ExamplePicker;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.WellFormedPackets;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * The packets that can arrive, in tiers from the most ordinary to all. A search tries the tiers in order, so that its
 * witness is plain.
 */
public final class InitialStates {

    private final int all;
    private final int plain;
    private final List<Tier> tiers = new ArrayList<>();
    private final ExamplePicker examples;

    /**
     * Some arriving packets, and a kind that they are assumed to keep along their path, which keeps the pre-images
     * small.
     */
    public record Tier(int arriving, int kind) {}

    public InitialStates(Space space, List<Pipeline> pipelines, Match scope) {
        Diagrams dd = space.dd();
        all = dd.and(WellFormedPackets.of(space, pipelines), space.set(scope));
        examples = new ExamplePicker(
                space, pipelines.stream().map(Pipeline::ruleset).toList());

        Set<Long> listed = pipelines.get(0).ruleset().ports().names().keySet();
        int ports = listed.isEmpty()
                ? Diagrams.TRUE
                : dd.or(listed.stream()
                        .mapToInt(port -> space.set(Slots.IN_PORT.bits(), port))
                        .toArray());
        plain = dd.and(dd.and(all, examples.plain()), dd.and(ports, space.set(Slots.IP_FRAG.bits(), 0)));

        int unicast = space.set(Match.of(Slots.ETH_DST.bits(Addresses.MULTICAST_BIT, 1), 0)
                .with(Slots.ETH_SRC.bits(Addresses.MULTICAST_BIT, 1), 0));
        int ordinary = dd.minus(plain, space.below(Slots.IP_TTL.bits(), 2));
        for (Slot address : List.of(Slots.IPV4_SRC, Slots.IPV4_DST)) {
            ordinary = dd.and(ordinary, space.below(address.bits(), ExamplePicker.FIRST_MULTICAST));
        }
        for (String protocol : List.of("tcp", "udp", "icmp", "tcp6", "udp6")) {
            int kind = dd.and(
                    unicast,
                    space.set(requireNonNull(FlowText.PROTOCOLS.get(protocol)).with(Slots.IP_FRAG.bits(), 0)));
            tiers.add(new Tier(dd.and(ordinary, kind), kind));
        }
        tiers.add(new Tier(plain, Diagrams.TRUE));
        tiers.add(new Tier(all, Diagrams.TRUE));
    }

    /** Whole frames on the ports that there are. */
    public int plain() {
        return plain;
    }

    public int all() {
        return all;
    }

    /** The last has every packet. */
    public List<Tier> tiers() {
        return tiers;
    }

    public ExamplePicker examples() {
        return examples;
    }
}
