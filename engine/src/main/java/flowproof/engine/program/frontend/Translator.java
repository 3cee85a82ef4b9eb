package flowproof.engine.program.frontend;

import flowproof.engine.program.DataflowGraph;
import flowproof.engine.program.Lookup;
import flowproof.engine.program.Place;
import flowproof.engine.program.RouteValues;
import flowproof.engine.program.RouteValues.Special;
import flowproof.engine.program.Vertex;
import flowproof.engine.text.Diagnostic;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A partial evaluator for a program's statements. With fields for arguments it gives the dataflow graph: each
 * assignment is a vertex, a branch guards what is assigned in it, calls are inlined and loops unrolled. With constants
 * for arguments every step folds and only the branches taken are entered, so the same walk is the interpreter.
 */
final class Translator {
    private static final int DEEPEST_CALL = 50;

    private final DataflowGraph graph;
    private final Map<String, Vertex> globals;
    private final BuiltIns builtIns;
    private final List<Vertex> guards = new ArrayList<>();
    private final UnsatisfiableTests unsatisfiable = new UnsatisfiableTests();
    private int loops;
    private int loop;
    private int calls;

    /** One call: its variables, and each return so far with the condition under which it is reached. */
    private record Frame(Map<String, Vertex> variables, List<List<Vertex>> returns) {}

    Translator(DataflowGraph graph, Map<String, Vertex> globals, Function<MapFile, Lookup> files) {
        this.graph = graph;
        this.globals = globals;
        builtIns = new BuiltIns(graph, files);
    }

    List<Diagnostic> warnings() {
        return unsatisfiable.warnings();
    }

    void define(List<Statement> topLevel, Place start) {
        run(topLevel, new Frame(globals, new ArrayList<>()), graph.constant(BigInteger.ONE, start));
    }

    /** The function's result as an action: None drops. */
    Vertex action(Statement.Define function, List<Vertex> arguments) {
        return call(function, arguments, function.name().place(), value -> make("action", value.place(), value));
    }

    private Vertex call(Statement.Define function, List<Vertex> arguments, Place place, UnaryOperator<Vertex> finish) {
        if (arguments.size() != function.parameters().size() || ++calls > DEEPEST_CALL) {
            throw place.fault(
                    calls > DEEPEST_CALL
                            ? "calls nest more than " + DEEPEST_CALL + " deep"
                            : function.name().name() + " takes "
                                    + function.parameters().size() + " arguments");
        }
        Frame frame = new Frame(new HashMap<>(), new ArrayList<>());
        IntStream.range(0, arguments.size())
                .forEach(i -> frame.variables().put(function.parameters().get(i).name(), arguments.get(i)));
        boolean alwaysReturns = run(function.body(), frame, graph.constant(BigInteger.ONE, place));
        int last = frame.returns().size() - 1;
        Vertex result =
                finish.apply(alwaysReturns ? frame.returns().get(last--).get(1) : graph.constant(Special.NONE, place));
        for (; last >= 0; last--) {
            result = make(
                    "select",
                    place,
                    frame.returns().get(last).get(0),
                    finish.apply(frame.returns().get(last).get(1)),
                    result);
        }
        calls--;
        return result;
    }

    /** Returns whether every way through the statements returns. */
    private boolean run(List<Statement> statements, Frame frame, Vertex reached) {
        for (Statement statement : statements) {
            if (statement instanceof Statement.Assign assign) {
                bind(assign.names(), evaluate(assign.value(), frame.variables()), frame.variables());
            } else if (statement instanceof Statement.Define function) {
                frame.variables()
                        .put(
                                function.name().name(),
                                graph.constant(function, function.name().place()));
            } else if (statement instanceof Statement.Return exit) {
                frame.returns().add(List.of(reached, evaluate(exit.value(), frame.variables())));
                return true;
            } else if (statement instanceof Statement.Loop each && loop(each, frame, reached)) {
                return true;
            } else if (statement instanceof Statement.Branch fork && branch(fork, frame, reached)) {
                return true;
            }
        }
        return false;
    }

    private boolean branch(Statement.Branch branch, Frame frame, Vertex reached) {
        Vertex test = truth(evaluate(branch.test(), frame.variables()));
        if (test.is("constant")) {
            return run(
                    RouteValues.isTrue(test.constant("a test")) ? branch.then() : branch.otherwise(), frame, reached);
        }
        Place place = branch.test().place();
        Vertex no = graph.constant(BigInteger.ZERO, place);
        Vertex ifPassed = reached.is("constant") ? test : make("select", place, test, reached, no);
        Frame then = new Frame(new HashMap<>(frame.variables()), frame.returns());
        guards.add(test);
        boolean thenReturns = run(branch.then(), then, ifPassed);
        boolean otherwiseReturns =
                run(branch.otherwise(), frame, thenReturns ? reached : make("select", place, test, no, reached));
        guards.remove(guards.size() - 1);
        Vertex unset = graph.constant(
                new RouteValues.Failure(place, "a variable that only one side of this branch assigns is read"), place);
        for (String name : thenReturns
                ? Set.<String>of()
                : new TreeSet<>(Stream.concat(then.variables().keySet().stream(), frame.variables().keySet().stream())
                        .toList())) {
            Vertex value = then.variables().getOrDefault(name, unset);
            bind(
                    List.of(name),
                    otherwiseReturns
                            ? value
                            : make(
                                    "select",
                                    place,
                                    test,
                                    value,
                                    frame.variables().getOrDefault(name, unset)),
                    frame.variables());
        }
        return thenReturns && otherwiseReturns;
    }

