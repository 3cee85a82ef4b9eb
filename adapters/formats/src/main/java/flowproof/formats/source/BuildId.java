package flowproof.formats.source;

import flowproof.engine.text.Digests;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Tells one build of the product from another, so that stored results of an older one are never reused. */
public final class BuildId {
    private BuildId() {}

    /** A digest of the code of the modules that these classes are in. */
    public static String digest(Class<?>... members) {
        List<String> parts = new ArrayList<>();
        for (Class<?> member : members) {
            try (Stream<Path> files = Files.walk(Path.of(
                    member.getProtectionDomain().getCodeSource().getLocation().toURI()))) {
                for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
                    parts.add(Digests.of(Files.readAllBytes(file)));
                }
            } catch (IOException | java.net.URISyntaxException e) {
                throw new IllegalStateException("the code of " + member + " cannot be read", e);
            }
        }
        return Digests.of(parts);
    }
}
