package flowproof.formats.openflow.text;

import flowproof.engine.text.Diagnostic;

/**
 * A line of a pasted dump that means something, with the pieces of a wrapped one joined.
 *
 * @param text without its margin and comment; for a line that starts a part, the bridge's name or nothing; for a fault,
 *     the cause
 * @param column where the text starts
 * @param margin the shape of the quote marks, number or label before it
 * @param source as it stands in the file; empty if that is just the text, indented, so that a large dump is held once
 */
record DumpLine(Kind kind, String text, int number, int column, String margin, String source, boolean isTerminated) {
    /** What a line is. */
    enum Kind {
        FLOW,
        GROUP,
        METER,
        HEADER,
        PORT,
        ONOS,
        /** A command that dumps flows, or a banner that stands for one. */
        FLOWS_OF,
        /** Any other command or banner that names a bridge. */
        BRIDGE,
        /** A heading that may or may not name a bridge. */
        TITLE,
        /** Any other skipped line that follows a flow. */
        GAP,
        FAULT
    }

    String shown() {
        return source.isEmpty() ? " ".repeat(column - 1) + text : source;
    }

    int length() {
        return source.isEmpty() ? column - 1 + text.length() : source.length();
    }

    DumpLine with(Kind otherKind, String otherText) {
        return new DumpLine(otherKind, otherText, number, column, margin, shown(), isTerminated);
    }

    Diagnostic fault(String file, int at, String cause) {
        String shown = shown();
        boolean isJoined = kind != Kind.FAULT && !shown.contains(text);
        return new Diagnostic(
                file,
                number,
                at <= shown.length() ? at : column,
                cause + (isJoined ? " (the line looks wrapped, and was joined with the next)" : ""),
                shown);
    }
}
