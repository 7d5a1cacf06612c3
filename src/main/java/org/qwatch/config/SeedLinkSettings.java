package org.qwatch.config;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One entry of the configuration's {@code seedlink} list.
 *
 * @param streams patterns of {@code NET.STA.LOC.CHA}
 * @param start where to begin on the first run; null for the newest data
 */
public record SeedLinkSettings(
        String host,
        @Default("18000") int port,
        List<String> streams,
        @Nullable Instant start) {}
