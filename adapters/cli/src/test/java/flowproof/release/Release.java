package flowproof.release;

import flowproof.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The records of one release. */
record Release(Path folder) {
    static List<Release> all() throws IOException {
        try (Stream<Path> folders = Files.list(Run.ROOT.resolve("adapters/cli/src/test/resources/release"))) {
            return folders.filter(Files::isDirectory).sorted().map(Release::new).toList();
        }
    }

    List<String> lines(String file) throws IOException {
        return Files.readAllLines(folder.resolve(file));
    }

    @Override
    public String toString() {
        return folder.getFileName().toString();
    }
}
