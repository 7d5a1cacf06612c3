package org.qwatch.live.seedlink;

import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.config.StreamPattern;
import org.qwatch.format.miniseed.BadRecordException;
import org.qwatch.format.miniseed.HeaderReader;
import org.qwatch.format.miniseed.RecordHeader;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;

/** What a server has sent so far, for a server accepts unknown stations without a word. Any thread may call it. */
final class ReceivedStations {
    /** Other channels' records that were sent after the first one may start this much earlier. */
    private static final long LONGEST_RECORD_US = 5 * Time.MINUTE;

    private final HeaderReader headers = new HeaderReader();
    private final Set<ChannelId> heard = new HashSet<>();
    private @Nullable Instant began;

    /** Takes a record, of which the head is enough. */
    synchronized void hear(byte[] record) {
        try {
            RecordHeader header = headers.peek(record, 0, record.length);
            if (heard.size() < ChannelId.MOST) {
                heard.add(header.channel());
            }
            if (began == null && header.startUs() < Time.micros(Instant.now())) {
                began = Time.instant(header.startUs() - LONGEST_RECORD_US);
            }
        } catch (BadRecordException damaged) {
            // Ingest makes a dead letter of it.
        }
    }

    /** Returns a time before all that has come, or null if nothing has. */
    synchronized @Nullable Instant began() {
        return began;
    }

    /** Returns the patterns, and the known stations under a wildcard, that have brought no record. */
    synchronized List<String> absent(List<StreamPattern> patterns, List<String> stations) {
        Set<String> sending = heard.stream().map(ChannelId::stationId).collect(Collectors.toSet());
        return Stream.concat(
                        patterns.stream()
                                .filter(pattern -> heard.stream().noneMatch(pattern::matches))
                                .map(StreamPattern::toString),
                        stations.stream()
                                .filter(station -> !sending.contains(station)
                                        && patterns.stream()
                                                .map(StreamPattern::stationId)
                                                .anyMatch(id ->
                                                        StreamPattern.isWild(id) && StreamPattern.glob(id, station))))
                .toList();
    }
}
