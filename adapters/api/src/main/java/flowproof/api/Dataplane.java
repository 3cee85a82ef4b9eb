package flowproof.api;

import flowproof.engine.fib.Fib;
import flowproof.engine.host.Bridge;
import flowproof.engine.host.Host;
import flowproof.engine.host.OutsidePort;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.field.PortNames;
import flowproof.engine.text.BadInput;
import flowproof.formats.Forwarding;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What forwards packets: the flows of one switch, the bridges of a host with their ports, or routing tables. Immutable. */
public final class Dataplane {
    private final String name;
    private final Settings settings;
    private final Optional<Forwarding> single;
    private final Optional<Host> whole;

    /** With the settings of its ports, if it is one bridge of a host. */
    private final Optional<Bridge> bridge;

    private Dataplane(
            String name,
            Settings settings,
            Optional<Forwarding> single,
            Optional<Host> whole,
            Optional<Bridge> bridge) {
        this.bridge = bridge;
        this.name = name;
        this.settings = settings;
        this.single = single;
        this.whole = whole;
    }

    static Dataplane of(String name, Forwarding forwarding, Settings settings) {
        return new Dataplane(name, settings, Optional.of(forwarding), Optional.empty(), Optional.empty());
    }

    static Dataplane of(String name, Host host, Settings settings) {
        return new Dataplane(
                name,
                settings,
                Optional.empty(),
                Optional.of(host),
                Optional.of(host.bridges().get(0)).filter(first -> host.isLone()));
    }

    static Dataplane of(Ruleset ruleset, Settings settings) {
        return of(ruleset.name(), Forwarding.Flows.of(ruleset, settings.portNames), settings);
    }

    /** As reports call it: where it was read, or the name that it was given. */
    public String name() {
        return name;
    }

    /** The one that has read or built it, with its settings. */
    public Flowproof flowproof() {
        return new Flowproof(settings);
    }

    /** Whether it is routing tables, which have neither ports nor flows. */
    public boolean isRoutes() {
        return routes().isPresent();
    }

    /** The ports at which packets come and go, each by its name or else its number. Without a listing, those that the flows name. */
    public List<String> ports() {
        return host().ports().stream().map(OutsidePort::name).toList();
    }

    /** The flows and groups of each bridge, by its name. */
    public Map<String, Ruleset> bridges() {
        Map<String, Ruleset> bridges = new LinkedHashMap<>();
        host().bridges().forEach(bridge -> bridges.put(bridge.name(), bridge.ruleset()));
        return Collections.unmodifiableMap(bridges);
    }

    /** One bridge of a host, as a switch by itself. Its patch ports are then ports like any other. */
    public Dataplane bridge(String wanted) {
        Bridge chosen = whole.orElseThrow(() -> new BadInput(name, "is no host, and so has no bridge " + wanted))
                .bridge(wanted);
        return new Dataplane(
                name,
                settings,
                Optional.of(Forwarding.Flows.of(chosen.ruleset(), portNames())),
                Optional.empty(),
                Optional.of(chosen));
    }

    /** The same as {@link #name}. */
    @Override
    public String toString() {
        return name;
    }

    PortNames portNames() {
        return settings.portNames;
    }

    Optional<Fib> routes() {
        return single.filter(Forwarding.Routes.class::isInstance).map(routes -> ((Forwarding.Routes) routes).fib());
    }

    Optional<Bridge> asBridge() {
        return bridge;
    }

    /** The host, unless it was read as one switch. */
    Optional<Host> whole() {
        return whole;
    }

    /** A switch is a host of one bridge. */
    Host host() {
        return whole.orElseGet(() -> Host.of(flows().ruleset(), portNames()::name));
    }

    /** Throws {@link BadInput} unless it is one switch. */
    Forwarding.Flows flows() {
        if (whole.isPresent()) {
            if (!whole.get().isLone()) {
                throw new BadInput(
                        name,
                        "is a host, and one ruleset is needed here; choose with --bridge among "
                                + whole.get().bridgeNames());
            }
            return Forwarding.Flows.of(whole.get().bridges().get(0).ruleset(), portNames());
        } else if (single.orElseThrow() instanceof Forwarding.Flows flows) {
            return flows;
        }
        throw new BadInput(name, "holds routes, and this command needs OpenFlow rules");
    }

    /** Ports that have only names are numbered in the order in which one {@link Flowproof} meets them, so another's numbers mean nothing. */
    void checkNumberedLike(Dataplane other) {
        if (portNames() != other.portNames() && (hasUnlistedPorts() || other.hasUnlistedPorts())) {
            throw new BadInput(
                    hasUnlistedPorts() ? name : other.name,
                    "gives ports by name, so read both sides with the same Flowproof");
        }
    }

    private boolean hasUnlistedPorts() {
        return single.filter(each ->
                        each instanceof Forwarding.Flows flows && flows.reader().hasUnlistedPorts())
                .isPresent();
    }
}
