package flowproof.engine.openflow.syntax;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Action.Reach;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Subfield;
import flowproof.engine.openflow.field.FieldValues;
import flowproof.engine.openflow.field.FieldWrites;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.text.Literals;
import flowproof.engine.text.Misread;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The actions of Open vSwitch that have no model, and the little that is known of each. */
final class OpaqueActions {
    private static final Map<String, Reach> KNOWN = Map.ofEntries(
            Map.entry("sample", Reach.OBSERVES),
            Map.entry("fin_timeout", Reach.OBSERVES),
            Map.entry("debug_slow", Reach.OBSERVES),
            Map.entry("debug_recirc", Reach.OBSERVES),
            Map.entry("multipath", Reach.OBSERVES),
            Map.entry("bundle_load", Reach.OBSERVES),
            Map.entry("check_pkt_larger", Reach.OBSERVES),
            Map.entry("bundle", Reach.FORWARDS),
            Map.entry("encap", Reach.ANYTHING),
            Map.entry("decap", Reach.ANYTHING),
            Map.entry("dec_nsh_ttl", Reach.ANYTHING),
            Map.entry("delete_field", Reach.ANYTHING));

    private static final Set<String> WITH_RESULT = Set.of("multipath", "bundle_load", "check_pkt_larger");
    private static final Set<String> DEFAULTS = Set.of(
            "collector_set_id=0",
            "obs_domain_id=0",
            "obs_point_id=0",
            "idle_timeout=0",
            "hard_timeout=0",
            "sampling_port=none");
    private static final Pattern ATOM = Pattern.compile("\"[^\"]*\"|\\w+(\\[[\\d.]*])?");
    private static final Set<String> KEYWORDS = Set.of(
            "eth_src",
            "symmetric_l4",
            "symmetric_l3l4",
            "symmetric_l3",
            "udp",
            "nw_src",
            "nw_dst",
            "modulo_n",
            "hash_threshold",
            "hrw",
            "iter_hash",
            "active_backup",
            "ofport",
            "none",
            "local");
    private static final int LINKS_ARGUMENT = 3;
    private static final Pattern WORD = Pattern.compile("[A-Za-z]\\w*(\\[[\\d.]*])?");

    private OpaqueActions() {}

    static Optional<Action> of(FlowToken token) {
        Reach reach = KNOWN.get(token.lowerName());
        if (reach == null) {
            return Optional.empty();
        }
        List<String> fields = WORD.matcher(token.value())
                .results()
                .map(word -> word.group())
                .filter(FieldValues::isSubfield)
                .toList();
        String text = canonical(token);
        if (!WITH_RESULT.contains(token.lowerName())) {
            return Optional.of(new Action.Opaque(
                    text, reach, fields.stream().map(FieldValues::subfield).toList()));
        }
        String given = fields.isEmpty() ? "" : fields.get(fields.size() - 1);
        String spelt = respelt(given);
        int at = text.lastIndexOf(spelt);
        if (given.isEmpty() || at < 0) {
            throw new Misread(token.name() + " needs a field for its result");
        }
        Subfield result = FieldWrites.plain(given, true);
        String whole = text.substring(0, at) + result + text.substring(at + spelt.length());
        return Optional.of(
                new Action.Opaque(whole, reach, List.of(), Optional.of(result), results(token, result.bits())));
    }

    /** Such a result is often used as a port. If it could be TABLE, the whole pipeline would have to be run again. */
    private static List<Match> results(FlowToken token, Bits result) {
        if (token.lowerName().equals("bundle_load") && result.width() >= Short.SIZE) {
            List<Match> ports = new ArrayList<>(List.of(Match.of(result, Ports.LOCAL), Match.of(result, Ports.ANY)));
            IntStream.range(Byte.SIZE, Short.SIZE).forEach(bit -> ports.add(Match.of(result.sub(bit, 1), 0)));
            return ports;
        }
        if (token.lowerName().equals("multipath") && token.arguments().size() > LINKS_ARGUMENT) {
            int needed = Literals.number(token.arguments().get(LINKS_ARGUMENT).text(), Integer.SIZE)
                    .bitLength();
            return needed < result.width()
                    ? List.of(Match.of(result.sub(needed, result.width() - needed), 0))
                    : List.of();
        }
        return List.of();
    }

    /** An action whose arguments all have names, in one order. */
    static String sorted(FlowToken token) {
        return token.arguments().stream()
                .map(argument -> respelt(argument.text()))
                .filter(argument -> !DEFAULTS.contains(argument))
                .sorted()
                .collect(Collectors.joining(",", token.lowerName() + "(", ")"));
    }

    /** An opaque action equals only the same text, so a file and its dump must come to one spelling. */
    private static String canonical(FlowToken token) {
        if (token.lowerName().equals("sample") || token.lowerName().equals("fin_timeout")) {
            return sorted(token);
        }
        return respelt(token.text())
                .replace("slaves:", "members:")
                .replaceAll("members:\\[([^]]*)]", "members:$1")
                .replaceAll("\\(\\)$", "");
    }

    /** Numbers in decimal, runs of bits under one name, and keywords in lower case. Any other word may be a port's name. */
    private static String respelt(String text) {
        return ATOM.matcher(text.replace(" ", "")).replaceAll(atom -> {
            String word = atom.group();
            if (word.matches("0[xX]\\p{XDigit}+")) {
                return new BigInteger(word.substring(2), 16).toString();
            } else if (word.endsWith("]") && FieldValues.isSubfield(word)) {
                return FieldValues.subfield(word).toString();
            }
            boolean isKeyword = !word.startsWith("\"")
                    && (KNOWN.containsKey(word.toLowerCase(Locale.ROOT))
                            || KEYWORDS.contains(word.toLowerCase(Locale.ROOT)));
            return Matcher.quoteReplacement(isKeyword ? word.toLowerCase(Locale.ROOT) : word);
        });
    }
}
