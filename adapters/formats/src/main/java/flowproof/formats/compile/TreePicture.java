package flowproof.formats.compile;

import flowproof.engine.tracetree.Tree;
import flowproof.formats.capacity.Picture;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** A trace tree before and after it has converged, side by side. */
public final class TreePicture {
    private static final int MOST_BOXES = 40;
    private static final int MOST_EDGES = 6;

    private final List<Picture.Box> boxes = new ArrayList<>();

    private TreePicture() {}

    /** In the first tree each path has nodes of its own. A large tree is cut off after its first levels. */
    public static Picture of(Tree before, Tree after) {
        TreePicture picture = new TreePicture();
        picture.add("before", before, false);
        picture.add("after", after, true);
        return new Picture(picture.boxes);
    }

    private void add(String title, Tree root, boolean sharesNodes) {
        int start = boxes.size();
        boxes.add(new Picture.Box(List.of(title), Set.of(), true));
        Map<Tree, Integer> places = new IdentityHashMap<>();
        List<Tree> nodes = new ArrayList<>(List.of(root));
        boxes.add(new Picture.Box(new ArrayList<>(), new TreeSet<>(Set.of(start)), false));
        for (int next = 0; next < nodes.size(); next++) {
            int own = start + 1 + next;
            List<String> lines = boxes.get(own).lines();
            lines.add("#" + (next + 1) + " " + label(nodes.get(next)));
            List<Map.Entry<String, Tree>> ways = ways(nodes.get(next));
            for (Map.Entry<String, Tree> way : ways.subList(0, Math.min(ways.size(), MOST_EDGES))) {
                Integer place = sharesNodes ? places.get(way.getValue()) : null;
                if (place == null && !(way.getValue() instanceof Tree.Leaf) && nodes.size() < MOST_BOXES) {
                    place = boxes.size();
                    places.put(way.getValue(), place);
                    nodes.add(way.getValue());
                    boxes.add(new Picture.Box(new ArrayList<>(), new TreeSet<>(), false));
                }
                Optional.ofNullable(place)
                        .ifPresent(child -> boxes.get(child).from().add(own));
                lines.add(way.getKey() + ": " + (place != null ? "#" + (place - start) : label(way.getValue())));
            }
            if (ways.size() > MOST_EDGES) {
                lines.add("and " + (ways.size() - MOST_EDGES) + " more");
            }
        }
    }

    private static String label(Tree node) {
        if (node instanceof Tree.Leaf leaf) {
            return leaf.equals(Tree.UNSEEN) ? "unseen" : leaf.port() == 0 ? "L drop" : "L port " + leaf.port();
        }
        return node instanceof Tree.Test test
                ? "T " + test.header().name() + " = " + test.header().show(test.block())
                : "V " + ((Tree.Value) node).header().name();
    }

    private static List<Map.Entry<String, Tree>> ways(Tree node) {
        if (!(node instanceof Tree.Value value)) {
            return node instanceof Tree.Test test
                    ? List.of(Map.entry("yes", test.yes()), Map.entry("no", test.no()))
                    : List.of();
        }
        return Stream.concat(
                        value.edges().stream()
                                .map(edge -> Map.entry(
                                        value.header()
                                                        .show(edge.values()
                                                                .blocks()
                                                                .findFirst()
                                                                .orElseThrow())
                                                + (edge.values().flows().equals(BigInteger.ONE)
                                                        ? ""
                                                        : " +"
                                                                + edge.values()
                                                                        .flows()
                                                                        .subtract(BigInteger.ONE)),
                                        edge.child())),
                        Stream.of(Map.entry("other", value.otherwise())))
                .toList();
    }
}
