package org.qwatch.format.metadata;

/**
 * Something in the metadata that was worked round, and that someone should look at.
 *
 * @param source a file or a URL
 * @param subject a station or a channel
 */
public record MetadataWarning(String source, String subject, String problem) {
    @Override
    public String toString() {
        return source + ": " + subject + ": " + problem;
    }
}
