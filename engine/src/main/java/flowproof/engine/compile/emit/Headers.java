package flowproof.engine.compile.emit;

import static java.util.Objects.requireNonNull;

import flowproof.engine.atoms.Ternary;
import flowproof.engine.classifier.Cube;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Match;
import flowproof.engine.program.MatchField;
import flowproof.engine.program.frontend.RouteProgram;
import flowproof.engine.tracetree.Header;
import java.math.BigInteger;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The headers that some entries match on, by their keys, each with the values that it is taken to have. */
public final class Headers {
    private final Map<String, Header> headers = new LinkedHashMap<>();
    private final Map<String, MatchField> fields = new HashMap<>();

    /** With all their values. */
    public Headers(Collection<Header> whole) {
        whole.forEach(this::add);
    }

    /** Throws {@link BadInput} unless flows could stand for the program. */
    public static Headers of(RouteProgram program) {
        Headers headers = new Headers(List.of());
        Map<String, Header> read = Header.of(program);
        for (MatchField field : program.fields()) {
            Header header = Header.of(field.name(), program.place(field));
            if (read.containsKey(field.key())
                    || field.bits() < header.field().width()
                    || field.size().bitCount() > 1) {
                if (headers.overlaps(header)) {
                    throw header.place().fault(field.name() + " shares bits with an earlier parameter");
                }
                headers.add(header);
                headers.fields.put(field.key(), field);
            }
        }
        return headers;
    }

    /** Adds one with all its values, unless it shares bits with one that is there. */
    public void add(Header header) {
        if (!overlaps(header)) {
            headers.put(header.key(), header);
            fields.put(header.key(), MatchField.ofHeader(header.name()).orElseThrow());
        }
    }

    private boolean overlaps(Header header) {
        Match own = Match.of(header.field().bits(), 0);
        return headers.values().stream()
                .anyMatch(other -> own.mask(other.field().bits()).signum() != 0);
    }

    public Collection<Header> all() {
        return headers.values();
    }

    public boolean has(String key) {
        return headers.containsKey(key);
    }

    public Header get(String key) {
        return requireNonNull(headers.get(key), key);
    }

    public MatchField field(String key) {
        return requireNonNull(fields.get(key), key);
    }

    /** A test of a field that is narrower than its header, with the bits above it 0. */
    public Ternary widened(Cube.Term term) {
        BigInteger above = Constant.ones(get(term.key()).field().width())
                .andNot(Constant.ones(field(term.key()).bits()));
        return above.signum() == 0
                ? term.test()
                : new Ternary(term.test().value(), term.test().mask().or(above));
    }
}
