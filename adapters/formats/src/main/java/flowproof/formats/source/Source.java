package flowproof.formats.source;

import flowproof.engine.text.BadInput;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.File;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream;

/** An open input, unpacked if it is gzip, bzip2 or xz. */
public final class Source implements AutoCloseable {
    /** The most that an input may hold after unpacking. */
    private static final long MOST_BYTES = 1L << 31;

    /** Real dumps pack to a twentieth or so. Past its first bytes, a file that grows this much more is a bomb. */
    private static final int MOST_GROWTH = 250;

    private static final long FREE_BYTES = 32 << 20;
    private static final int BUFFER = 1 << 16;
    private static final int MOST_LAYERS = 3;
    private static final int XZ_MEMORY_KIB = 128 << 10;

    private final String name;
    private final Counted packed;
    private BufferedInputStream in;

    /** Reads a source, and may fail as reading does. */
    public interface Reading<T> {
        T from(Source source) throws IOException;
    }

    private Source(String name, InputStream raw) {
        this.name = name;
        packed = new Counted(raw);
        in = new BufferedInputStream(packed, BUFFER);
    }

    /** Opens a file, or standard input for {@code -}, and reports any failure to read it as {@link BadInput}. */
    public static <T> T read(String path, Reading<T> reading) {
        try {
            if (path.equals("-")) {
                return read("<stdin>", System.in, reading);
            }
            if (Files.isDirectory(Path.of(path))) {
                throw new BadInput(path, "is a folder, not a file");
            }
            return read(path, new java.io.FileInputStream(path), reading);
        } catch (java.io.FileNotFoundException | InvalidPathException e) {
            throw new BadInput(path, new File(path).exists() ? "cannot be opened: " + e.getMessage() : "no such file");
        }
    }

    public static <T> T read(String name, InputStream raw, Reading<T> reading) {
        try (Source source = new Source(name, raw)) {
            source.unpack();
            return reading.from(source);
        } catch (EOFException e) {
            throw new BadInput(name, "is cut off: it ends in the middle of its data");
        } catch (IOException e) {
            throw new BadInput(name, "cannot be read: " + e.getMessage());
        } catch (OutOfMemoryError e) {
            throw new OutOfMemoryError("reading " + name);
        }
    }

    public static <T> T readText(String name, String text, Reading<T> reading) {
        return read(name, new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)), reading);
    }

    public String name() {
        return name;
    }

    public InputStream bytes() {
        return in;
    }

    /** The next bytes, which stay to be read. */
    public byte[] peek(int count) throws IOException {
        in.mark(count);
        byte[] head = in.readNBytes(count);
        in.reset();
        return head;
    }

    /** Makes the rest UTF-8 if it is UTF-16, and drops a byte-order mark. Call it before reading text. */
    public void expectText() throws IOException {
        byte[] head = peek(4);
        boolean little =
                startsWith(head, 0xff, 0xfe) || (head.length == 4 && head[0] != 0 && head[1] == 0 && head[3] == 0);
        boolean big =
                startsWith(head, 0xfe, 0xff) || (head.length == 4 && head[0] == 0 && head[1] != 0 && head[2] == 0);
        if (little || big) {
            String text = new String(in.readAllBytes(), little ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE);
            in.close();
            in = new BufferedInputStream(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)), BUFFER);
        }
        if (startsWith(peek(3), 0xef, 0xbb, 0xbf)) {
            in.skipNBytes(3);
        }
    }

    /** The whole text, with each line ended by a line feed. */
    public String text() throws IOException {
        expectText();
        StringBuilder text = new StringBuilder();
        for (Lines lines = new Lines(this); lines.next(); ) {
            text.append(lines.raw()).append('\n');
        }
        return text.toString();
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    private void unpack() throws IOException {
        for (int layer = 0; layer < MOST_LAYERS; layer++) {
            byte[] head = peek(6);
            InputStream unpacked;
            if (startsWith(head, 0x1f, 0x8b)) {
                // The JDK's stream ignores what follows a member: appended text, and on a slow pipe the next member.
                unpacked = GzipCompressorInputStream.builder()
                        .setInputStream(in)
                        .setDecompressConcatenated(true)
                        .get();
            } else if (startsWith(head, 'B', 'Z', 'h')) {
                unpacked = new BZip2CompressorInputStream(in, true);
            } else if (startsWith(head, 0xfd, '7', 'z', 'X', 'Z', 0)) {
                unpacked = XZCompressorInputStream.builder()
                        .setInputStream(in)
                        .setDecompressConcatenated(true)
                        .setMemoryLimitKiB(XZ_MEMORY_KIB)
                        .get();
            } else {
                return;
            }
            in = new BufferedInputStream(new Limited(unpacked), BUFFER);
        }
    }

    private static boolean startsWith(byte[] head, int... magic) {
        for (int i = 0; i < magic.length; i++) {
            if (i >= head.length || (head[i] & 0xff) != magic[i]) {
                return false;
            }
        }
        return true;
    }

    /** Only ever read in blocks, by the buffer above it. */
    private static class Counted extends FilterInputStream {
        long total;

        Counted(InputStream in) {
            super(in);
        }

        @Override
        public int read(byte[] bytes, int offset, int length) throws IOException {
            int count = in.read(bytes, offset, length);
            total += Math.max(count, 0);
            return count;
        }
    }

    private final class Limited extends Counted {
        Limited(InputStream in) {
            super(in);
        }

        @Override
        public int read(byte[] bytes, int offset, int length) throws IOException {
            int count = super.read(bytes, offset, length);
            if (total > MOST_BYTES) {
                throw new IOException("it unpacks to more than " + (MOST_BYTES >> 30) + " GiB");
            }
            if (total > Math.max(FREE_BYTES, MOST_GROWTH * packed.total)) {
                throw new IOException("it unpacks to more than " + MOST_GROWTH
                        + " times its size; if that is right, unpack it first");
            }
            return count;
        }
    }
}
