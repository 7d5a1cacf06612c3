package org.qwatch.live.ingest;

import java.util.Collection;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.miniseed.RecordHeader;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.store.Position;
import org.qwatch.store.StationHealth;

/** One station's channels and counts. */
final class StationFeed {
    private final String id;
    private final Map<ChannelId, Coverage> channels = new TreeMap<>();
    private long latencyUs;
    private long records;
    private long gaps;
    private long overlaps;
    private long late;
    private int timingQuality = -1;
    private String server = "";
    private long sequence;
    private boolean changed;

    StationFeed(String id) {
        this.id = id;
    }

    StationFeed(Position.OfStation state) {
        StationHealth health = state.health();
        id = health.station();
        state.channels().forEach(channel -> channels.put(channel.id(), new Coverage(channel)));
        latencyUs = health.latencyUs();
        records = health.records();
        gaps = health.gaps();
        overlaps = health.overlaps();
        late = health.late();
        timingQuality = health.timingQuality();
        server = state.server();
        sequence = state.sequence();
    }

    /** Takes a record, and returns whether any of it is new. */
    boolean add(RecordHeader record, long arrivalUs, long feedUs, long watermarkUs) {
        Coverage.Fit fit =
                channels.computeIfAbsent(record.channel(), Coverage::new).add(record, feedUs);
        if (fit == Coverage.Fit.DUPLICATE) {
            return false;
        }
        changed = true;
        records++;
        overlaps += fit == Coverage.Fit.OVERLAPPING ? 1 : 0;
        late += record.startUs() < watermarkUs ? 1 : 0;
        latencyUs = arrivalUs - record.endUs();
        timingQuality = record.timingQuality();
        return true;
    }

    void cameFrom(String newServer, long newSequence) {
        server = newServer;
        sequence = newSequence;
    }

    boolean isFrom(String source) {
        return server.equals(source);
    }

    void settle(long watermarkUs) {
        for (Coverage channel : channels.values()) {
            int passed = channel.settle(watermarkUs);
            gaps += passed;
            changed |= passed > 0;
        }
    }

    /** Waits afresh for the channels whose data reach {@code reachUs}. */
    void expect(long reachUs, long feedUs) {
        channels.values().stream()
                .filter(channel -> channel.lastEndUs() >= reachUs)
                .forEach(channel -> channel.expectFrom(feedUs));
        changed = true;
    }

    boolean has(ChannelId channel) {
        return channels.containsKey(channel);
    }

    Collection<Coverage> channels() {
        return channels.values();
    }

    long lastEndUs() {
        long lastUs = Time.BEGINNING;
        for (Coverage channel : channels.values()) {
            lastUs = Math.max(lastUs, channel.lastEndUs());
        }
        return lastUs;
    }

    long firstUs(long notBeforeUs) {
        return channels.values().stream()
                .mapToLong(channel -> channel.firstUs(notBeforeUs))
                .min()
                .orElse(Time.END);
    }

    /** Returns the state if it has changed since this was last asked. */
    Position.@Nullable OfStation takeChange() {
        if (!changed) {
            return null;
        }
        changed = false;
        return new Position.OfStation(
                new StationHealth(id, lastEndUs(), latencyUs, records, gaps, overlaps, late, timingQuality),
                channels.values().stream().map(Coverage::state).toList(),
                server,
                sequence);
    }
}
