package flowproof.formats.text;

import static flowproof.formats.text.Outcomes.without;

import flowproof.engine.equivalence.Difference;
import flowproof.engine.equivalence.Difference.Output;
import flowproof.engine.equivalence.NamedVerdict;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** What happens to the traffic of one cause, in a line: "tcp to 10.1.0.16 port 6379 from 198.51.100.77: was dropped, now leaves on vm1-6". */
public final class Headline {
    private static final int MOST_NAMED = 3;
    private static final Set<String> TRANSPORTS = Set.of("tcp", "udp", "sctp", "tcp6", "udp6", "sctp6");

    private final Outcomes words;

    private Headline(NamedVerdict comparison) {
        words = new Outcomes(comparison.ports());
    }

    public static String of(NamedVerdict comparison, Difference difference) {
        if (!difference.packet().contains("in_port=")) {
            // Routes have next hops and no ports.
            return traffic(difference.packet()) + ": was "
                    + inOrder(difference.a().outputs()) + ", now "
                    + inOrder(difference.b().outputs());
        }
        return traffic(difference.packet()) + ": "
                + new Headline(comparison)
                        .change(difference.a().outputs(), difference.b().outputs());
    }

    private static String traffic(String packet) {
        Map<String, String> fields = new HashMap<>();
        String protocol = "";
        for (String word : packet.split(",", -1)) {
            String[] sides = word.split("=", 2);
            fields.put(sides[0], sides[sides.length - 1]);
            protocol = sides.length == 1 ? word : protocol;
        }
        if (fields.containsKey("arp_tpa")) {
            String kind = Map.of("1", " request for ", "2", " reply to ").getOrDefault(fields.get("arp_op"), " for ");
            return protocol + kind + fields.get("arp_tpa") + " from " + fields.get("arp_spa");
        }
        return (protocol.isEmpty() ? "Ethernet type " + fields.getOrDefault("dl_type", "unknown") : protocol)
                + first(fields, " to ", "nw_dst", "ipv6_dst", "dl_dst")
                + (TRANSPORTS.contains(protocol) ? first(fields, " port ", "tp_dst", "udp_dst", "sctp_dst") : "")
                + first(fields, " from ", "nw_src", "ipv6_src", "dl_src")
                + first(fields, " in VLAN ", "dl_vlan");
    }

    private static String first(Map<String, String> fields, String before, String... names) {
        return Arrays.stream(names)
                .filter(fields::containsKey)
                .findFirst()
                .map(name -> before + fields.get(name))
                .orElse("");
    }

    private String change(List<Output> a, List<Output> b) {
        List<Output> gone = without(frames(a), b);
        List<Output> come = without(frames(b), a);
        if (frames(a).isEmpty() && frames(b).isEmpty() && isPunted(a) != isPunted(b)) {
            return isPunted(b) ? "was dropped, now goes to the controller" : "went to the controller, now is dropped";
        } else if (frames(a).isEmpty() && frames(b).isEmpty() && (goesOn(a) || goesOn(b))) {
            return "before, " + words.of(a) + "; now, " + words.of(b);
        } else if (gone.isEmpty() && come.isEmpty()) {
            return (frames(a).isEmpty() ? "no frame leaves either way" : "the same frames leave") + ", but "
                    + others(without(a, b), without(b, a));
        } else if (frames(a).isEmpty()) {
            return (isPunted(a) ? "went to the controller" : "was dropped") + ", now leaves " + where(come);
        } else if (frames(b).isEmpty()) {
            return "left " + where(gone) + (isPunted(b) ? ", now goes to the controller" : ", now is dropped");
        } else if (gone.isEmpty() || come.isEmpty()) {
            return gone.isEmpty() ? "now also leaves " + where(come) : "no longer leaves " + where(gone);
        } else if (where(gone).equals(where(come))) {
            return "left " + where(gone) + " " + fields(gone.get(0), come.get(0)) + ", now "
                    + fields(come.get(0), gone.get(0));
        }
        return "left " + where(gone) + ", now leaves " + where(come);
    }

    private String others(List<Output> gone, List<Output> come) {
        if (gone.isEmpty() && come.isEmpty()) {
            return "state or chance tells them apart";
        } else if (gone.isEmpty() || come.isEmpty()) {
            return gone.isEmpty() ? "now also " + brief(come) : "no longer " + brief(gone);
        } else if (gone.get(0).destination().equals(come.get(0).destination())) {
            return words.receiver(gone.get(0)) + " got it " + fields(gone.get(0), come.get(0)) + ", now "
                    + fields(come.get(0), gone.get(0));
        }
        return words.receiver(gone.get(0)).equals(words.receiver(come.get(0)))
                ? "the controller gets other user data"
                : brief(gone) + " is now " + brief(come);
    }

    private String brief(List<Output> copies) {
        return words.receiver(copies.get(0)) + (copies.size() > 1 ? " and " + (copies.size() - 1) + " more" : "");
    }

    private String where(List<Output> frames) {
        List<String> names = frames.stream().map(words::exit).toList();
        return String.join(", ", names.subList(0, Math.min(names.size(), MOST_NAMED)))
                        .replace(", on ", ", ")
                + (names.size() > MOST_NAMED ? " and " + (names.size() - MOST_NAMED) + " more" : "");
    }

    /** The fields in which one copy is unlike another. */
    private static String fields(Output own, Output other) {
        List<String> changes = without(own.changes(), other.changes());
        if (!changes.isEmpty()) {
            return "with " + String.join(",", changes);
        }
        List<String> kept = without(other.changes(), own.changes()).stream()
                .map(change -> change.split("=", 2)[0])
                .toList();
        return kept.isEmpty() ? "as it does" : "with its own " + String.join(", ", kept);
    }

    /** Whether a fragment of a pipeline leaves the packet to other tables. */
    private static boolean goesOn(List<Output> copies) {
        return copies.stream()
                .anyMatch(copy -> copy.destination().startsWith("table ")
                        || copy.destination().startsWith("back to"));
    }

    private static boolean isPunted(List<Output> copies) {
        return copies.stream().anyMatch(copy -> copy.destination().startsWith("controller"));
    }

    private static List<Output> frames(List<Output> copies) {
        return copies.stream().filter(Outcomes::leaves).toList();
    }

    private static String inOrder(List<Output> outputs) {
        return outputs.isEmpty()
                ? "dropped"
                : outputs.stream().map(Output::toString).collect(Collectors.joining("; "));
    }
}
