package flowproof.formats.compile;

import flowproof.engine.classifier.Cover;
import flowproof.engine.classifier.Decision;
import flowproof.engine.openflow.Field;
import flowproof.engine.openflow.FlowText;
import flowproof.engine.program.MatchField;
import flowproof.engine.program.RouteValues;
import flowproof.formats.capacity.Picture;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Draws the decisions that were compiled. A large one is cut off after its first reads. */
public final class DecisionPicture {
    private static final int MOST_BOXES = 60;
    private static final int MOST_WAYS = 6;

    private final List<Picture.Box> boxes = new ArrayList<>();

    private DecisionPicture() {}

    /** Where the two differ, they stand side by side. */
    public static Picture of(Decision before, Decision after) {
        DecisionPicture picture = new DecisionPicture();
        if (!before.equals(after)) {
            picture.add("as traced", before);
        }
        picture.add(before.equals(after) ? "a packet arrives" : "merged", after);
        return new Picture(picture.boxes);
    }

    private void add(String title, Decision root) {
        int start = boxes.size();
        boxes.add(new Picture.Box(List.of(title), Set.of(), true));
        List<Decision> nodes = new ArrayList<>(List.of(root));
        boxes.add(new Picture.Box(new ArrayList<>(), new TreeSet<>(Set.of(start)), false));
        for (int next = 0; next < nodes.size(); next++) {
            int own = start + 1 + next;
            List<String> lines = boxes.get(own).lines();
            lines.add("#" + (next + 1) + " " + label(nodes.get(next)));
            List<Map.Entry<String, Decision>> ways =
                    nodes.get(next) instanceof Decision.Read read ? ways(read) : List.of();
            for (Map.Entry<String, Decision> way : ways) {
                if (way.getValue() instanceof Decision.Read
                        && !nodes.contains(way.getValue())
                        && nodes.size() < MOST_BOXES) {
                    nodes.add(way.getValue());
                    boxes.add(new Picture.Box(new ArrayList<>(), new TreeSet<>(), false));
                }
                int place = way.getValue() instanceof Decision.Read ? nodes.indexOf(way.getValue()) : -1;
                if (place >= 0) {
                    boxes.get(start + 1 + place).from().add(own);
                }
                lines.add(way.getKey() + ": " + (place >= 0 ? "#" + (place + 1) : label(way.getValue())));
            }
            int hidden = nodes.get(next).children().size() - ways.size();
            if (hidden > 0) {
                lines.add("and " + hidden + " more outcomes");
            }
        }
    }

    private static String label(Decision node) {
        return node instanceof Decision.Read read
                ? "by " + read.atoms().field().name()
                : RouteValues.show(((Decision.Leaf) node).outcome());
    }

    /** For each child its first value and how many more there are, and last the default. */
    private static List<Map.Entry<String, Decision>> ways(Decision.Read read) {
        Cover.Form form = Cover.Form.DISJOINT_MASKS;
        Decision usual = read.cover().bestDefaults(Cover.Form.VALUES).get(0);
        Field field = MatchField.header(read.atoms().field().name()).orElseThrow();
        Map<Decision, List<Cover.Step>> byChild = read.cover().steps(form, usual).stream()
                .collect(Collectors.groupingBy(Cover.Step::child, LinkedHashMap::new, Collectors.toList()));
        Stream<Map.Entry<String, Decision>> listed = byChild.values().stream()
                .limit(MOST_WAYS)
                .map(steps -> Map.entry(
                        FlowText.value(
                                        field,
                                        steps.get(0).test().value(),
                                        steps.get(0).test().mask())
                                + (steps.size() == 1 ? "" : " and " + (steps.size() - 1) + " more"),
                        steps.get(0).child()));
        return Stream.concat(listed, Stream.of(Map.entry("else", usual))).toList();
    }
}
