package flowproof.audit.fleet;

import flowproof.formats.host.HostFiles;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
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
        List<String> files = new ArrayList<>();
        Files.walkFileTree(start, Set.of(FileVisitOption.FOLLOW_LINKS), Integer.MAX_VALUE, new SimpleFileVisitor<>() {
            /** A sosreport holds a copy of /proc and /sys, with links that lead in circles. */
            @Override
            public FileVisitResult preVisitDirectory(Path directory, BasicFileAttributes attributes)
                    throws IOException {
                if (!Files.isDirectory(directory.resolve(FleetFolder.COMMANDS))) {
                    return FileVisitResult.CONTINUE;
                }
                Path commands = directory.resolve(HostFiles.IN_REPORT);
                add(commands);
                if (Files.isDirectory(commands)) {
                    try (Stream<Path> own = Files.list(commands)) {
                        own.filter(Files::isRegularFile).forEach(this::add);
                    }
                }
                return FileVisitResult.SKIP_SUBTREE;
            }

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                add(file);
                return FileVisitResult.CONTINUE;
            }

            private void add(Path file) {
                files.add(start.relativize(file).toString().replace(File.separatorChar, '/'));
            }
        });
        return files;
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
