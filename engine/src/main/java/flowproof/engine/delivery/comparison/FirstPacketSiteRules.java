package flowproof.engine.delivery.comparison;

import flowproof.engine.datalog.Theory;
import flowproof.engine.delivery.traffic.WorkingDiagrams;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.host.Bridge;
import flowproof.engine.host.Host;
import flowproof.engine.host.OutsidePort;
import flowproof.engine.interpreter.ConcreteJudgement;
import flowproof.engine.interpreter.ConcreteRewriting;
import flowproof.engine.interpreter.Effect;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.PortListing;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.pipeline.operation.Destination;
import flowproof.engine.pipeline.setting.Rewriting;
import flowproof.engine.site.Agreements;
import flowproof.engine.site.Exemptions;
import flowproof.engine.site.SiteRules;
import flowproof.engine.site.Switch;
import flowproof.engine.summary.Fate;
import flowproof.engine.symbolic.SymbolicEffect;
import flowproof.engine.symbolic.SymbolicPacket;
import flowproof.engine.symbolic.Word;
import flowproof.engine.symbolic.execution.SymbolicJudgement;
import flowproof.engine.symbolic.execution.SymbolicRewriting;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A site's equivalence rules in a comparison of first packets, where only the frames that leave on ports count. */
final class FirstPacketSiteRules {
    private static final Bits IN_PORT = Slots.IN_PORT.bits();

    private final List<Host> whole;
    private final Agreements agreements;
    private final PortPairing ports;
    private final List<Rewriting> rewritings;
    private final Set<Exemptions.IgnoredTraffic> unusedTraffic;

    FirstPacketSiteRules(Host before, Host after, List<SiteRules> rules, Theory theory) {
        whole = List.of(before, after);
        PortPairing plain = new PortPairing(before, after, Map.of());
        agreements = new Agreements(rules, asSwitch(0, plain), asSwitch(1, plain), theory);
        ports = rules.isEmpty()
                ? plain
                : new PortPairing(
                        withoutIgnoredFlows(before),
                        withoutIgnoredFlows(after),
                        agreements.permutations().getOrDefault(IN_PORT, Map.of()));
        rewritings = List.of(Rewriting.of(agreements, true), Rewriting.of(agreements, false));
        unusedTraffic = new LinkedHashSet<>(agreements.ignoredTraffic());
    }

    /** The hosts without their ignored flows, and their ports as the rules pair them. */
    PortPairing ports() {
        return ports;
    }

    /** The permutations from the first side's values to a side's own, but for those of ports. */
    Map<Bits, Map<BigInteger, BigInteger>> renumbered(int side) {
        Map<Bits, Map<BigInteger, BigInteger>> fields =
                new LinkedHashMap<>(side == 0 ? Map.of() : agreements.permutations());
        fields.remove(IN_PORT);
        return fields;
    }

    /** A match that names the slots of some traffic, and all that the rules read or write. */
    Match mentioning(Match traffic) {
        Set<Slot> slots = new TreeSet<>(rewritings.get(0).slots());
        slots.addAll(rewritings.get(1).slots());
        slots.remove(Slots.ARRIVED_AS);
        renumbered(1).keySet().forEach(bits -> bits.runs().forEach(run -> slots.add(run.slot())));
        return traffic.with(Bits.of(List.copyOf(slots)), 0);
    }

    boolean treatsSidesAlike() {
        return agreements.treatSidesAlike();
    }

    /** A diagram with 0 for the packets that are not compared. */
    int withoutIgnoredTraffic(int diagram, WorkingDiagrams working) {
        Diagrams dd = working.dd();
        int kept = diagram;
        for (Exemptions.IgnoredTraffic traffic : agreements.ignoredTraffic()) {
            int ignored = working.space().set(traffic.packets());
            if (dd.ite(dd.and(ignored, working.arrivals()), diagram, Diagrams.FALSE) != Diagrams.FALSE) {
                unusedTraffic.remove(traffic);
            }
            kept = dd.ite(ignored, Diagrams.FALSE, kept);
        }
        return kept;
    }

