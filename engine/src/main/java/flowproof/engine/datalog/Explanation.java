package flowproof.engine.datalog;

import java.util.ArrayList;
import java.util.List;

/** Why a fact holds or does not: a claim, and the claims that it rests on. */
public record Explanation(String claim, String reason, List<Explanation> premises) {
    /** Without the claims that are more than so many steps below this one. */
    public Explanation downTo(int depth) {
        return new Explanation(
                claim,
                reason,
                depth == 0
                        ? List.of()
                        : premises.stream()
                                .map(premise -> premise.downTo(depth - 1))
                                .toList());
    }

    /** One line for each claim, indented under what it supports. */
    public List<String> lines() {
        List<String> lines = new ArrayList<>(List.of(reason.isEmpty() ? claim : claim + "  [" + reason + "]"));
        premises.forEach(premise -> premise.lines().forEach(line -> lines.add("  " + line)));
        return lines;
    }
}
