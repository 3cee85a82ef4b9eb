package flowproof.engine.delivery.traffic;

import java.util.List;

/**
 * A set of packets as a few matches. Each is a list of terms in flow syntax, in which a field may also have a range, several values
 * with {@code |} between them, or {@code !=}.
 *
 * @param isComplete whether the matches hold all packets of the set; they never hold others
 */
public record Traffic(List<List<String>> boxes, boolean isComplete) {
    public List<String> matches() {
        return boxes.stream().map(Traffic::text).toList();
    }

    /** The terms that several matches all have, but for their protocol. */
    public List<String> common() {
        return boxes.size() < 2
                ? List.of()
                : boxes.get(0).stream()
                        .filter(term -> term.contains("=") && boxes.stream().allMatch(box -> box.contains(term)))
                        .toList();
    }

    /** The matches without the common terms. */
    public List<String> distinctParts() {
        List<String> common = common();
        return boxes.stream()
                .map(box ->
                        text(box.stream().filter(term -> !common.contains(term)).toList()))
                .toList();
    }

    private static String text(List<String> terms) {
        return terms.isEmpty() ? "any packet" : String.join(",", terms);
    }
}