    private boolean loop(Statement.Loop each, Frame frame, Vertex reached) {
        Collection<?> items = BuiltIns.items(evaluate(each.over(), frame.variables()), "what a loop runs over");
        int outer = loop;
        loop = outer == 0 ? ++loops : outer;
        boolean returns = false;
        for (Iterator<?> item = items.iterator(); item.hasNext() && !returns; ) {
            bind(each.names(), graph.constant(item.next(), each.over().place()), frame.variables());
            returns = run(each.body(), frame, reached);
        }
        loop = outer;
        return returns;
    }

    private void bind(List<String> names, Vertex value, Map<String, Vertex> variables) {
        for (int i = 0; i < names.size(); i++) {
            Vertex part = names.size() == 1
                    ? value
                    : value.is("tuple") && value.inputs().size() == names.size()
                            ? value.inputs().get(i)
                            : make(
                                    "lookup",
                                    value.place(),
                                    value,
                                    graph.constant(BigInteger.valueOf(i), value.place()));
            part.suggestName(names.get(i));
            variables.put(names.get(i), part);
        }
    }

    Vertex evaluate(Expression expression, Map<String, Vertex> variables) {
        Place place = expression.place();
        if (expression instanceof Expression.Given given) {
            return graph.constant(given.value(), place);
        } else if (expression instanceof Expression.Apply apply) {
            return apply(apply, variables);
        } else if (expression instanceof Expression.Name name) {
            Vertex known = variables.getOrDefault(name.name(), globals.get(name.name()));
            return known != null ? known : builtIns.constant(name.name(), place);
        }
        Expression.Operation operation = (Expression.Operation) expression;
        List<Vertex> operands = new ArrayList<>();
        for (Expression operand : operation.operands()) {
            operands.add(evaluate(operand, variables));
            // As in Python, what a constant rules out is not looked at.
            if ((operation.operator().equals("and") || operation.operator().equals("or"))
                    && operands.get(0).is("constant")) {
                Object first = operands.get(0).definition().content();
                boolean decides = first instanceof RouteValues.Failure
                        || RouteValues.isTrue(first) == operation.operator().equals("or");
                return decides ? operands.get(0) : evaluate(operation.operands().get(1), variables);
            }
        }
        unsatisfiable.inOperation(operation.operator(), operands, place);
        return switch (operation.operator()) {
            case "if" -> make("select", place, truth(operands.get(0)), operands.get(1), operands.get(2));
            case "and" -> make("select", place, truth(operands.get(0)), operands.get(1), once(operands.get(0), false));
            case "or" -> make("select", place, truth(operands.get(0)), once(operands.get(0), true), operands.get(1));
            case "not" ->
                make(
                        "select",
                        place,
                        truth(operands.get(0)),
                        graph.constant(BigInteger.ZERO, place),
                        graph.constant(BigInteger.ONE, place));
            case "dict" -> dictionary(operation, operands);
            case "in" -> membership(operands.get(0), operands.get(1), place);
            default ->
                operands.isEmpty()
                        ? graph.constant(List.of(), place)
                        : make(operation.operator(), place, operands.toArray(Vertex[]::new));
        };
    }

    private Vertex dictionary(Expression.Operation written, List<Vertex> operands) {
        Map<List<Object>, Object> entries = new LinkedHashMap<>();
        for (int i = 0; i < operands.size(); i += 2) {
            if (entries.put(
                            UnsatisfiableTests.inKey(
                                    Lookup.flat(List.of(operands.get(i).constant("a map's key"))),
                                    written.operands().get(i).place()),
                            operands.get(i + 1).constant("a map's value"))
                    != null) {
                throw written.operands().get(i).place().fault("this key is in the map twice");
            }
        }
        return graph.constant(Lookup.closed(entries), written.place());
    }

    /** Membership in what is listed is a lookup, which says which values of a wide field matter. */
    private Vertex membership(Vertex item, Vertex container, Place place) {
        if (mayBe(container, Lookup.class)) {
            return byCases(container, each -> membership(item, each, place));
        }
        Object content = container.definition().content();
        if (content instanceof Lookup map) {
            if (map.isOpen()) {
                throw place.fault("an open map has every key");
            }
            return truth(lookUp(container, List.of(item), Lookup::members, place));
        }
        if (!(content instanceof Collection<?> items)) {
            return make("in", place, item, container);
        }
        Map<List<Object>, Object> members = new LinkedHashMap<>();
        List<Object> ranges = new ArrayList<>();
        for (Object member : items) {
            if (member instanceof RouteValues.Span span && !span.isPrefix()) {
                ranges.add(member);
            } else {
                members.put(UnsatisfiableTests.inKey(Lookup.flat(List.of(member)), place), BigInteger.ONE);
            }
        }
        Vertex found = truth(
                lookUp(graph.constant(Lookup.closed(members), place), List.of(item), UnaryOperator.identity(), place));
        for (Object range : ranges) {
            Vertex isInRange = make("in", place, item, graph.constant(range, place));
            found = make("select", place, isInRange, graph.constant(BigInteger.ONE, place), found);
        }
        return found;
    }

