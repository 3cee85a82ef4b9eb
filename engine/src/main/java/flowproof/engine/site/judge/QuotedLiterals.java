package flowproof.engine.site.judge;

import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.openflow.syntax.MatchParser;
import flowproof.engine.site.analysis.SiteProgram;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Diagnostic;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.Predicate;

/** Reads the ports and matches that a site's Datalog quotes, for one pair of switches. A fault names where the text stands. */
public final class QuotedLiterals {
    private final SiteProgram program;
    private final MatchParser parser;
    private final String files;
    private final Map<String, Long> ports = new HashMap<>();
    private final Map<String, Match> matches = new HashMap<>();
    private final Set<Long> named;

    /** The named ports are all that either switch lists or uses. */
    public QuotedLiterals(
            SiteProgram program,
            MatchParser parser,
            List<SortedMap<Long, String>> listings,
            Set<Long> named,
            String files) {
        this.program = program;
        this.parser = parser;
        this.files = files;
        this.named = named;
        for (SortedMap<Long, String> listing : listings) {
            listing.forEach((number, name) -> {
                if (!name.matches("\\d+")) {
                    ports.putIfAbsent(name, number);
                }
            });
        }
    }

    /** By its name in a listing, or else as a flow would give it. */
    public long port(String text) {
        return ports.computeIfAbsent(text, unused -> {
            try {
                return parser.value("in_port", text).longValue();
            } catch (BadInput bad) {
                throw fault(text, "\"" + text + "\" is no port of these switches");
            }
        });
    }

    /** Whether a port is reserved, or is listed or used by either switch. */
    public boolean exists(long port) {
        return !Ports.isOrdinary(port) || named.contains(port);
    }

    public Match arriving(String text) {
        return match(text, Slot.Role::isInput, " is zero in every arriving packet");
    }

    Match leaving(String text) {
        return match(text, Slot.Role::isOutput, " is no field of a packet that leaves a switch");
    }

    BadInput fault(String text, String message) {
        return new BadInput(List.of(
                program.constant(text).map(token -> token.fault(message)).orElse(Diagnostic.of(files, message))));
    }

    /** Where a text is written, or else the files. */
    public String place(String text) {
        return program.constant(text)
                .map(token -> token.file() + ":" + token.line())
                .orElse(files);
    }

    private Match match(String text, Predicate<Slot.Role> isAllowed, String otherwise) {
        Match match = matches.computeIfAbsent(text, unused -> {
            try {
                return parser.match(text, place(text));
            } catch (BadInput bad) {
                throw fault(text, "in \"" + text + "\", " + bad.faults().get(0).message());
            }
        });
        for (Match.Term term : match.terms()) {
            if (!isAllowed.test(term.slot().role())) {
                throw fault(text, term.slot() + otherwise);
            }
        }
        return match;
    }
}
