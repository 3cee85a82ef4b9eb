package flowproof.engine.testing;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.Arguments;

/** Reads a resource of cases, each a line {@code == NAME: VERDICT} and two rulesets with {@code --} between them. */
public final class Cases {
    private Cases() {}

    /** Each has its name, its verdict and the two texts. */
    public static Stream<Arguments> of(String resource) throws IOException {
        try (InputStream in = Cases.class.getResourceAsStream(resource)) {
            return Stream.of(new String(in.readAllBytes(), StandardCharsets.UTF_8).split("(?m)^== "))
                    .skip(1)
                    .map(text -> {
                        String[] parts = text.split(": |\n--\n", -1);
                        String[] body = parts[1].split("\n", 2);
                        return Arguments.of(parts[0], body[0], body[1], parts[2]);
                    });
        }
    }
}
