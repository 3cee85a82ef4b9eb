package flowproof.kb.store;

import flowproof.engine.text.BadInput;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The folder of a store, held by one process at a time. It has the version in {@code FORMAT} and the database in
 * {@code tdb2}. Each appears by a rename, so a writer that is killed leaves no half of either.
 */
final class StoreFolder implements AutoCloseable {
    static final int FORMAT = 1;

    private static final Pattern VERSION = Pattern.compile("flowproof store (\\d{1,9})\\s*");
    private static final Duration LOCK_WAIT = Duration.ofSeconds(3);

    private final Path folder;
    private final FileChannel lock;

    /** Throws {@link BadInput}, with nothing touched, unless it is a store that this version reads or may make. */
    StoreFolder(Path folder, boolean mayCreate) throws IOException {
        this.folder = folder;
        Path format = folder.resolve("FORMAT");
        if (Files.exists(format)) {
            checkVersion(Files.readString(format, StandardCharsets.ISO_8859_1));
        } else if (!mayCreate || hasOtherFiles()) {
            throw new BadInput(
                    folder.toString(),
                    mayCreate ? "is neither a store nor an empty folder" : "is no store; kb add makes one");
        }
        Files.createDirectories(folder);
        lock = FileChannel.open(folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        acquire();
        if (!Files.exists(format)) {
            Files.move(
                    Files.writeString(folder.resolve("FORMAT.new"), "flowproof store " + FORMAT + "\n"),
                    format,
                    StandardCopyOption.ATOMIC_MOVE);
        }
    }

    /** Differs after each write, and can be read while another process holds the store. */
    static String revision(Path folder) {
        try {
            return Files.readString(folder.resolve("revision"));
        } catch (IOException none) {
            return "";
        }
    }

    void markChanged() throws IOException {
        Files.writeString(
                folder.resolve("revision"),
                Instant.now() + " " + ProcessHandle.current().pid() + "\n");
    }

    /** The database's folder. If there is none, {@code create} makes an empty database in a folder that it is given. */
    Path database(Consumer<Path> create) throws IOException {
        Path database = folder.resolve("tdb2");
        if (!Files.exists(database)) {
            Path fresh = Files.createTempDirectory(folder, "new");
            create.accept(fresh);
            Files.move(fresh, database, StandardCopyOption.ATOMIC_MOVE);
        }
        return database;
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }

    private void checkVersion(String text) {
        Matcher version = VERSION.matcher(text);
        if (!version.matches() || Integer.parseInt(version.group(1)) > FORMAT) {
            throw new BadInput(
                    folder.toString(),
                    version.matches()
                            ? "is a store of format " + version.group(1) + ", and this flowproof reads up to " + FORMAT
                                    + "; it was left as it is"
                            : "has a FORMAT file that is not a flowproof store's");
        }
    }

    private boolean hasOtherFiles() {
        return Files.exists(folder)
                && !Set.of("lock", "FORMAT.new")
                        .containsAll(List.of(
                                Objects.requireNonNullElse(folder.toFile().list(), new String[] {""})));
    }

    private void acquire() throws IOException {
        long end = System.nanoTime() + LOCK_WAIT.toNanos();
        while (!tryLock()) {
            if (System.nanoTime() - end > 0) {
                lock.close();
                throw new BadInput(
                        folder.toString(),
                        "is in use by another flowproof; nothing was changed, so try again when that has finished");
            }
            LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
        }
    }

    private boolean tryLock() throws IOException {
        try {
            return lock.tryLock() != null;
        } catch (OverlappingFileLockException heldHere) {
            return false;
        }
    }
}
