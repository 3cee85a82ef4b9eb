package flowproof.engine.classifier;

import flowproof.engine.atoms.Atoms;
import flowproof.engine.atoms.FieldDiagrams;
import flowproof.engine.program.MatchField;
import java.math.BigInteger;

/** A register is matched as a field is, but always whole, and its key is none that a field can have. */
public final class Registers {
    private static final String MARK = "register of ";

    private Registers() {}

    public static String key(String owner) {
        return MARK + owner;
    }

    public static boolean isRegister(String key) {
        return key.startsWith(MARK);
    }

    /** One that holds the values from 0 to before a count. */
    public static Atoms of(FieldDiagrams diagrams, String owner, int count) {
        return Atoms.ofEachValue(diagrams, new MatchField(key(owner), key(owner), BigInteger.valueOf(count)));
    }
}
