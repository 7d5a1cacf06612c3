package org.qwatch.live;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.text.InputException;
import org.qwatch.store.Codec;
import org.qwatch.store.ExportCheckpoint;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The file that holds the {@link ExportCheckpoint}. */
final class CheckpointFile {
    private static final Logger LOG = LoggerFactory.getLogger(CheckpointFile.class);

    private CheckpointFile() {}

    /** Returns the checkpoint in a file, or null if there is none that fits. */
    static @Nullable ExportCheckpoint read(Path file, String source) throws IOException {
        if (!Files.exists(file)) {
            return null;
        }
        try {
            ExportCheckpoint checkpoint = Codec.EXPORT_CHECKPOINT.decode(Files.readAllBytes(file));
            if (checkpoint.source().equals(source)) {
                return checkpoint;
            }
            LOG.info("The program, the settings or the cluster have changed: rebuilding the tables from Kafka");
        } catch (InputException unreadable) {
            LOG.warn("{} cannot be read: rebuilding the tables from the stored measurements", file);
        }
        Files.delete(file);
        return null;
    }

    static void write(Path file, ExportCheckpoint checkpoint) throws IOException {
        DataDirectory.replace(file, Codec.EXPORT_CHECKPOINT.encode(checkpoint));
    }
}
