package flowproof.cli;

import flowproof.engine.text.Diagnostic;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.IntStream;

/** Where results and messages go. */
record Console(PrintWriter out, PrintWriter err, boolean isTerminal) {
    static Console system() {
        return new Console(writer(FileDescriptor.out), writer(FileDescriptor.err), hasTerminal());
    }

    /** From Java 22 there is a console even in a pipe, and a method that tells. */
    @SuppressWarnings("SystemConsoleNull")
    private static boolean hasTerminal() {
        java.io.Console console = System.console();
        try {
            return console != null
                    && (Runtime.version().feature() < 22
                            || (Boolean) java.io.Console.class
                                    .getMethod("isTerminal")
                                    .invoke(console));
        } catch (ReflectiveOperationException e) {
            return false;
        }
    }

    /** Prints a line that may hold text from an input. */
    void line(String text) {
        out.println(Diagnostic.printable(text));
    }

    /** Prints a verdict, in the colour of its status. */
    void headline(int status, String verdict, String rest) {
        String noColour = System.getenv("NO_COLOR");
        boolean coloured = isTerminal && (noColour == null || noColour.isEmpty());
        String code = status == Status.YES ? "32" : status == Status.NO ? "31" : "33";
        out.println((coloured ? "\033[1;" + code + "m" + verdict + "\033[0m" : verdict) + Diagnostic.printable(rest));
    }

    /** Prints rows with their columns aligned. */
    void table(List<List<String>> rows) {
        int[] widths = IntStream.range(0, rows.isEmpty() ? 0 : rows.get(0).size())
                .map(column -> rows.stream()
                        .mapToInt(row -> row.get(column).length())
                        .max()
                        .orElse(0))
                .toArray();
        for (List<String> row : rows) {
            StringBuilder text = new StringBuilder();
            for (int column = 0; column < row.size(); column++) {
                text.append(row.get(column))
                        .append(" ".repeat(widths[column] + 2 - row.get(column).length()));
            }
            line(text.toString().stripTrailing());
        }
    }

    void warn(String warning) {
        err.println("warning: " + Diagnostic.printable(warning));
    }

    void json(Object value) {
        JsonOutput.write(value, out);
    }

    static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }

    private static PrintWriter writer(FileDescriptor descriptor) {
        return new PrintWriter(
                new BufferedWriter(new OutputStreamWriter(new FileOutputStream(descriptor), StandardCharsets.UTF_8)));
    }
}
