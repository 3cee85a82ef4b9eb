package flowproof.engine.compile.ttp;

import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pattern.TypePattern;
import flowproof.engine.pattern.TypePattern.EntryType;
import flowproof.engine.pattern.TypePattern.FieldType;
import flowproof.engine.pattern.TypePattern.Masking;
import flowproof.engine.pattern.TypePattern.Range;
import flowproof.engine.program.Place;
import flowproof.engine.tracetree.Header;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * One way to use an entry type of a pattern, with only the fields that it must have.
 *
 * @param matches what its constants and prerequisites allow
 * @param exact the fields whose values it must list
 * @param optional those that it may list or leave out
 */
record EntryForm(
        TypePattern.Table table,
        EntryType type,
        boolean isBuiltIn,
        List<Match> matches,
        Map<Header, Range> exact,
        List<Header> optional,
        Optional<Header> prefix) {
    /** The forms of a table's types whose fields are all headers. */
    static List<EntryForm> of(TypePattern.Table table, Place place) {
        List<EntryForm> forms = new ArrayList<>();
        for (boolean isBuiltIn : List.of(false, true)) {
            for (EntryType type : isBuiltIn ? table.builtIn() : table.types()) {
                ChoiceEnumeration.least(type.match()).forEach(fields -> of(table, type, isBuiltIn, fields, place)
                        .ifPresent(forms::add));
            }
        }
        return forms;
    }

    private static Optional<EntryForm> of(
            TypePattern.Table table, EntryType type, boolean isBuiltIn, List<FieldType> fields, Place place) {
        List<Match> matches = List.of(Match.ANY);
        Map<Header, Range> exact = new LinkedHashMap<>();
        List<Header> optional = new ArrayList<>();
        List<Header> prefixes = new ArrayList<>();
        for (FieldType field : fields) {
            if (field.field().filter(Header::isHeader).isEmpty()) {
                return Optional.empty();
            }
            Header header = Header.of(field.name(), place);
            Bits bits = field.field().get().bits();
            BigInteger mask = field.mask().orElse(Constant.ones(bits.width()));
            Match constant = Match.ANY.with(bits, field.constantValue(), field.constantMask());
            if (field.masking() == Masking.ALL_OR_EXACT
                    || (field.masking() == Masking.MASK && field.mask().isEmpty() && constant.equals(Match.ANY))) {
                optional.add(header);
                continue;
            } else if (field.values().isConstant()) {
                // The ports of a switch in flow syntax are all physical ones, with numbers of 16 bits.
                boolean isAnyPort = bits.touches(Slots.IN_PORT)
                        && mask.getLowestSetBit() >= Short.SIZE
                        && field.values().first().signum() == 0;
                constant = isAnyPort
                        ? constant
                        : constant.with(bits, field.values().first(), mask.andNot(field.constantMask()));
                matches = Header.both(
                        Header.both(matches, List.of(constant)),
                        header.field().prerequisite().anyOf());
                continue;
            } else if (field.masking() == Masking.PREFIX) {
                prefixes.add(header);
            } else if (Constant.ones(header.field().width()).andNot(mask).signum() == 0) {
                exact.put(header, field.values());
            } else {
                return Optional.empty();
            }
            matches = Header.both(Header.both(matches, List.of(constant)), header.prerequisites());
        }
        return Optional.of(new EntryForm(
                table,
                type,
                isBuiltIn,
                matches,
                exact,
                optional,
                prefixes.stream().reduce((a, b) -> b)));
    }

    List<Header> headers() {
        return Stream.of(exact.keySet().stream(), optional.stream(), prefix.stream())
                .flatMap(Function.identity())
                .toList();
    }

    int keyCount() {
        return exact.size() + (prefix.isPresent() ? 1 : 0);
    }

    /** The tables that it may jump to. */
    List<String> targets() {
        return type.instructions()
                .items()
                .flatMap(instruction -> instruction.tables().stream())
                .distinct()
                .toList();
    }

    /** Whether it can match any packet and ends the pipeline, so that it can overrule all tables before it. */
    boolean isFilter() {
        return !isBuiltIn
                && keyCount() == 0
                && table.types().stream().allMatch(each -> each.instructions()
                        .items()
                        .allMatch(instruction -> instruction.tables().isEmpty()));
    }

    // A pattern has few forms, and each is made once.
    @Override
    public boolean equals(Object other) {
        return this == other;
    }

    @Override
    public int hashCode() {
        return type.name().hashCode();
    }
}
