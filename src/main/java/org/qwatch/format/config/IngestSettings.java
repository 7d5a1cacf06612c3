package org.qwatch.format.config;

import java.time.Duration;
import org.qwatch.model.settings.Require;

/**
 * The configuration's {@code ingest} section.
 *
 * @param lateAfter how long a missing record is waited for while the feed is alive
 */
public record IngestSettings(Duration lateAfter) {
    public static final IngestSettings DEFAULTS = new IngestSettings(Duration.ofSeconds(30));

    public IngestSettings {
        Require.that(
                lateAfter.toSeconds() >= 1 && lateAfter.compareTo(Duration.ofHours(6)) <= 0,
                "late-after must be from 1s to 6h");
    }

    /** Returns how often a quiet server is asked for a sign of life. */
    public Duration keepAlive() {
        return Duration.ofMillis(Math.min(5000, lateAfter.toMillis() / 4));
    }
}
