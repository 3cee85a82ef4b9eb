package flowproof.engine.host;

import flowproof.engine.openflow.Ruleset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;

/**
 * One switch of a host.
 *
 * @param ports by rising number
 * @param isListed whether it has no other ports
 * @param datapath its datapath's type; a patch port cannot join two types
 * @param forwardsBpdus whether NORMAL passes frames to the reserved multicast addresses
 */
public record Bridge(
        String name, Ruleset ruleset, List<Port> ports, boolean isListed, String datapath, boolean forwardsBpdus) {
    public static final String USUAL_DATAPATH = "system";

    public Bridge {
        ports = ports.stream().sorted(Comparator.comparingLong(Port::number)).toList();
    }

    /** With the ports of the ruleset's listing, or for want of one with those that its rules name. */
    static Bridge of(Ruleset ruleset, LongFunction<String> names) {
        List<Port> ports = new ArrayList<>();
        ruleset.ports().names().forEach((number, name) -> ports.add(Port.bare(number, name)));
        Bridge bridge = new Bridge(ruleset.name(), ruleset, ports, !ports.isEmpty(), USUAL_DATAPATH, false);
        return bridge.isListed ? bridge : bridge.including(NamedPorts.in(ruleset), names);
    }

    Bridge including(Collection<Long> numbers, LongFunction<String> names) {
        Map<Long, Port> all = new HashMap<>();
        ports.forEach(port -> all.put(port.number(), port));
        numbers.forEach(number -> all.putIfAbsent(number, Port.bare(number, names.apply(number))));
        return new Bridge(name, ruleset, List.copyOf(all.values()), isListed, datapath, forwardsBpdus);
    }

    public Bridge with(Ruleset other) {
        return new Bridge(name, other, ports, isListed, datapath, forwardsBpdus);
    }
}
