package flowproof.audit.job;

import java.util.List;
import java.util.Map;

/**
 * A change since the last audit in who can reach whom. Its components are keys of the JSON report.
 *
 * @param kind "newly delivered", "no longer delivered" or "delivered otherwise"
 * @param pairs the receivers of each sender
 */
public record ReachChange(
        String kind, String text, Map<String, List<String>> pairs, List<String> services, String packet) {}
