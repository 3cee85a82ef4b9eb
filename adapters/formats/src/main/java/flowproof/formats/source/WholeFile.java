package flowproof.formats.source;

import flowproof.engine.text.BadInput;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.zip.GZIPOutputStream;

/** Writes a file whole or not at all. */
public final class WholeFile {
    private WholeFile() {}

    /** Writes the content, and may fail as writing does. */
    public interface Content {
        void writeTo(Writer out) throws IOException;
    }

    /** A failure is a {@link BadInput} that names the file. */
    public static void write(Path file, boolean compressed, Content content) {
        // A device or a pipe cannot be replaced, only written to.
        boolean inPlace = Files.exists(file) && !Files.isRegularFile(file);
        Path partial = inPlace
                ? file
                : file.resolveSibling(
                        "." + file.getFileName() + "." + ProcessHandle.current().pid());
        try {
            try (OutputStream bytes = Files.newOutputStream(partial);
                    Writer out = new BufferedWriter(new OutputStreamWriter(
                            compressed ? new GZIPOutputStream(bytes) : bytes, StandardCharsets.UTF_8))) {
                content.writeTo(out);
            }
            if (!inPlace) {
                Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
            }
        } catch (IOException e) {
            throw new BadInput(
                    file.toString(),
                    "cannot be written: "
                            + (e instanceof NoSuchFileException ? "its folder does not exist" : e.getMessage()));
        } finally {
            if (!inPlace) {
                partial.toFile().delete();
            }
        }
    }
}
