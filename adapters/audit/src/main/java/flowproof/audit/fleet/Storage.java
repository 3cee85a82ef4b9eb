package flowproof.audit.fleet;

import flowproof.engine.text.BadInput;
import flowproof.formats.source.Source;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.NoSuchFileException;
import java.util.List;

/** Where a fleet's files are. It travels to other machines with the work. */
public interface Storage extends java.io.Serializable {
    InputStream open(String path) throws IOException;

    boolean isFolder(String path) throws IOException;

    /** The files in a folder and below it, by their paths from there, with slashes. Of a sosreport, it may give only those of Open vSwitch, and their folder. */
    List<String> list(String folder) throws IOException;

    String resolve(String folder, String path);

    String parent(String path);

    /** The same for every way to name one file. */
    String absolute(String path) throws IOException;

    /** Reads a file, unpacked, and reports any failure as {@link BadInput}. */
    default <T> T read(String path, String name, Source.Reading<T> reading) {
        try {
            return Source.read(name, open(path), reading);
        } catch (NoSuchFileException | java.io.FileNotFoundException e) {
            throw new BadInput(name, "no such file");
        } catch (IOException e) {
            throw new BadInput(name, "cannot be opened: " + e.getMessage());
        }
    }

    default String text(String path) {
        return read(path, path, Source::text);
    }
}
