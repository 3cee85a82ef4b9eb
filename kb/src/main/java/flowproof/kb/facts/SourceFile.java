package flowproof.kb.facts;

import flowproof.engine.text.BadInput;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/**
 * A file of a switch or a host, as a row of {@code source_file} holds it.
 *
 * @param bridge the switch that is meant, where the file holds several; or else empty
 */
public record SourceFile(String name, String content, String bridge) {
    public static SourceFile of(String name, byte[] bytes, String bridge) {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new SourceFile(name, Base64.getEncoder().encodeToString(packed.toByteArray()), bridge);
    }

    public void addTo(Facts facts) {
        facts.add("source_file", facts.name(), name, content, bridge);
    }

    /** Throws {@link BadInput} for a content that an import has damaged. */
    public byte[] bytes() {
        try (InputStream in =
                new GZIPInputStream(new ByteArrayInputStream(Base64.getDecoder().decode(content)))) {
            return in.readAllBytes();
        } catch (IOException | IllegalArgumentException e) {
            throw new BadInput(name, "is damaged in the store; add it again");
        }
    }
}
