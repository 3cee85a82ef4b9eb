package flowproof.formats.source;

import flowproof.engine.text.BadInput;
import flowproof.engine.text.Diagnostic;
import java.util.List;
import java.util.Optional;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.CollectionEndEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;
import org.snakeyaml.engine.v2.nodes.Tag;

/** Reads YAML into {@link Node}s, lists and strings. No tag makes an object. */
public final class Yaml {
    /** Aliases can repeat a part exponentially often, or inside itself. */
    private static final int MOST_VALUES = 1_000_000;

    private static final int DEEPEST = 100;

    private final String file;
    private int values;

    private Yaml(String file) {
        this.file = file;
    }

    public static Object parse(String file, String text) {
        LoadSettings settings = LoadSettings.builder().build();
        try {
            refuseDeepNesting(file, new Parse(settings).parseString(text));
            return new Compose(settings)
                    .composeString(text)
                    .map(root -> new Yaml(file).convert(root, 0))
                    .orElseThrow(() -> new BadInput(file, "is empty"));
        } catch (MarkedYamlEngineException e) {
            throw fault(file, e.getProblemMark(), "not valid YAML: " + e.getProblem());
        } catch (YamlEngineException e) {
            throw new BadInput(file, "not valid YAML: " + e.getMessage());
        }
    }

    /** The composer would recurse to the bottom first. */
    private static void refuseDeepNesting(String file, Iterable<Event> events) {
        int depth = 0;
        for (Event event : events) {
            if (event instanceof CollectionEndEvent) {
                depth--;
            } else if (event instanceof CollectionStartEvent && ++depth > DEEPEST) {
                throw fault(file, event.getStartMark(), "the file nests more than " + DEEPEST + " deep");
            }
        }
    }

    private Object convert(org.snakeyaml.engine.v2.nodes.Node node, int depth) {
        if (++values > MOST_VALUES || depth > DEEPEST) {
            throw fault(
                    file,
                    node.getStartMark(),
                    "with its aliases, the file has more than " + MOST_VALUES + " values, or nests more than " + DEEPEST
                            + " deep");
        }
        if (node instanceof MappingNode mapping) {
            Node object = new Node(
                    "",
                    node.getStartMark().map(mark -> mark.getLine() + 1).orElse(0),
                    node.getStartMark().map(mark -> mark.getColumn() + 1).orElse(0));
            for (NodeTuple member : mapping.getValue()) {
                String key = convert(member.getKeyNode(), depth + 1).toString();
                if (object.has(key)) {
                    throw fault(file, member.getKeyNode().getStartMark(), "the key " + key + " is given twice");
                }
                object.put(key, convert(member.getValueNode(), depth + 1));
            }
            return object;
        }
        if (node instanceof SequenceNode sequence) {
            return sequence.getValue().stream()
                    .map(item -> convert(item, depth + 1))
                    .toList();
        }
        return node instanceof ScalarNode scalar && !node.getTag().equals(Tag.NULL) ? scalar.getValue() : Node.NULL;
    }

    private static BadInput fault(String file, Optional<Mark> mark, String message) {
        return new BadInput(List.of(new Diagnostic(
                file,
                mark.map(at -> at.getLine() + 1).orElse(0),
                mark.map(at -> at.getColumn() + 1).orElse(0),
                message,
                "")));
    }
}
