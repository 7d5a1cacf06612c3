package org.qwatch.format.metadata;

import java.nio.file.Path;

/**
 * Something in the metadata that was worked round, and that someone should look at.
 *
 * @param subject a station or a channel
 */
public record MetadataWarning(Path file, String subject, String problem) {
    @Override
    public String toString() {
        return file + ": " + subject + ": " + problem;
    }
}
