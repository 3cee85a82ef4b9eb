package flowproof.engine.family;

import flowproof.engine.family.sample.Columns;
import flowproof.engine.family.sample.Instance;
import flowproof.engine.shape.Row;
import java.math.BigInteger;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Each address in a column lies in a prefix of the same switch, as its hosts do in its subnet.
 *
 * @param prefixes an address and its mask
 */
record Containment(Columns addresses, Columns prefixes) implements Constraint {
    @Override
    public boolean appliesTo(Instance rows) {
        return rows.has(addresses.relation()) && rows.has(prefixes.relation());
    }

    boolean holdsAcross(Instance own, Instance other) {
        return own.project(addresses).keySet().stream().allMatch(address -> isInside(address.get(0), other));
    }

    private boolean isInside(BigInteger address, Instance rows) {
        Set<List<BigInteger>> all = rows.project(prefixes).keySet();
        return rows.project(Columns.of(prefixes.relation(), prefixes.indices().get(1))).keySet().stream()
                .anyMatch(mask -> all.contains(List.of(address.and(mask.get(0)), mask.get(0))));
    }

    @Override
    public List<Violation> violations(Instance rows) {
        return rows.project(addresses).entrySet().stream()
                .filter(address -> appliesTo(rows) && !isInside(address.getKey().get(0), rows))
                .map(address -> Violation.of(this, address.getValue(), address.getKey()))
                .toList();
    }

    /** The address with the same host part in the switch's first prefix. */
    BigInteger movedInside(BigInteger address, Instance rows) {
        return rows.project(prefixes).keySet().stream()
                .findFirst()
                .map(prefix -> prefix.get(0).or(address.andNot(prefix.get(1))))
                .orElse(address);
    }

    @Override
    public List<Edit> repairs(Violation violation, RowSynthesis synthesis) {
        Row prefix = synthesis.rows().rows(prefixes.relation()).get(0);
        List<BigInteger> inside = List.of(movedInside(violation.values().get(0), synthesis.rows()));
        String fault = "has " + violation.row().text(addresses.first()) + " in "
                + RuleDescriptions.rule(violation.row()) + ", outside the prefix of " + RuleDescriptions.rule(prefix);
        return Stream.of(
                        violation.rows().stream()
                                .map(row -> row.with(addresses.first(), inside))
                                .toList(),
                        List.of(prefix.with(prefixes.first(), violation.values())))
                .map(rows -> Edit.putting(rows, fault, "; on %s it lies inside"))
                .toList();
    }
}
