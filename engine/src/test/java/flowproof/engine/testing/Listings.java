package flowproof.engine.testing;

import flowproof.engine.openflow.PortListing;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** Port listings for rulesets that are written in a test. */
public final class Listings {
    private Listings() {}

    /** Each port is written as {@code ovs-ofctl show} does, such as {@code 1(up)}. */
    public static PortListing listing(String... ports) {
        SortedMap<Long, String> names = new TreeMap<>();
        for (String port : ports) {
            String[] parts = port.split("[()]");
            names.put(Long.valueOf(parts[0]), parts[1]);
        }
        return new PortListing(names, Set.of());
    }
}
