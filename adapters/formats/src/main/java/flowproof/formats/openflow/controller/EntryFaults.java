package flowproof.formats.openflow.controller;

import flowproof.engine.text.Diagnostic;
import flowproof.engine.text.Faults;
import flowproof.engine.text.Misread;
import flowproof.formats.source.Node;

/** Gives the fault of a controller's entry its place in the file. */
final class EntryFaults {
    private EntryFaults() {}

    /** Runs the reading of one entry, and notes its fault so that the next can be read. */
    static void attempt(Faults faults, String file, Node entry, int position, Runnable reading) {
        try {
            reading.run();
        } catch (Misread fault) {
            faults.add(new Diagnostic(
                    file, entry.line() > 0 ? entry.line() : position, entry.column(), fault.reason(), ""));
        }
    }
}
