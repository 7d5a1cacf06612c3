package org.qwatch.live;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.table.Tables;
import org.qwatch.format.text.InputException;
import org.qwatch.store.Codec;
import org.qwatch.view.ViewState;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * All that the export role had made at one moment. It only saves time: without it everything is made again from Kafka.
 *
 * @param source the topic's id and the settings' fingerprint; a checkpoint from any other is of no use
 */
record ExportCheckpoint(String source, Merger.Place place, Tables.Mark tables, ViewState monitorView) {
    private static final Logger LOG = LoggerFactory.getLogger(ExportCheckpoint.class);

    /** Returns the checkpoint in a file, or null if there is none that fits. */
    static @Nullable ExportCheckpoint read(Path file, String source) throws IOException {
        if (!Files.exists(file)) {
            return null;
        }
        try {
            ExportCheckpoint checkpoint = Codec.of(ExportCheckpoint.class).decode(Files.readAllBytes(file));
            if (checkpoint.source().equals(source)) {
                return checkpoint;
            }
            LOG.info("The settings or the cluster have changed: rebuilding the estimates from the stored measurements");
        } catch (InputException unreadable) {
            LOG.warn("{} cannot be read: rebuilding the tables from the stored measurements", file);
        }
        Files.delete(file);
        return null;
    }

    void write(Path file) throws IOException {
        DataDirectory.replace(file, Codec.of(ExportCheckpoint.class).encode(this));
    }
}
