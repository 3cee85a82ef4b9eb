package flowproof.formats.openflow;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Action.Reach;
import flowproof.formats.source.Misread;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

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
        String text = token.text().replace(" ", "").replace("slaves:", "members:");
        if (!WITH_RESULT.contains(token.lowerName())) {
            return Optional.of(new Action.Opaque(
                    text, reach, fields.stream().map(Values::subfield).toList(), Optional.empty()));
        }
        if (fields.isEmpty()) {
            throw new Misread(token.name() + " needs a field for its result");
        }
        return Optional.of(new Action.Opaque(
                text, reach, List.of(), Optional.of(Writes.plain(fields.get(fields.size() - 1), true))));
    }
}
