package flowproof.engine.tracetree;

import flowproof.engine.openflow.Ports;
import flowproof.engine.program.Place;
import flowproof.engine.program.RouteValues;
import java.math.BigInteger;
import java.util.OptionalInt;

/** The actions of programs that OpenFlow can express. */
public final class Outputs {
    private Outputs() {}

    /** The port, or 0 to drop; nothing for any other action. */
    public static OptionalInt port(Object action) {
        if (action instanceof RouteValues.Forward forward
                && forward.port() instanceof BigInteger port
                && port.signum() > 0
                && port.compareTo(BigInteger.valueOf(Ports.MAX)) < 0) {
            return OptionalInt.of(port.intValue());
        }
        return action == RouteValues.Special.DROP ? OptionalInt.of(0) : OptionalInt.empty();
    }

    /** Throws {@link BadInput}, at the place, for an action that has no port. */
    public static int port(Object action, Place place) {
        return port(action)
                .orElseThrow(() -> place.fault(RouteValues.show(action)
                        + " is no action of OpenFlow, which can drop, or output to a port from 1 to "
                        + (Ports.MAX - 1)));
    }

    public static String text(Object action, Place place) {
        return text(port(action, place));
    }

    static String text(int port) {
        return port == 0 ? "drop" : "output:" + port;
    }
}
