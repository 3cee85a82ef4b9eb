package flowproof.formats.host;

import flowproof.engine.text.BadInput;
import flowproof.formats.source.Source;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** A file of a host, on disk or held in memory, which can be read more than once. */
interface CapturedFile {
    <T> T read(Source.Reading<T> reading);

    static CapturedFile of(String name, byte[] bytes) {
        return new CapturedFile() {
            @Override
            public <T> T read(Source.Reading<T> reading) {
                return Source.read(name, new ByteArrayInputStream(bytes), reading);
            }
        };
    }

    /** The name stands for the file in messages and reports. */
    static CapturedFile of(String name, Path file) {
        return new CapturedFile() {
            @Override
            public <T> T read(Source.Reading<T> reading) {
                try {
                    return Source.read(name, Files.newInputStream(file), reading);
                } catch (IOException e) {
                    throw new BadInput(file.toString(), "cannot be opened: " + e.getMessage());
                }
            }
        };
    }

    /** Its first lines, unpacked. */
    default String head() {
        return read(source -> {
            source.expectText();
            return new String(source.peek(1 << 13), StandardCharsets.UTF_8);
        });
    }
}
