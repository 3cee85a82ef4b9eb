package flowproof.engine.program.frontend;

import java.util.Optional;

/**
 * A file that a program names as a map.
 *
 * @param value for a routing table, which part of a next hop the map gives
 * @param table for a routing table, which of its tables or VRFs
 */
public record MapFile(String name, Optional<String> value, Optional<String> table) {}
