package flowproof.engine.lint;

import flowproof.engine.openflow.Origin;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * One fault of a flow.
 *
 * @param kind as {@code rules/lint.dl} names it
 * @param related the other flows that the reason names
 * @param packet a packet that shows it, in flow syntax
 */
public record Finding(
        Origin origin, String kind, Severity severity, String reason, List<Origin> related, Optional<String> packet) {
    /** In rising order. */
    public enum Severity {
        INFO,
        WARNING,
        ERROR;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
