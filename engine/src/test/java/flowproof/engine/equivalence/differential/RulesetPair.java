package flowproof.engine.equivalence.differential;

import flowproof.engine.equivalence.differential.bench.TestTraffic;
import flowproof.engine.equivalence.differential.generator.ListRewrites;
import flowproof.engine.equivalence.differential.generator.RandomRules;
import flowproof.engine.equivalence.differential.generator.TableRewrites;
import flowproof.engine.equivalence.differential.generator.TextRuleset;
import flowproof.engine.testing.Dice;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;

/** Two rulesets that a programmer might take for the same, and traffic to try them with. */
record RulesetPair(String rewrite, TextRuleset a, TextRuleset b, TestTraffic traffic) {
    private record Rewrite(String name, int weight, BiFunction<Dice, TextRuleset, TextRuleset> change) {}

    private static final List<Rewrite> REWRITES = List.of(
            ofList("wrap in a clone", 4, ListRewrites::wrapInClone),
            ofList("unwrap a clone", 2, ListRewrites::unwrapClone),
            ofList("swap neighbours", 6, ListRewrites::swapNeighbours),
            ofList("drop a write", 3, list -> list.drop("(set_field|load|move|check_pkt|set_queue).*")),
            ofList("drop an action", 3, list -> list.drop("(?!output).*")),
            ofList("repeat an action", 2, ListRewrites::repeat),
            ofList("drop a lookup", 2, ListRewrites::dropLookup),
            ofList("drop an option of ct", 1, ListRewrites::dropConntrackOption),
            ofList("commit apart", 1, ListRewrites::commitApart),
            ofList("change a learn", 1, ListRewrites::changeLearn),
            ofList("add a push and pop", 2, ListRewrites::addPair),
            ofList("add an idle action", 3, ListRewrites::addIdleAction),
            ofList("split into a table", 3, ListRewrites::splitIntoTable),
            ofList("split into a lookup", 1, ListRewrites::splitIntoLookup),
            ofList("split into a group", 2, ListRewrites::splitIntoGroup),
            ofList("inline a table", 2, ListRewrites::inlineTable),
            ofList("inline a group", 2, ListRewrites::inlineGroup),
            ofTables("renumber tables", 1, TableRewrites::renumberTables),
            ofTables("renumber a conjunction", 1, TableRewrites::renumberConjunction),
            ofTables("expand a conjunction", 1, TableRewrites::expandConjunction),
            ofTables("reorder buckets", 2, TableRewrites::reorderBuckets),
            ofTables("change the selection", 1, TableRewrites::changeSelection),
            ofTables("double the weights", 1, TableRewrites::doubleWeights),
            ofTables("add a final drop", 1, TableRewrites::addFinalDrop),
            ofTables("raise the last rule", 1, TableRewrites::raiseLastRule),
            ofTables("drop a flow", 1, TableRewrites::dropFlow),
            ofTables("drop a condition", 2, TableRewrites::dropCondition),
            ofTables("goto as resubmit", 1, TableRewrites::gotoAsResubmit),
            ofTables("apply the set at once", 1, TableRewrites::applyTheSetAtOnce));

    private static final int TRIES = 4;

    static RulesetPair of(long seed) {
        Dice dice = new Dice(seed);
        // The rewrite is chosen first, or those that fit any ruleset would crowd out the rest.
        Rewrite rewrite = dice.among(REWRITES.stream()
                .flatMap(each -> Collections.nCopies(each.weight(), each).stream())
                .toList());
        while (true) {
            TextRuleset rules = new RandomRules(dice).rules();
            for (int i = 0; i < TRIES; i++) {
                TextRuleset changed = rewrite.change().apply(dice, rules);
                if (!changed.equals(rules)) {
                    TestTraffic traffic = TestTraffic.random(dice);
                    return dice.oneIn(2)
                            ? new RulesetPair(rewrite.name(), rules, changed, traffic)
                            : new RulesetPair(rewrite.name(), changed, rules, traffic);
                }
            }
        }
    }

    RulesetPair with(TextRuleset first, TextRuleset second) {
        return new RulesetPair(rewrite, first, second, traffic);
    }

    RulesetPair with(TestTraffic other) {
        return new RulesetPair(rewrite, a, b, other);
    }

    private static Rewrite ofList(String name, int weight, Function<ListRewrites, TextRuleset> change) {
        return new Rewrite(name, weight, (dice, rules) -> change.apply(new ListRewrites(dice, rules)));
    }

    private static Rewrite ofTables(String name, int weight, Function<TableRewrites, TextRuleset> change) {
        return new Rewrite(name, weight, (dice, rules) -> change.apply(new TableRewrites(dice, rules)));
    }
}
