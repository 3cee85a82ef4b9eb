package flowproof.engine.host;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Group;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.Ports;
import java.util.HashSet;
import java.util.Set;
import java.util.TreeSet;

/** Finds the ports that a ruleset speaks of. */
final class NamedPorts {
    private static final Bits IN_PORT = Slots.IN_PORT.bits();

    private NamedPorts() {}

    /** Those that it matches, outputs to or watches, or loads into a field that it outputs to. */
    static Set<Long> in(Ruleset ruleset) {
        Set<Long> ports = new TreeSet<>();
        for (Flow flow : ruleset.flows()) {
            if (flow.match().constrains(Slots.IN_PORT)) {
                ports.add(flow.match().value(IN_PORT).longValue());
            }
        }
        for (Group group : ruleset.groups().values()) {
            group.buckets().forEach(bucket -> bucket.watchPort().ifPresent(ports::add));
        }
        Set<Bits> outputFields = new HashSet<>();
        Set<Action.SetField> loads = new HashSet<>();
        ruleset.visitActions(action -> {
            if (action instanceof Action.Output output) {
                ports.add(output.port());
            } else if (action instanceof Action.Enqueue enqueue) {
                ports.add(enqueue.port());
            } else if (action instanceof Action.OutputField output) {
                outputFields.add(output.port().bits());
            } else if (action instanceof Action.SetField set) {
                loads.add(set);
            }
        });
        for (Bits field : outputFields) {
            for (Action.SetField set : loads) {
                Match loaded = Match.ANY.with(set.field().bits(), set.value(), set.mask());
                if (loaded.mask(field).testBit(0) && loaded.value(field).bitLength() <= Short.SIZE) {
                    ports.add(loaded.value(field).longValue());
                }
            }
        }
        ports.removeIf(port -> !Ports.isOrdinary(port) && port != Ports.LOCAL);
        return ports;
    }
}
