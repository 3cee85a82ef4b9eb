package flowproof.audit;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** The files of this machine. */
public record LocalStorage() implements Storage {
    @Override
    public InputStream open(String path) throws IOException {
        if (Files.exists(Path.of(path)) && !Files.isRegularFile(Path.of(path))) {
            throw new IOException("it is no regular file");
        }
        return Files.newInputStream(Path.of(path));
    }

    @Override
    public boolean isFolder(String path) {
        return Files.isDirectory(Path.of(path));
    }

    @Override
    public List<String> list(String folder) throws IOException {
        Path start = Path.of(folder);
        try (Stream<Path> files = Files.walk(start, java.nio.file.FileVisitOption.FOLLOW_LINKS)) {
            return files.filter(file -> !Files.isDirectory(file))
                    .map(file -> start.relativize(file).toString().replace(File.separatorChar, '/'))
                    .toList();
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }

    @Override
    public String resolve(String folder, String path) {
        return Path.of(folder).resolve(path).toString();
    }

    @Override
    public String parent(String path) {
        return Objects.toString(Path.of(path).getParent(), "");
    }

    @Override
    public String absolute(String path) {
        return Path.of(path).toAbsolutePath().normalize().toString();
    }
}
