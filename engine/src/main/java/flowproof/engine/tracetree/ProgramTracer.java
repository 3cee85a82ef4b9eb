package flowproof.engine.tracetree;

import static java.util.Objects.requireNonNull;

import flowproof.engine.atoms.Atoms;
import flowproof.engine.atoms.FieldDiagrams;
import flowproof.engine.capacity.Contents;
import flowproof.engine.diagram.Budget;
import flowproof.engine.diagram.Interner;
import flowproof.engine.openflow.Packet;
import flowproof.engine.program.MatchField;
import flowproof.engine.program.RouteValues;
import flowproof.engine.program.Vertex;
import flowproof.engine.program.frontend.RouteProgram;
import flowproof.engine.text.Faults;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Traces a {@code .route} program. Values of one atom are known to lead to the same rest of the program. */
public final class ProgramTracer {
    private final RouteProgram program;
    private final Map<String, Header> headers;
    private final Map<String, Atoms> atoms = new HashMap<>();
    private final Interner<Object> actions = new Interner<>();
    private final Tracer tracer;
    private final Budget budget;

    /** Throws {@link BadInput} for an open map, or a field that is no header. */
    public ProgramTracer(RouteProgram program, FieldDiagrams diagrams) {
        this.program = program;
        budget = diagrams.dd().budget();
        headers = Header.of(program);
        program.fields().forEach(field -> atoms.put(field.key(), Atoms.of(diagrams, field, program.function())));
        tracer = new Tracer(
                packet -> actions.id(RouteValues.asAction(new Run(packet).value(program.function()))),
                (header, value) -> requireNonNull(atoms.get(header.key())).atomOf(value));
    }

    /** Its leaves hold the numbers of actions. */
    public Tracer tracer() {
        return tracer;
    }

    public Object action(int number) {
        return actions.value(number);
    }

    /** Traces the packets of a file, given by their lines. Throws {@link BadInput} for those that the program does not declare. */
    public void observe(String file, Map<Integer, Packet> packets) {
        Faults faults = new Faults();
        packets.forEach((line, packet) -> {
            budget.checkTime();
            outside(packet)
                    .ifPresentOrElse(
                            field -> faults.add(
                                    file,
                                    line,
                                    "this packet's " + field + " is not among the values that the program declares"),
                            () -> tracer.observe(packet));
        });
        faults.check();
    }

    /** A field in which the packet has a value beyond those that the program declares for it. */
    private Optional<String> outside(Packet packet) {
        return program.fields().stream()
                .filter(field -> headers.containsKey(field.key())
                        && requireNonNull(headers.get(field.key()))
                                        .valueIn(packet)
                                        .compareTo(field.size())
                                >= 0)
                .map(MatchField::name)
                .findFirst();
    }

    /** Evaluates only the branches that are taken, and tests a field where it need not read it. */
    private final class Run {
        private final TracedPacket packet;
        private final Map<Vertex, Object> known = new HashMap<>();

        Run(TracedPacket packet) {
            this.packet = packet;
        }

        Object value(Vertex vertex) {
            Object value = known.get(vertex);
            if (value == null) {
                value = compute(vertex);
                known.put(vertex, value);
            }
            return value;
        }

        private Object compute(Vertex vertex) {
            List<Vertex> inputs = vertex.inputs();
            if (vertex.is("field")) {
                return packet.read(header(vertex));
            } else if (vertex.is("select")) {
                Object test = value(inputs.get(0));
                return test instanceof RouteValues.Failure ? test : value(inputs.get(RouteValues.isTrue(test) ? 1 : 2));
            }
            return tested(vertex)
                    .<Object>map(block -> RouteValues.of(packet.isIn(header(inputs.get(0)), block) != vertex.is("!=")))
                    .orElseGet(() ->
                            vertex.compute(inputs.stream().map(this::value).toList()));
        }

        private Optional<Contents.Block> tested(Vertex vertex) {
            if (vertex.inputs().size() != 2 || !vertex.inputs().get(0).is("field")) {
                return Optional.empty();
            }
            Object constant = vertex.inputs().get(1).definition().content();
            Optional<RouteValues.Span> span =
                    (vertex.is("==") || vertex.is("!=")) && constant instanceof BigInteger number
                            ? Optional.of(new RouteValues.Span(number, number))
                            : vertex.is("in") && constant instanceof RouteValues.Span range
                                    ? Optional.of(range)
                                    : Optional.empty();
            return span.filter(each -> each.first().signum() >= 0
                            && each.last().compareTo(vertex.inputs().get(0).weight()) < 0)
                    .map(each ->
                            Contents.Block.covering(each.first(), each.last().add(BigInteger.ONE)))
                    .filter(blocks -> blocks.size() == 1
                            && (blocks.get(0).freeBits() == 0
                                    || header(vertex.inputs().get(0)).takesMask()))
                    .map(blocks -> blocks.get(0));
        }

        private Header header(Vertex field) {
            return requireNonNull(headers.get(((MatchField) field.definition().content()).key()));
        }
    }
}