    /** {@code map.get(key)}, or with a value for a missing key. */
    private Vertex get(List<Vertex> arguments, Place place) {
        if (arguments.size() < 2 || arguments.size() > 3) {
            throw place.fault("get takes a key, and may take a value for a missing one");
        }
        Vertex found = lookUp(arguments.get(0), arguments.subList(1, 2), UnaryOperator.identity(), place);
        return arguments.size() == 2
                ? found
                : make("select", place, membership(arguments.get(1), arguments.get(0), place), found, arguments.get(2));
    }

    private Vertex apply(Expression.Apply apply, Map<String, Vertex> variables) {
        Place place = apply.place();
        List<Vertex> arguments = apply.arguments().stream()
                .map(argument -> evaluate(argument, variables))
                .toList();
        if (apply.target() instanceof Expression.Name name
                && !variables.containsKey(name.name())
                && !globals.containsKey(name.name())) {
            if (ActionCalls.NAMES.contains(name.name())) {
                return new ActionCalls(
                                graph,
                                place,
                                (operator, inputs) -> make(operator, place, inputs.toArray(Vertex[]::new)))
                        .call(name.name(), apply.keywords(), arguments);
            }
            return name.name().equals(".get")
                    ? get(arguments, place)
                    : builtIns.call(
                            name.name(),
                            apply.keywords(),
                            arguments,
                            place,
                            () -> make(name.name(), place, arguments.toArray(Vertex[]::new)));
        }
        if (apply.keywords().stream().anyMatch(keyword -> !keyword.isEmpty())) {
            throw place.fault("only Map and the actions take arguments by name");
        }
        Vertex target = evaluate(apply.target(), variables);
        if (target.definition().content() instanceof Statement.Define function) {
            return call(function, arguments, place, UnaryOperator.identity());
        }
        return lookUp(target, arguments, UnaryOperator.identity(), place);
    }

    private Vertex lookUp(Vertex target, List<Vertex> key, UnaryOperator<Lookup> view, Place place) {
        if (mayBe(target, Statement.Define.class)) {
            throw place.fault("which function is used must not depend on the packet");
        } else if (mayBe(target, Lookup.class)) {
            return byCases(target, each -> lookUp(each, key, view, place));
        } else if (target.definition().content() == Special.NONE) {
            return graph.constant(new RouteValues.Failure(place, "None is no map or list"), place);
        }
        List<Vertex> parts =
                key.size() == 1 && key.get(0).is("tuple") ? key.get(0).inputs() : key;
        Vertex used = target;
        if (target.definition().content() instanceof Lookup map) {
            Lookup keyed = map.forKey(parts, place);
            if (!graph.runsOnePacket()) {
                unsatisfiable.inLookup(map, keyed, parts, place);
            }
            used = graph.constant(view.apply(keyed), target.place());
            used.suggestName(target.name());
        }
        Vertex found = make(
                "lookup", place, Stream.concat(Stream.of(used), parts.stream()).toArray(Vertex[]::new));
        found.suggestName(target.is("constant") && !target.name().equals("constant") ? target.name() + "[]" : "lookup");
        return found;
    }

    private static boolean mayBe(Vertex varying, Class<?> type) {
        return !varying.is("constant")
                && varying.values().stream().flatMap(Set::stream).anyMatch(type::isInstance);
    }

    /** A map that the packet chooses, as in a map of maps, becomes a branch for each. */
    private Vertex byCases(Vertex chosen, UnaryOperator<Vertex> use) {
        Place place = chosen.place();
        List<Vertex> cases = chosen.values().orElseThrow().stream()
                .map(value -> graph.constant(value, place))
                .toList();
        Vertex result = use.apply(cases.get(0));
        for (Vertex each : cases.subList(1, cases.size())) {
            result = make("select", place, make("==", place, chosen, each), use.apply(each), result);
        }
        return result;
    }

    private Vertex truth(Vertex value) {
        boolean isTruth = value.values()
                .filter(Set.of(BigInteger.ZERO, BigInteger.ONE)::containsAll)
                .isPresent();
        Vertex test = isTruth ? value : make("truth", value.place(), value);
        test.suggestName("test at line " + value.place().line());
        return test;
    }

    /** A value once its truth is known. A test is then a constant, which lets its branches fold. */
    private Vertex once(Vertex value, boolean truth) {
        return truth(value).equals(value) ? graph.constant(RouteValues.of(truth), value.place()) : value;
    }

    private Vertex make(String operator, Place place, Vertex... inputs) {
        return graph.make(new Vertex.Definition(operator, "", List.of(inputs), List.copyOf(guards), loop), place);
    }
}
