package flowproof.cli.common;

import flowproof.api.Answer;
import flowproof.engine.text.Diagnostic;
import flowproof.formats.source.WholeFile;
import flowproof.report.Text;
import flowproof.report.view.JsonOutput;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where results and messages go. */
public record Console(PrintWriter out, PrintWriter err, boolean isTerminal) {
    private static final Pattern VERDICT = Pattern.compile(
            "(equivalent|different|(un)?reachable|holds|violated|fits|does-not-fit|undecided)(?=[: \n])");

    public static Console system() {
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
    public void line(String text) {
        out.println(Diagnostic.printable(text));
    }

    /** Prints a verdict, in the colour of its status. */
    public void headline(int status, String verdict, String rest) {
        out.println(coloured(status, verdict) + Diagnostic.printable(rest));
    }

    /** Prints a report, with the verdict that it may start with in colour. */
    void print(Answer answer) {
        String text = answer.text();
        Matcher verdict = VERDICT.matcher(text);
        out.print(
                verdict.lookingAt()
                        ? coloured(Status.of(answer), verdict.group()) + text.substring(verdict.end())
                        : text);
    }

    /** Prints rows with their columns aligned. */
    public void table(List<List<String>> rows) {
        Text.table(rows).forEach(this::line);
    }

    /** Writes a file whole or not at all; {@code -} is standard output. */
    public void write(String file, String text) {
        if (file.equals("-")) {
            out.print(text);
        } else {
            write(Path.of(file), text);
        }
    }

    public void write(Path file, String text) {
        WholeFile.write(file, false, content -> content.write(text));
    }

    public void warn(String warning) {
        err.println("warning: " + Diagnostic.printable(warning));
    }

    public void json(Object value) {
        JsonOutput.write(value, out);
    }

    private String coloured(int status, String verdict) {
        String noColour = System.getenv("NO_COLOR");
        String code = status == Status.YES ? "32" : status == Status.NO ? "31" : "33";
        return isTerminal && (noColour == null || noColour.isEmpty())
                ? "\033[1;" + code + "m" + verdict + "\033[0m"
                : verdict;
    }

    private static PrintWriter writer(FileDescriptor descriptor) {
        return new PrintWriter(
                new BufferedWriter(new OutputStreamWriter(new FileOutputStream(descriptor), StandardCharsets.UTF_8)));
    }
}
