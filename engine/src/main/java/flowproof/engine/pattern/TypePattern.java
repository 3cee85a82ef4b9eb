package flowproof.engine.pattern;

import flowproof.engine.openflow.Field;
import flowproof.engine.openflow.Group;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/** What a switch accepts. Instructions and actions go by their names in OpenFlow, such as {@code GOTO_TABLE}. */
public record TypePattern(List<Table> tables, List<GroupType> groups) {
    /** A flow table, with the types of entry that can be added and the entries that it has from the start. */
    public record Table(String name, int number, List<EntryType> types, List<EntryType> builtIn) {}

    /**
     * One form of flow.
     *
     * @param priority its rank beside the table's other types
     * @param combinations unless empty, the allowed unions of the flags of the fields that are matched
     */
    public record EntryType(
            String name,
            OptionalInt priority,
            Choice<FieldType> match,
            Set<Integer> combinations,
            Choice<InstructionType> instructions) {}

    /** Which masks a match may have. */
    public enum Masking {
        EXACT,
        ALL_OR_EXACT,
        PREFIX,
        MASK
    }

    /**
     * A match on one field. A VLAN ID has 13 bits, of which the highest says that there is a tag.
     *
     * @param field nothing for a vendor's field
     * @param mask the one mask that it may have beside the constant bits
     * @param values what the bits that are not constant may hold
     */
    public record FieldType(
            String name,
            Optional<Field> field,
            Masking masking,
            BigInteger constantMask,
            BigInteger constantValue,
            Optional<BigInteger> mask,
            Range values,
            int flag) {}

    /** An instruction, with the tables that it may jump to or the actions that it may hold. */
    public record InstructionType(String name, List<String> tables, Choice<ActionType> actions) {}

    /** An action, with the field that it sets, the values or ports that it takes, or the types of group that it runs. */
    public record ActionType(String name, Optional<Field> field, Range values, List<String> groups) {}

    /**
     * One form of group.
     *
     * @param numbering the eight hex digits of its number, with v for the VLAN, p for the port, and other letters free
     */
    public record GroupType(String name, Group.Type type, List<Choice<ActionType>> buckets, String numbering) {}

    /** Both ends are included. */
    public record Range(BigInteger first, BigInteger last) {
        public static final Range ANY = new Range(BigInteger.ZERO, BigInteger.ONE.shiftLeft(1024));

        public static Range of(long first, long last) {
            return new Range(BigInteger.valueOf(first), BigInteger.valueOf(last));
        }

        public boolean contains(BigInteger value) {
            return first.compareTo(value) <= 0 && value.compareTo(last) <= 0;
        }

        public boolean isConstant() {
            return first.equals(last);
        }
    }

    public Optional<Table> table(int number) {
        return tables.stream().filter(table -> table.number() == number).findFirst();
    }

    public Optional<Table> table(String name) {
        return tables.stream().filter(table -> table.name().equals(name)).findFirst();
    }
}
