package flowproof.formats.facts;

import flowproof.engine.datalog.Database;
import flowproof.engine.datalog.DatalogEngine;
import flowproof.engine.datalog.Explainer;
import flowproof.engine.datalog.Explanation;
import flowproof.engine.datalog.Program;
import flowproof.engine.datalog.syntax.Syntax;
import flowproof.engine.diagram.Budget;
import flowproof.formats.source.Source;
import flowproof.formats.source.WholeFile;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** A Datalog program that has been evaluated on its files, with the directives and default file names of Soufflé. */
public final class DatalogRun {
    private static final String RULE = "===============\n";

    private final Database facts;
    private final Folders folders;

    /**
     * Where a program's files are.
     *
     * @param outputs {@code -} if all outputs are to be printed
     * @param includes where else to look for included files
     */
    public record Folders(Path inputs, Path outputs, List<Path> includes) {}

    private DatalogRun(Database facts, Folders folders) {
        this.facts = facts;
        this.folders = folders;
    }

    /** Reads a program and its inputs, and evaluates it. Nothing is written yet. */
    public static DatalogRun evaluate(String file, Folders folders, DatalogEngine engine, Budget budget) {
        Program program = Program.parse(file, Source.read(file, Source::text), new IncludedFiles(folders.includes()));
        // A faulty option of an output is refused before the work, and not after it.
        program.syntax().directives().forEach(FactLayout::of);
        DatalogRun run = new DatalogRun(new Database(program), folders);
        run.directives("input").forEach(run::read);
        engine.run(run.facts, budget);
        return run;
    }

    /** The proof of a fact, or why it does not hold. */
    public Explanation explain(String fact) {
        return Explainer.parse(facts, fact);
    }

    /** The number of tuples of each relation that an {@code .output} or a {@code .printsize} names. */
    public Map<String, Integer> sizes() {
        Map<String, Integer> sizes = new LinkedHashMap<>();
        facts.program()
                .directed("output", "printsize")
                .forEach(name -> sizes.put(name, facts.relation(name).size()));
        return sizes;
    }

    /** Writes the outputs that go to files. */
    public void writeFiles() {
        directives("output").filter(output -> !isPrinted(output)).forEach(output -> {
            String name = output.relation().text();
            boolean compressed = option(output, "compress", "").equals("true");
            Path target =
                    folders.outputs().resolve(option(output, "filename", name + (compressed ? ".csv.gz" : ".csv")));
            WholeFile.write(target, compressed, out -> FactWriter.write(facts, name, FactLayout.of(output), out));
        });
    }

    /** The tuples of the other outputs, by relation. */
    public Map<String, List<List<Object>>> printedRelations() {
        Map<String, List<List<Object>>> printed = new LinkedHashMap<>();
        directives("output")
                .filter(this::isPrinted)
                .map(output -> output.relation().text())
                .forEach(name -> printed.put(
                        name,
                        facts.rows(name).stream().map(Database.Row::values).toList()));
        return printed;
    }

    /** Prints those, and the sizes that {@code .printsize} asks for, as Soufflé does. */
    public void print(Writer out) throws IOException {
        for (Syntax.Directive output :
                directives("output").filter(this::isPrinted).toList()) {
            String name = output.relation().text();
            FactLayout layout = FactLayout.of(output);
            out.write("---------------\n" + name + "\n");
            if (layout.headers() || !output.options().containsKey("IO")) {
                out.write(String.join(
                                layout.delimiter(),
                                facts.relation(name).schema().attributes()) + "\n");
            }
            out.write(RULE);
            FactWriter.write(facts, name, new FactLayout(layout.delimiter(), layout.quoted(), false, List.of()), out);
            out.write(RULE);
        }
        for (String name : facts.program().directed("printsize")) {
            out.write(name + "\t" + facts.relation(name).size() + "\n");
        }
    }

    private void read(Syntax.Directive input) {
        String name = input.relation().text();
        String path = option(input, "IO", "").equals("stdin")
                ? "-"
                : folders.inputs()
                        .resolve(option(input, "filename", name + ".facts"))
                        .toString();
        FactReader.read(
                path, Source.read(path, Source::text), FactLayout.of(input), facts, name, UnaryOperator.identity());
    }

    private boolean isPrinted(Syntax.Directive output) {
        return folders.outputs().toString().equals("-")
                || option(output, "IO", "").equals("stdout");
    }

    private Stream<Syntax.Directive> directives(String kind) {
        return facts.program().syntax().directives().stream()
                .filter(directive -> directive.kind().equals(kind));
    }

    private static String option(Syntax.Directive directive, String key, String otherwise) {
        return directive.options().getOrDefault(key, otherwise);
    }
}
