package flowproof.api;

import java.nio.file.Path;

/** The inputs that ship with the product. */
final class Examples {
    private Examples() {}

    static Path path(String name) {
        return Path.of(System.getProperty("flowproof.root"), "examples", name);
    }

    static String file(String name) {
        return path(name).toString();
    }
}
