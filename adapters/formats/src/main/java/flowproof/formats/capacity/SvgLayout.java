package flowproof.formats.capacity;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.eclipse.elk.alg.layered.options.LayeredMetaDataProvider;
import org.eclipse.elk.alg.layered.options.LayeredOptions;
import org.eclipse.elk.core.RecursiveGraphLayoutEngine;
import org.eclipse.elk.core.data.LayoutMetaDataService;
import org.eclipse.elk.core.options.CoreOptions;
import org.eclipse.elk.core.options.Direction;
import org.eclipse.elk.core.util.BasicProgressMonitor;
import org.eclipse.elk.graph.ElkEdge;
import org.eclipse.elk.graph.ElkEdgeSection;
import org.eclipse.elk.graph.ElkNode;
import org.eclipse.elk.graph.util.ElkGraphUtil;

/** A picture as SVG, laid out in layers by the Eclipse Layout Kernel. */
final class SvgLayout {
    private static final int LETTER = 8;
    private static final int LINE = 17;
    private static final int PAGE_WIDTH = 1000;

    static {
        LayoutMetaDataService.getInstance().registerLayoutMetaDataProviders(new LayeredMetaDataProvider());
    }

    private SvgLayout() {}

    /** It runs downwards, unless that is wider than a page and sideways is narrower. */
    static String svg(List<Picture.Box> boxes) {
        ElkNode graph = laidOut(boxes, Direction.DOWN);
        if (graph.getWidth() > PAGE_WIDTH) {
            ElkNode sideways = laidOut(boxes, Direction.RIGHT);
            graph = sideways.getWidth() < graph.getWidth() ? sideways : graph;
        }
        StringBuilder svg = new StringBuilder(String.format(
                Locale.ROOT,
                "<svg xmlns='http://www.w3.org/2000/svg' width='%.0f' height='%.0f' font-family='monospace' font-size='13'>\n",
                graph.getWidth(),
                graph.getHeight()));
        svg.append("<marker id='tip' markerWidth='8' markerHeight='8' refX='8' refY='4' orient='auto'>"
                + "<path d='M0 0 L8 4 L0 8z' fill='#667'/></marker>\n");
        graph.getContainedEdges().forEach(edge -> svg.append(arrow(edge)));
        for (int i = 0; i < boxes.size(); i++) {
            svg.append(box(boxes.get(i), graph.getChildren().get(i)));
        }
        return svg.append("</svg>\n").toString();
    }

    private static ElkNode laidOut(List<Picture.Box> boxes, Direction direction) {
        ElkNode graph = ElkGraphUtil.createGraph();
        graph.setProperty(CoreOptions.ALGORITHM, LayeredOptions.ALGORITHM_ID);
        graph.setProperty(CoreOptions.DIRECTION, direction);
        graph.setProperty(LayeredOptions.MERGE_EDGES, true);
        graph.setProperty(LayeredOptions.SPACING_NODE_NODE_BETWEEN_LAYERS, 28.0);
        graph.setProperty(LayeredOptions.SPACING_EDGE_NODE_BETWEEN_LAYERS, 16.0);
        for (Picture.Box box : boxes) {
            int letters = box.lines().stream().mapToInt(String::length).max().orElse(0);
            ElkGraphUtil.createNode(graph)
                    .setDimensions(LETTER * (letters + 2.0), LINE * (box.lines().size() + 0.5));
        }
        for (int i = 0; i < boxes.size(); i++) {
            for (int from : boxes.get(i).from()) {
                ElkGraphUtil.createSimpleEdge(
                        graph.getChildren().get(from), graph.getChildren().get(i));
            }
        }
        new RecursiveGraphLayoutEngine().layout(graph, new BasicProgressMonitor());
        return graph;
    }

    private static String arrow(ElkEdge edge) {
        ElkEdgeSection line = edge.getSections().get(0);
        String bends = line.getBendPoints().stream()
                .map(bend -> String.format(Locale.ROOT, " L%.1f %.1f", bend.getX(), bend.getY()))
                .collect(Collectors.joining());
        return String.format(
                Locale.ROOT,
                "<path d='M%.1f %.1f%s L%.1f %.1f' fill='none' stroke='#667' marker-end='url(#tip)'/>\n",
                line.getStartX(),
                line.getStartY(),
                bends,
                line.getEndX(),
                line.getEndY());
    }

    private static String box(Picture.Box box, ElkNode place) {
        StringBuilder svg = new StringBuilder(String.format(
                Locale.ROOT,
                "<rect x='%.1f' y='%.1f' width='%.1f' height='%.1f' rx='5' %s/>\n",
                place.getX(),
                place.getY(),
                place.getWidth(),
                place.getHeight(),
                box.marked() ? "fill='#fde0dc' stroke='#c22' stroke-width='2'" : "fill='#f3f5f9' stroke='#667'"));
        for (int line = 0; line < box.lines().size(); line++) {
            svg.append(String.format(
                    Locale.ROOT,
                    "<text x='%.1f' y='%.1f'%s>%s</text>\n",
                    place.getX() + LETTER,
                    place.getY() + LINE * (line + 1),
                    line == 0 ? " font-weight='bold'" : "",
                    Picture.escaped(box.lines().get(line))));
        }
        return svg.toString();
    }
}