    /** The packets of a set for which two outcomes, the first side's and the second's, count as the same. It may leave out a few. */
    int alike(OutcomeTable outcomes, int first, int second, int set, WorkingDiagrams working) {
        int equal = treatsSidesAlike() ? outcomes.alike(first, second, set, working) : Diagrams.FALSE;
        int rest = working.dd().minus(set, equal);
        if (rest == Diagrams.FALSE || !appliesToOutputs()) {
            return equal;
        }
        List<SymbolicJudgement.Sent> outputs = new ArrayList<>();
        for (int side = 0; side < 2; side++) {
            boolean isFirst = side == 0;
            List<SymbolicEffect> parts = outcomes.frames(isFirst ? first : second).stream()
                    .map(frame -> part(frame, working))
                    .toList();
            SymbolicRewriting.of(working.space(), rewritings.get(side), parts, rest)
                    .forEachPart((part, packets) -> outputs.add(new SymbolicJudgement.Sent(isFirst, part, packets)));
        }
        return working.dd()
                .minus(
                        set,
                        SymbolicJudgement.ofArrivals(working.space(), agreements.judge())
                                .on(outputs, rest)
                                .mayFail());
    }

    /** Of two sides' frames, in the form of {@link OutcomeTable#at}, those that make a difference. */
    List<Map<Packet, Integer>> unexcused(Packet arrival, Map<Packet, Integer> before, Map<Packet, Integer> after) {
        if (!appliesToOutputs()) {
            return List.of(before, after);
        }
        List<List<Effect>> sides = List.of(
                ConcreteRewriting.of(rewritings.get(0), arrival, effects(before)),
                ConcreteRewriting.of(rewritings.get(1), arrival, effects(after)));
        List<Effect> unmatched = ConcreteJudgement.unmatched(agreements.judge(), arrival, sides.get(0), sides.get(1));
        return sides.stream()
                .map(side -> side.stream()
                        .filter(unmatched::contains)
                        .collect(Collectors.toMap(
                                effect -> effect.cargo()
                                        .with(IN_PORT, effect.values().get(0)),
                                effect -> 1,
                                Integer::sum)))
                .toList();
    }

    List<String> assumptions() {
        return agreements.assumptions();
    }

    List<String> warnings(boolean isSettled) {
        List<List<Ruleset>> rulesets = whole.stream()
                .map(host -> host.bridges().stream().map(Bridge::ruleset).toList())
                .toList();
        return Stream.concat(
                        agreements.warnings(rulesets.get(0), rulesets.get(1), isSettled).stream(),
                        unusedTraffic.stream()
                                .filter(unused -> isSettled)
                                .map(Exemptions.IgnoredTraffic::unusedWarning))
                .toList();
    }

    private boolean appliesToOutputs() {
        return rewritings.stream().anyMatch(rewriting -> !rewriting.rewriters().isEmpty())
                || agreements.judge().mayExcuse();
    }

    private static SymbolicEffect part(Fate.Delivery frame, WorkingDiagrams working) {
        SymbolicPacket store = working.space().arriving().with(Slots.IN_PORT, working.copy(frame.port()));
        int place = 0;
        for (Slot slot : working.space().layout().slots()) {
            if (Destination.Cargo.FRAME.includes(slot)) {
                Word own = frame.frame().get(place++);
                store = store.with(
                        slot, OutcomeTable.counts(slot) ? working.copy(own) : Word.of(BigInteger.ZERO, slot.width()));
            }
        }
        return new SymbolicEffect(Destination.PORT, store.read(List.of(IN_PORT)), store.cargo(Destination.Cargo.FRAME));
    }

    private static List<Effect> effects(Map<Packet, Integer> frames) {
        List<Effect> effects = new ArrayList<>();
        frames.forEach((frame, copies) -> effects.addAll(Collections.nCopies(
                copies,
                new Effect(Destination.PORT, List.of(frame.get(Slots.IN_PORT)), frame.with(Slots.IN_PORT, 0)))));
        return effects;
    }

    /** With the ports that the host itself lists or names, under their common numbers. */
    private Switch asSwitch(int side, PortPairing pairing) {
        Host host = whole.get(side);
        SortedMap<Long, String> names = new TreeMap<>();
        for (OutsidePort port : pairing.ports()) {
            host.port(pairing.own(side, port))
                    .filter(unused -> pairing.has(side, port))
                    .ifPresent(own ->
                            names.put(port.number(), own.name().equals(Ports.name(own.own())) ? "" : own.name()));
        }
        return new Switch(
                side == 0 ? "a" : "b",
                new Ruleset(host.name(), List.of(), Map.of(), 0, Set.of(), PortListing.NONE),
                names);
    }

    private Host withoutIgnoredFlows(Host host) {
        return new Host(
                host.name(),
                host.bridges().stream()
                        .map(bridge -> bridge.with(agreements.withoutIgnoredFlows(bridge.ruleset())))
                        .toList());
    }
}
