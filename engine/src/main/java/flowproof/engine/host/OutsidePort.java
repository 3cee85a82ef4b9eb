package flowproof.engine.host;

/**
 * A port at which packets come to a host and leave it: any but a patch port.
 *
 * @param number its number in the host's pipeline
 * @param name its number as text, if it has no name
 * @param own the number that its bridge's rules use
 */
public record OutsidePort(long number, String name, String bridge, long own, boolean isTunnel) {
    @Override
    public String toString() {
        return name;
    }
}
