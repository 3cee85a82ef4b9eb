package flowproof.engine.program;

import flowproof.engine.openflow.Constant;
import flowproof.engine.program.RouteValues.Special;
import java.math.BigInteger;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.Supplier;

/** The constants and functions that a program can use without defining them. */
final class BuiltIns {
    private final Dataflow graph;
    private final Function<String, Lookup> files;

    BuiltIns(Dataflow graph, Function<String, Lookup> files) {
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
            case "Forward(_)", "Forward(port)", "min(_,_)", "max(_,_)" -> operation.get();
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
            case "Map(_)" ->
                graph.constant(
                        files.apply(arguments.get(0).constant("a file's name").toString()), place);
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
