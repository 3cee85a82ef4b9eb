package flowproof.kb.model;

import flowproof.engine.host.Host;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Origin;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/** A switch or a host of the knowledge base, read again from what is stored of it. */
public interface SwitchModel {
    /** A switch is a host of one bridge. */
    Host host();

    /** False for a switch that had to be put together from its facts. */
    boolean hasCookies();

    /** The arriving packets of a match, with the host's numbers for ports. Throws {@link BadInput} for a text that is none. */
    List<Match> traffic(String text);

    /** Likewise, as one bridge's flows would have it. */
    List<Match> matches(int bridge, String text);

    /** Puts the names of ports in the place of made-up numbers. */
    String named(String text);

    /** Throws {@link BadInput} if the one has only names for ports that the other numbers. */
    void checkComparable(SwitchModel other);

    /** The flows of all bridges, in the order of their numbers. */
    default List<Flow> flows() {
        return host().bridges().stream()
                .flatMap(bridge -> bridge.ruleset().flows().stream())
                .toList();
    }

    /** Gets a flow with its number, and a match as the flow's bridge reads it. */
    interface Visitor {
        void visit(int number, Flow flow, List<Match> anyOf);
    }

    default void forEachFlow(String match, Visitor visitor) {
        int number = 0;
        for (int bridge = 0; bridge < host().bridges().size(); bridge++) {
            List<Match> anyOf = matches(bridge, match);
            for (Flow flow : host().bridges().get(bridge).ruleset().flows()) {
                visitor.visit(++number, flow, anyOf);
            }
        }
    }

    /** The number of each flow, by its origin. */
    default Map<Origin, Integer> numbers() {
        Map<Origin, Integer> numbers = new IdentityHashMap<>();
        flows().forEach(flow -> numbers.put(flow.origin(), numbers.size() + 1));
        return numbers;
    }
}
