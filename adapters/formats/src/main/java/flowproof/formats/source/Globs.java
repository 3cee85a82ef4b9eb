package flowproof.formats.source;

import flowproof.engine.text.BadInput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** File names with {@code *}, {@code **} and {@code ?}, where no shell has expanded them. */
public final class Globs {
    private static final Pattern WILD = Pattern.compile("[*?]");

    private Globs() {}

    /** The files that match, in order. A name without wildcards stands for itself, and a pattern must match something. */
    public static List<String> expand(Path base, String pattern) {
        Matcher wild = WILD.matcher(pattern);
        if (!wild.find() || Files.exists(base.resolve(pattern))) {
            return List.of(base.resolve(pattern).toString());
        }
        int cut = pattern.lastIndexOf('/', wild.start()) + 1;
        Path start = base.resolve(pattern.substring(0, cut));
        String rest = pattern.substring(cut);
        Pattern wanted = regex(rest);
        int depth = rest.contains("**") ? Integer.MAX_VALUE : rest.split("/", -1).length;
        try (Stream<Path> files = Files.walk(start, depth, java.nio.file.FileVisitOption.FOLLOW_LINKS)) {
            List<String> found = files.filter(file -> !Files.isDirectory(file)
                            && wanted.matcher(start.relativize(file).toString()).matches())
                    .map(Path::toString)
                    .sorted()
                    .toList();
            if (found.isEmpty()) {
                throw new BadInput(pattern, "matches no file");
            }
            return found;
        } catch (IOException | UncheckedIOException e) {
            throw new BadInput(pattern, "its folder cannot be listed: " + e.getMessage());
        }
    }

    /** As in a shell, a wildcard does not take a hidden file. */
    public static Pattern regex(String pattern) {
        return Pattern.compile("(?!(?:.*/)?\\.[^./])"
                + Pattern.compile("\\*\\*/?|[*?]|[^*?]+")
                        .matcher(pattern)
                        .replaceAll(part -> Matcher.quoteReplacement(
                                switch (part.group()) {
                                    case "**/" -> "(?:.*/)?";
                                    case "**" -> ".*";
                                    case "*" -> "[^/]*";
                                    case "?" -> "[^/]";
                                    default -> Pattern.quote(part.group());
                                })));
    }
}
