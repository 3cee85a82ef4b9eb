package flowproof.engine.program.frontend;

import flowproof.engine.openflow.Constant;
import flowproof.engine.program.DataflowGraph;
import flowproof.engine.program.Lookup;
import flowproof.engine.program.Place;
import flowproof.engine.program.RouteValues;
import flowproof.engine.program.RouteValues.Special;
import flowproof.engine.program.Vertex;
import java.math.BigInteger;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The constants and functions that a program can use without defining them. */
final class BuiltIns {
    private static final int MOST_ITEMS = 1 << 16;

    private final DataflowGraph graph;
    private final Function<MapFile, Lookup> files;

    BuiltIns(DataflowGraph graph, Function<MapFile, Lookup> files) {
        this.graph = graph;
        this.files = files;
    }

    Vertex constant(String name, Place place) {
        Object value =
                switch (name) {
                    case "None" -> Special.NONE;
                    case "True" -> BigInteger.ONE;
                    case "False" -> BigInteger.ZERO;
                    case "IPv4" -> BigInteger.valueOf(0x800);
                    case "IPv6" -> BigInteger.valueOf(0x86dd);
                    case "ARP" -> BigInteger.valueOf(0x806);
                    case "ICMP" -> BigInteger.ONE;
                    case "TCP" -> BigInteger.valueOf(6);
                    case "UDP" -> BigInteger.valueOf(17);
                    case "ICMPv6" -> BigInteger.valueOf(58);
                    case "SCTP" -> BigInteger.valueOf(132);
                    case "LLDP" -> BigInteger.valueOf(0x88cc);
                    default -> throw place.fault(name + " is not defined");
                };
        return graph.constant(value, place);
    }

    /** The last parameter makes the vertex of a call whose result can depend on the packet. */
    Vertex call(String name, List<String> keywords, List<Vertex> arguments, Place place, Supplier<Vertex> operation) {
        String call = name + "("
                + String.join(
                        ",",
                        keywords.stream()
                                .map(keyword -> keyword.isEmpty() ? "_" : keyword)
                                .sorted()
                                .toList())
                + ")";
        return switch (call) {
            case "Drop()" -> graph.constant(Special.DROP, place);
            case "len(_)", "min(_,_)", "max(_,_)" -> operation.get();
            case "range(_)", "values(_)", "range(_,_)" ->
                graph.constant(
                        new RouteValues.Span(
                                arguments.size() == 1 ? BigInteger.ZERO : number(arguments.get(0)),
                                number(arguments.get(arguments.size() - 1)).subtract(BigInteger.ONE)),
                        place);
            case "bits(_)" ->
                graph.constant(
                        new RouteValues.Span(BigInteger.ZERO, Constant.ones(count(arguments.get(0), place, 0, 1024))),
                        place);
            case "Map(_)", "Map(_,value)", "Map(_,table)", "Map(_,table,value)" ->
                graph.constant(files.apply(file(keywords, arguments, place)), place);
            case ".keys(_)" -> graph.constant(items(arguments.get(0), "a map"), place);
            case ".values(_)" ->
                graph.constant(List.copyOf(closedMap(arguments.get(0)).entries().values()), place);
            case ".items(_)" ->
                graph.constant(
                        closedMap(arguments.get(0)).entries().entrySet().stream()
                                .map(entry -> List.of(whole(entry.getKey()), entry.getValue()))
                                .toList(),
                        place);
            case "Map(values)", "Map(entries,values)" ->
                graph.constant(
                        Lookup.open(
                                count(arguments.get(keywords.indexOf("values")), place, 1, 1 << 20),
                                keywords.size() == 1
                                        ? OptionalInt.empty()
                                        : OptionalInt.of(
                                                count(arguments.get(keywords.indexOf("entries")), place, 0, 1 << 20))),
                        place);
            default -> throw place.fault(name + " is not defined, or does not take these arguments");
        };
    }

    private static MapFile file(List<String> keywords, List<Vertex> arguments, Place place) {
        Function<String, Optional<String>> text = keyword -> keywords.contains(keyword)
                ? Optional.of(arguments
                        .get(keywords.indexOf(keyword))
                        .constant("a map's file")
                        .toString())
                : Optional.empty();
        if (!text.apply("value").orElse("dev").matches("dev|via")) {
            throw place.fault("the value of a route is its \"dev\" or its \"via\"");
        }
        return new MapFile(text.apply("").orElseThrow(), text.apply("value"), text.apply("table"));
    }

    /** The members of a list, a set or a short range, or the keys of a map. */
    static Collection<?> items(Vertex vertex, String what) {
        Object value = vertex.constant(what);
        if (value instanceof RouteValues.Span span
                && span.last().subtract(span.first()).compareTo(BigInteger.valueOf(MOST_ITEMS)) < 0) {
            return Stream.iterate(span.first(), item -> item.compareTo(span.last()) <= 0, BigInteger.ONE::add)
                    .toList();
        } else if (value instanceof Lookup map && !map.isOpen()) {
            return map.entries().keySet().stream().map(BuiltIns::whole).toList();
        } else if (value instanceof Collection<?> listed) {
            return listed;
        }
        throw vertex.place().fault(what + " is a list, a set, a map's keys or a range of at most " + MOST_ITEMS);
    }

    private static Object whole(List<Object> key) {
        return key.size() == 1 ? key.get(0) : key;
    }

    private static Lookup closedMap(Vertex vertex) {
        if (vertex.constant("a map") instanceof Lookup map && !map.isOpen()) {
            return map;
        }
        throw vertex.place().fault("a map with its contents is needed here");
    }

    private static int count(Vertex vertex, Place place, int least, int most) {
        BigInteger count = number(vertex);
        if (count.compareTo(BigInteger.valueOf(least)) < 0 || count.compareTo(BigInteger.valueOf(most)) > 0) {
            throw place.fault(count + " is not from " + least + " to " + most);
        }
        return count.intValue();
    }

    private static BigInteger number(Vertex vertex) {
        if (vertex.constant("a size") instanceof BigInteger number) {
            return number;
        }
        throw vertex.place().fault("a number is needed here");
    }
}
