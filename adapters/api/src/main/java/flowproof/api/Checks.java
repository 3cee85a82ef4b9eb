package flowproof.api;

import flowproof.engine.host.Host;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.field.PortNames;
import flowproof.engine.openflow.syntax.MatchParser;
import flowproof.engine.text.BadInput;
import flowproof.formats.openflow.RulesetBuilder;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Checks the options that several questions have. */
final class Checks {
    private Checks() {}

    static int positive(int number, String option) {
        if (number < 1) {
            throw new BadInput(option, "must be at least 1");
        }
        return number;
    }

    /** A match on packets as they come in. One on a register would make the question empty, and its answer a false comfort. */
    static Match arriving(MatchParser parser, String text) {
        return match(parser, text, slot -> slot.role().isInput(), "is zero in every arriving packet");
    }

    static Match match(MatchParser parser, String text, Predicate<Slot> isAllowed, String otherwise) {
        Match match = parser.match(text, "--match");
        for (Match.Term term : match.terms()) {
            if (!isAllowed.test(term.slot())) {
                throw new BadInput("--match", term.slot() + " " + otherwise);
            }
        }
        return match;
    }

    /** A parser that knows a host's ports by their names. */
    static MatchParser parser(Host host, PortNames unlisted, Consumer<String> warnings) {
        RulesetBuilder reader = new RulesetBuilder(unlisted, warnings);
        host.ports().forEach(port -> reader.listPort(port.name(), port.number()));
        return reader.matches();
    }
}
