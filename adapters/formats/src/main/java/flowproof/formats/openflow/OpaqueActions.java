package flowproof.formats.openflow;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Action.Reach;
import flowproof.engine.openflow.Subfield;
import flowproof.formats.source.Misread;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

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
    private static final Set<String> DEFAULTS = Set.of("obs_domain_id=0", "obs_point_id=0");
    private static final Pattern WORD = Pattern.compile("[A-Za-z]\\w*(\\[[\\d.]*])?");

    private OpaqueActions() {}

    static Optional<Action> of(Token token) {
        Reach reach = KNOWN.get(token.lowerName());
        if (reach == null) {
            return Optional.empty();
        }
        List<String> fields = WORD.matcher(token.value())
                .results()
                .map(word -> word.group())
                .filter(Values::isSubfield)
                .toList();
        String text = canonical(token);
        if (!WITH_RESULT.contains(token.lowerName())) {
            return Optional.of(new Action.Opaque(
                    text, reach, fields.stream().map(Values::subfield).toList(), Optional.empty()));
        }
        if (fields.isEmpty() || !text.contains(fields.get(fields.size() - 1))) {
            throw new Misread(token.name() + " needs a field for its result");
        }
        String spelt = fields.get(fields.size() - 1);
        Subfield result = Writes.plain(spelt, true);
        int at = text.lastIndexOf(spelt);
        String whole = text.substring(0, at) + result + text.substring(at + spelt.length());
        return Optional.of(new Action.Opaque(whole, reach, List.of(), Optional.of(result)));
    }

    /** An action whose arguments all have names, in one order. */
    static String sorted(Token token) {
        return token.arguments().stream()
                .map(Token::text)
                .filter(argument -> !DEFAULTS.contains(argument))
                .sorted()
                .collect(Collectors.joining(",", token.lowerName() + "(", ")"));
    }

    /** An opaque action equals only the same text, so a file and its dump must come to one spelling. */
    private static String canonical(Token token) {
        if (token.lowerName().equals("sample") || token.lowerName().equals("fin_timeout")) {
            return sorted(token);
        }
        return (token.lowerName() + token.text().substring(token.name().length()))
                .replace(" ", "")
                .replace("slaves:", "members:")
                .replaceAll("members:\\[([^]]*)]", "members:$1")
                .replaceAll("\\(\\)$", "");
    }
}
