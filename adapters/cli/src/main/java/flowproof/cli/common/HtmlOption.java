package flowproof.cli.common;

import flowproof.api.Answer;
import flowproof.formats.source.WholeFile;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option of every command that has a page. */
public final class HtmlOption {
    @Option(
            names = "--html",
            paramLabel = "FILE",
            description = "Also write the result as one self-contained HTML page.")
    @Nullable
    public Path file;

    public void write(WholeFile.Content page) {
        if (file != null) {
            WholeFile.write(file, false, page);
        }
    }

    public void write(Answer answer) {
        write(out -> out.write(answer.html()));
    }
}
