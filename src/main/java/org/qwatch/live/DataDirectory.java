package org.qwatch.live;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Properties;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.text.InputException;
import org.qwatch.store.Codec;

/** The folder of one running monitor, locked for as long as this is open. */
final class DataDirectory implements Closeable {
    private static final String IDENTITY = "qwatch.properties";

    private record Identity(int format, String instance) {}

    private final Path root;
    private final FileChannel lock;

    private DataDirectory(Path root, FileChannel lock) {
        this.root = root;
        this.lock = lock;
    }

    /**
     * Locks a folder, making it if need be.
     *
     * @throws InputException if it is in use, of a newer format, or cannot be written
     */
    static DataDirectory open(Path root) throws IOException {
        // Before the lock is made, so that a folder that is refused stays as it was.
        identity(root);
        FileChannel lock;
        try {
            Files.createDirectories(root);
            lock = FileChannel.open(root.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        } catch (IOException e) {
            throw new InputException(
                    "data-dir " + root + " cannot be written; check that it is a folder, its permissions and its disk",
                    e);
        }
        DataDirectory directory = new DataDirectory(root, lock);
        try {
            if (!directory.tryLock()) {
                throw new InputException("data-dir " + root
                        + " is in use by another qwatch; stop that one, or give this one its own data-dir");
            }
        } catch (IOException | RuntimeException e) {
            lock.close();
            throw e;
        }
        return directory;
    }

    private boolean tryLock() throws IOException {
        try {
            return lock.tryLock() != null;
        } catch (OverlappingFileLockException heldInThisProcess) {
            return false;
        }
    }

    /**
     * Marks the folder as of this format, which shuts out older programs. Returns the name by which Kafka knows this process
     * across restarts, which is made the first time.
     */
    String claim() throws IOException {
        Identity known = identity(root);
        String instance = known == null ? UUID.randomUUID().toString().substring(0, 8) : known.instance();
        if (known == null || known.format() < Codec.FORMAT_VERSION) {
            String text = "format=" + Codec.FORMAT_VERSION + "\ninstance=" + instance + "\n";
            replace(root.resolve(IDENTITY), text.getBytes(StandardCharsets.US_ASCII));
        }
        return instance;
    }

    private static @Nullable Identity identity(Path root) throws IOException {
        Path file = root.resolve(IDENTITY);
        if (!Files.exists(file)) {
            return null;
        }
        Properties identity = new Properties();
        try (InputStream in = Files.newInputStream(file)) {
            identity.load(in);
        }
        String format = identity.getProperty("format", "");
        if (format.matches("\\d{1,9}") && Integer.parseInt(format) > Codec.FORMAT_VERSION) {
            throw new InputException("data-dir " + root + " has format " + format + " and this qwatch reads up to "
                    + Codec.FORMAT_VERSION + "; run the newer qwatch that wrote it");
        }
        if (!format.matches("\\d{1,9}") || !identity.getProperty("instance", "").matches("[\\w-]+")) {
            throw new InputException(
                    file + " is damaged; restore it from a backup, or delete it if the data are of format "
                            + Codec.FORMAT_VERSION);
        }
        return new Identity(Integer.parseInt(format), identity.getProperty("instance"));
    }

    /** Writes a file so that a power cut leaves the old content or the new. */
    static void replace(Path file, byte[] content) throws IOException {
        Path fresh = file.resolveSibling(file.getFileName() + ".new");
        try (FileChannel channel = FileChannel.open(
                fresh, StandardOpenOption.CREATE, StandardOpenOption.WRITE, StandardOpenOption.TRUNCATE_EXISTING)) {
            for (ByteBuffer bytes = ByteBuffer.wrap(content); bytes.hasRemaining(); ) {
                channel.write(bytes);
            }
            channel.force(true);
        }
        Files.move(fresh, file, StandardCopyOption.ATOMIC_MOVE);
    }

    Path broker() {
        return root.resolve("kafka");
    }

    Path streams() {
        return root.resolve("streams");
    }

    Path backfill() {
        return root.resolve("backfill");
    }

    Path tables() {
        return root.resolve("tables");
    }

    Path exportCheckpoint() {
        return root.resolve("export.checkpoint");
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
