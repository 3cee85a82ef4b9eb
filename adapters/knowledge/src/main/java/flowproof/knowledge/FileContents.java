package flowproof.knowledge;

import flowproof.engine.text.BadInput;
import flowproof.engine.text.Digests;
import flowproof.formats.source.Source;
import flowproof.kb.facts.SourceInfo;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The names, contents and digests by which the store knows a file. */
final class FileContents {
    private static final Pattern EXTENSIONS = Pattern.compile("(?<=[^/\\\\])(\\.[A-Za-z]\\w*)?(\\.(gz|bz2|xz))?$");

    private FileContents() {}

    static String absolute(String file) {
        return Path.of(file).toAbsolutePath().normalize().toString();
    }

    /** A file's name without its extension. */
    static String stem(String file) {
        return EXTENSIONS.matcher(file).replaceFirst("");
    }

    /** A file's content, unpacked. */
    static byte[] bytes(String file) {
        return Source.read(file, source -> source.bytes().readAllBytes());
    }

    /** The same, or nothing if the file is gone or cannot be read. */
    static Optional<byte[]> onDisk(String file) {
        try {
            return new File(file).isFile() ? Optional.of(bytes(file)) : Optional.empty();
        } catch (BadInput unreadable) {
            return Optional.empty();
        }
    }

    /** The content of a source of one file, if that file is still as it was read. */
    static Optional<byte[]> ifUnchanged(SourceInfo source) {
        return onDisk(source.path()).filter(bytes -> Digests.of(bytes).equals(source.digest()));
    }

    static String text(String file, byte[] content) {
        return Source.read(file, new ByteArrayInputStream(content), Source::text);
    }

    static String digestOfHost(Map<String, byte[]> files) {
        return Digests.of(files.entrySet().stream()
                .flatMap(file -> Stream.of(file.getKey(), Digests.of(file.getValue())))
                .toList());
    }
}
