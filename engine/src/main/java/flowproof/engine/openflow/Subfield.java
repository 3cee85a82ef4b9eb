package flowproof.engine.openflow;

/** Some neighbouring bits of a field, as in {@code reg0[0..15]}. */
public record Subfield(Field field, int offset, int width) {
    public static Subfield of(Field field) {
        return new Subfield(field, 0, field.width());
    }

    public Bits bits() {
        return field.bits().sub(offset, width);
    }

    @Override
    public String toString() {
        return field + (width == field.width() ? "[]" : "[" + offset + ".." + (offset + width - 1) + "]");
    }
}
