package org.qwatch.live.seedlink;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Where to take up a feed. The time is what is asked for: sequence numbers change when a server restarts, and one that
 * has left its ring is accepted and brings no backlog. They serve only where a server refuses times.
 *
 * @param from null for the present
 * @param stations the {@code NET.STA} names in the metadata, for a server that takes no wildcards
 * @param sequences the last number received from this server, by station
 */
public record ResumePoint(@Nullable Instant from, List<String> stations, Map<String, Long> sequences) {}
