package org.qwatch.format.config;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.fdsn.ServiceUrl;
import org.qwatch.model.settings.Require;

/**
 * The configuration's {@code catalog} section: the observatory's own events, in place of the picker's.
 *
 * @param url of an FDSN event service; without one, qwatch finds the events
 * @param delay how long after its origin an event is taken as final. The waveforms are held back for as long
 * @param poll the least time between two requests about the present
 */
public record CatalogSettings(@Nullable ServiceUrl url, Duration delay, Duration poll) {
    public static final CatalogSettings DEFAULTS =
            new CatalogSettings(null, Duration.ofMinutes(15), Duration.ofMinutes(1));

    public CatalogSettings {
        Require.that(
                url == null || url.names("event"), "url is no event service; give one that ends in /fdsnws/event/1");
        Require.that(delay.compareTo(Duration.ofDays(7)) <= 0, "delay must be at most 7d");
        Require.that(poll.toSeconds() >= 1 && poll.toSeconds() <= 300, "poll must be from 1s to 5m");
    }
}
