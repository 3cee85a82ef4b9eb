package flowproof.kb.store;

import flowproof.engine.datalog.Kind;
import flowproof.engine.text.BadInput;
import flowproof.kb.facts.Facts;
import flowproof.kb.facts.Vocabulary;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;

/**
 * Facts as RDF. A source is a named graph, a fact is a resource in it, and each attribute is a property in the
 * namespace of its relation: {@code ?f outputs:switch "s1"; outputs:port "7"}.
 */
final class RdfMapping {
    private static final String BASE = "urn:flowproof:";
    private static final String SOURCE = BASE + "graph:";
    private static final Pattern FACT = Pattern.compile(Pattern.quote(SOURCE) + "([\\w.*%-]+)/(\\w+)/\\d{1,9}");

    private RdfMapping() {}

    /** Each relation's namespace, under the relation's name. */
    static Map<String, String> prefixes() {
        return Vocabulary.stored().stream()
                .collect(Collectors.toMap(
                        relation -> relation, relation -> BASE + relation + "#", (a, b) -> a, TreeMap::new));
    }

    /** What is wrong with a property that its relation does not have. It would match nothing, which reads as "no". */
    static Optional<String> misspelling(Node property) {
        return Vocabulary.stored().stream()
                .filter(relation -> property.isURI() && property.getURI().startsWith(BASE + relation + "#"))
                .filter(relation -> !properties(relation).contains(property))
                .findAny()
                .map(relation -> "<" + property + "> is no property; " + relation + " has "
                        + String.join(", ", Vocabulary.schema(relation).attributes()));
    }

    static Node graph(String source) {
        return NodeFactory.createURI(
                SOURCE + URLEncoder.encode(source, StandardCharsets.UTF_8).replace("+", "%20"));
    }

    static void write(Facts facts, Consumer<Quad> sink) {
        Node graph = graph(facts.name());
        for (String relation : facts.relations()) {
            List<Node> properties = properties(relation);
            int number = 0;
            for (List<Object> row : facts.rows(relation)) {
                Node fact = NodeFactory.createURI(graph.getURI() + "/" + relation + "/" + ++number);
                for (int i = 0; i < row.size(); i++) {
                    sink.accept(Quad.create(graph, fact, properties.get(i), literal(row.get(i))));
                }
            }
        }
    }

    /** The facts of a relation in one graph, or in any. Their first attribute may be given. */
    static List<List<Object>> read(DatasetGraph data, Node graph, String relation, Optional<Object> first) {
        List<Node> properties = properties(relation);
        Map<Node, Object[]> rows = new LinkedHashMap<>();
        List<Node> graphs = new ArrayList<>();
        data.findNG(
                        graph,
                        Node.ANY,
                        properties.get(0),
                        first.map(RdfMapping::literal).orElse(Node.ANY))
                .forEachRemaining(quad -> {
                    rows.put(quad.getSubject(), new Object[properties.size()]);
                    graphs.add(quad.getGraph());
                });
        for (Node each : graphs.stream().distinct().toList()) {
            for (int i = 0; i < properties.size(); i++) {
                int column = i;
                data.findNG(each, Node.ANY, properties.get(i), Node.ANY)
                        .forEachRemaining(quad -> Optional.ofNullable(rows.get(quad.getSubject()))
                                .ifPresent(row -> row[column] = value(quad.getObject())));
            }
        }
        return rows.values().stream().map(List::of).toList();
    }

    /** An Integer for an integer, and the text of anything else. */
    static Object value(Node node) {
        if (!node.isLiteral()) {
            return node.isURI() ? node.getURI() : node.toString();
        }
        return node.getLiteral().isWellFormed() && node.getLiteralValue() instanceof Number number
                ? number
                : node.getLiteralLexicalForm();
    }

    private static Node literal(Object value) {
        return value instanceof String text
                ? NodeFactory.createLiteralString(text)
                : NodeFactory.createLiteralDT(value.toString(), XSDDatatype.XSDinteger);
    }

    private static List<Node> properties(String relation) {
        return Vocabulary.schema(relation).attributes().stream()
                .map(attribute -> NodeFactory.createURI(BASE + relation + "#" + attribute))
                .toList();
    }

    /** Gathers the statements of a file into facts. It refuses whatever the vocabulary does not have. */
    static final class FactCollector {
        private final String file;
        private final Map<Node, Object[]> rows = new LinkedHashMap<>();
        private final Map<String, List<Node>> properties = new HashMap<>();

        FactCollector(String file) {
            this.file = file;
            Vocabulary.stored().forEach(relation -> properties.put(relation, properties(relation)));
        }

        void add(Quad quad) {
            Matcher fact = FACT.matcher(quad.getSubject().toString());
            int column = fact.matches()
                    ? properties.getOrDefault(fact.group(2), List.of()).indexOf(quad.getPredicate())
                    : -1;
            if (column < 0
                    || !(quad.isDefaultGraph() || quad.getGraph().toString().equals(SOURCE + fact.group(1)))) {
                throw new BadInput(
                        file,
                        "<" + quad.getSubject() + "> <" + quad.getPredicate()
                                + "> is not in this version's vocabulary, or not in the graph of its source");
            }
            List<Kind> kinds = Vocabulary.schema(fact.group(2)).kinds();
            Object value = value(quad.getObject());
            Object[] row = rows.computeIfAbsent(quad.getSubject(), unused -> new Object[kinds.size()]);
            boolean isRight = quad.getObject().isLiteral()
                    && (kinds.get(column) == Kind.SYMBOL ? value instanceof String : value instanceof Integer);
            if (!isRight || (row[column] != null && !row[column].equals(value))) {
                throw new BadInput(
                        file,
                        "<" + quad.getSubject() + "> needs one "
                                + (kinds.get(column) == Kind.SYMBOL ? "string" : "integer") + " for <"
                                + quad.getPredicate() + ">");
            }
            row[column] = value;
        }

        List<Facts> sources() {
            Map<String, Facts> sources = new TreeMap<>();
            rows.forEach((subject, row) -> {
                Matcher fact = FACT.matcher(subject.getURI());
                if (!fact.matches() || Arrays.asList(row).contains(null)) {
                    throw new BadInput(file, "<" + subject + "> lacks an attribute of its relation");
                }
                sources.computeIfAbsent(URLDecoder.decode(fact.group(1), StandardCharsets.UTF_8), Facts::new)
                        .add(fact.group(2), row);
            });
            sources.forEach((name, facts) -> {
                if (facts.rows("source").size() != 1 || !facts.source().name().equals(name)) {
                    throw new BadInput(file, "the graph of " + name + " needs one source fact, with that name");
                }
            });
            return List.copyOf(sources.values());
        }
    }
}
