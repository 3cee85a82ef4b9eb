package flowproof.engine.openflow.syntax;

import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Prerequisite;
import flowproof.engine.openflow.field.MatchBuilder;
import flowproof.engine.openflow.field.SwitchNames;
import flowproof.engine.text.Literals;
import flowproof.engine.text.Misread;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Memoises the words of matches, of which a large dump has few, and joins them into a flow's table, priority and match. It
 * takes only the plain case in which each word means what it does alone, and leaves any other line, and every fault, to
 * {@link FlowParser}.
 */
final class MatchCache {
    private static final String[] COUNTERS = FlowParser.COUNTERS.toArray(String[]::new);

    private final SwitchNames names;
    private final Map<String, Optional<Word>> words = new HashMap<>();

    /** A table, a priority, or some terms of a match. A number that it does not give is -1. */
    private record Word(
            int table,
            int priority,
            List<Match.Term> terms,
            Prerequisite needed,
            Optional<Prerequisite> renamingProtocol) {}

    MatchCache(SwitchNames names) {
        this.names = names;
    }

    Optional<FlowParser.Head> join(String head) {
        List<Word> found = new ArrayList<>();
        for (int start = 0, end; start < head.length(); start = end + 1) {
            end = head.indexOf(',', start);
            end = end < 0 ? head.length() : end;
            int from = head.charAt(start) == ' ' ? start + 1 : start;
            int to = from < end && head.charAt(end - 1) == ' ' ? end - 1 : end;
            if (from < to && !isCounter(head, from, to)) {
                Optional<Word> word = words.computeIfAbsent(head.substring(from, to), this::read);
                if (word.isEmpty()) {
                    return Optional.empty();
                }
                found.add(word.get());
            }
        }
        return join(found);
    }

    private static Optional<FlowParser.Head> join(List<Word> words) {
        int table = 0;
        int priority = FlowParser.DEFAULT_PRIORITY;
        List<Match.Term> terms = new ArrayList<>();
        for (Word word : words) {
            table = word.table() < 0 ? table : word.table();
            priority = word.priority() < 0 ? priority : word.priority();
            for (Match.Term term : word.terms()) {
                int at = terms.size();
                while (at > 0 && terms.get(at - 1).slot().id() > term.slot().id()) {
                    at--;
                }
                if (at > 0 && terms.get(at - 1).slot().equals(term.slot())) {
                    return Optional.empty();
                }
                terms.add(at, term);
            }
        }
        Match match = new Match(List.copyOf(terms));
        for (Word word : words) {
            if ((word.needed() != Prerequisite.NONE && !word.needed().holdsIn(match))
                    || (word.renamingProtocol().isPresent()
                            && word.renamingProtocol().get().holdsIn(match))) {
                return Optional.empty();
            }
        }
        return Optional.of(new FlowParser.Head(table, priority, match));
    }

    /** Counters seldom repeat, so they are not kept. */
    private static boolean isCounter(String head, int from, int to) {
        int at = to;
        while (at > from && FlowParser.isCounterDigit(head.charAt(at - 1))) {
            at--;
        }
        if (at > from && at < to && head.charAt(at - 1) == '=') {
            for (String counter : COUNTERS) {
                if (counter.length() == at - 1 - from && head.startsWith(counter, from)) {
                    return true;
                }
            }
        }
        return false;
    }

    private Optional<Word> read(String text) {
        try {
            List<FlowToken> tokens = FlowToken.split(text, 1);
            // A port's name can stand for another number once a listing has been read.
            if (tokens.size() != 1
                    || text.contains("\"")
                    || (text.contains("port")
                            && !Literals.isDecimal(tokens.get(0).value()))) {
                return Optional.empty();
            }
            FlowToken token = tokens.get(0);
            if (token.name().equals("table") || token.name().equals("table_id")) {
                return Optional.of(
                        new Word(names.table(token.value()), -1, List.of(), Prerequisite.NONE, Optional.empty()));
            } else if (token.name().equals("priority")) {
                return Optional.of(new Word(
                        -1, Literals.intOf(token.value(), 16), List.of(), Prerequisite.NONE, Optional.empty()));
            }
            MatchBuilder match = new MatchBuilder(names::port);
            match.add(token.name(), token.value(), 1);
            return Optional.of(new Word(-1, -1, match.build(false).terms(), match.needed(), match.renamingProtocol()));
        } catch (Misread fault) {
            return Optional.empty();
        }
    }
}
