package flowproof.engine.classifier;

import flowproof.engine.atoms.Atoms;
import flowproof.engine.classifier.Cover.Form;
import flowproof.engine.openflow.Field;
import flowproof.engine.program.MatchField;

/** Which masks entries may have. A register never has any. */
public enum Masks {
    /** Only on headers that OpenFlow can mask; and prefixes where those will do, as readers and switches prefer them. */
    USUAL,
    /** Any that save an entry. */
    ANY;

    public Form form(Decision.Read read) {
        Atoms atoms = read.atoms();
        if (Registers.isRegister(read.key())) {
            return Form.VALUES;
        } else if (this == ANY) {
            return Form.NESTED_MASKS;
        } else if (!MatchField.header(atoms.field().name())
                .map(MatchField::takesMask)
                .orElse(true)) {
            return Form.VALUES;
        }
        Cover cover = read.cover();
        // Stations' addresses have no prefixes in common but by chance, and looking for those is slow.
        if (MatchField.header(atoms.field().name())
                .filter(header -> header.notation() == Field.Notation.MAC)
                .isPresent()) {
            Decision usual = cover.bestDefaults(Form.VALUES).get(0);
            if (cover.count(Form.VALUES, usual) <= 2 * cover.count(Form.DISJOINT_MASKS, usual)) {
                return Form.VALUES;
            }
        }
        double prefixes = cover.count(
                Form.NESTED_PREFIXES, cover.bestDefaults(Form.NESTED_PREFIXES).get(0));
        return prefixes < atoms.masks(0, atoms.count()) ? Form.NESTED_PREFIXES : Form.NESTED_MASKS;
    }
}
