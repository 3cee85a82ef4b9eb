package flowproof.engine.pipeline.lowering;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Field;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.operation.ConntrackModel;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The rare features that a ruleset uses. Their bookkeeping is left out of all others.
 *
 * @param nat whether frames can differ from what rules see
 * @param rawVlanWrites whether a write can remove a VLAN tag, or fill in one that is not there
 * @param originalTuple whether anything reads the addresses and ports of a connection's first packet
 * @param natFlags whether a rule matches on the snat or dnat flag
 * @param recirculation whether anything reads recirc_id or dp_hash
 * @param tunnelOptions those that are read or written
 */
public record UsedFeatures(
        boolean nat,
        boolean rawVlanWrites,
        boolean actsetOutput,
        boolean originalTuple,
        boolean natFlags,
        boolean recirculation,
        boolean actionSets,
        Set<Slot> tunnelOptions) {
    public static UsedFeatures of(Ruleset ruleset) {
        Set<Slot> written = new HashSet<>();
        Set<Slot> read = new HashSet<>();
        List<Action.Nat> nats = new ArrayList<>();
        List<Action> sets = new ArrayList<>();
        ruleset.visitActions(action -> {
            if (action instanceof Action.WriteActions) {
                sets.add(action);
            } else if (action instanceof Action.Conntrack ct) {
                ct.nat().ifPresent(nats::add);
                ct.zone().field().ifPresent(zone -> add(read, zone.field()));
            } else if (action instanceof Action.Opaque opaque) {
                opaque.reads().forEach(part -> add(read, part.field()));
            } else if (action instanceof Action.SetField set) {
                add(written, set.field());
            } else if (action instanceof Action.Move move) {
                add(read, move.from().field());
                add(written, move.to().field());
            } else if (action instanceof Action.StackPush push) {
                add(read, push.from().field());
            } else if (action instanceof Action.OutputField output) {
                add(read, output.port().field());
            } else if (action instanceof Action.Resubmit resubmit && resubmit.asOriginal()) {
                read.add(Slots.CT_PROTO);
            } else if (action instanceof Action.StackPop pop) {
                add(written, pop.to().field());
            } else if (action instanceof Action.Learn learn) {
                for (Action.LearnPart part : learn.parts()) {
                    part.target()
                            .ifPresent(target ->
                                    add(part.kind() == Action.LearnKind.MATCH ? read : written, target.field()));
                    part.source().field().ifPresent(source -> add(read, source.field()));
                }
            }
        });
        ruleset.groups().values().forEach(group -> group.hashed().terms().forEach(term -> read.add(term.slot())));
        boolean natFlags = read.contains(Slots.CT_STATE);
        BitSet matched = new BitSet();
        for (Flow flow : ruleset.flows()) {
            for (Match.Term term : flow.match().terms()) {
                matched.set(term.slot().id());
                natFlags |=
                        term.slot().equals(Slots.CT_STATE) && term.mask().bitLength() > ConntrackModel.FLAGS.width();
            }
        }
        matched.stream().forEach(id -> read.add(Slots.all().get(id)));
        boolean originalTuple = read.contains(Slots.CT_PROTO)
                || Slots.ENDPOINTS.stream().anyMatch(endpoint -> read.contains(endpoint.original()));
        return new UsedFeatures(
                !nats.isEmpty(),
                written.contains(Slots.VLAN_TCI),
                read.contains(Slots.ACTSET_OUTPUT),
                originalTuple,
                natFlags,
                read.contains(Slots.RECIRC_ID) || read.contains(Slots.DP_HASH),
                !sets.isEmpty(),
                Slots.TUNNEL_OPTIONS.stream()
                        .filter(option -> read.contains(option) || written.contains(option))
                        .collect(Collectors.toSet()));
    }

    private static void add(Set<Slot> slots, Field field) {
        for (Bits.Run run : field.bits().runs()) {
            slots.add(run.slot());
        }
    }
}
