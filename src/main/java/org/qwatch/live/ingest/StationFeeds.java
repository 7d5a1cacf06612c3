package org.qwatch.live.ingest;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Watermark;
import org.qwatch.store.Position;

/** Every station that has sent data, with at most {@link ChannelId#MOST} channels among them. */
final class StationFeeds {

    private final Map<String, StationFeed> stations = new TreeMap<>();
    private int channelCount;

    StationFeeds(Collection<Position.OfStation> known) {
        for (Position.OfStation station : known) {
            stations.put(station.health().station(), new StationFeed(station));
            channelCount += station.channels().size();
        }
    }

    /** Returns the station that is to take a channel's record, or null if the channel is one too many. */
    @Nullable
    StationFeed admit(ChannelId channel) {
        StationFeed station = stations.get(channel.stationId());
        if (station != null && station.has(channel)) {
            return station;
        }
        if (channelCount == ChannelId.MOST) {
            return null;
        }
        channelCount++;
        return stations.computeIfAbsent(channel.stationId(), StationFeed::new);
    }

    boolean isEmpty() {
        return stations.isEmpty();
    }

    Stream<StationFeed> stream() {
        return stations.values().stream();
    }

    Stream<Coverage> channels() {
        return stream().flatMap(station -> station.channels().stream());
    }

    /** Returns the channels of the stations whose last record came from a server. */
    Stream<Coverage> channelsFrom(String server) {
        return stream().filter(station -> station.isFrom(server)).flatMap(station -> station.channels().stream());
    }

    void settle(long watermarkUs) {
        stations.values().forEach(station -> station.settle(watermarkUs));
    }

    void expect(long reachUs, long feedUs) {
        stations.values().forEach(station -> station.expect(reachUs, feedUs));
    }

    /** Returns the time of the first sample that is no stray. */
    long firstUs() {
        long[] firsts = stream()
                .mapToLong(station -> station.firstUs(Time.BEGINNING))
                .sorted()
                .toArray();
        long notBeforeUs = firsts.length < 2 ? Time.BEGINNING : firsts[1] - Watermark.STRAY_US;
        return stream().mapToLong(station -> station.firstUs(notBeforeUs)).min().orElse(Time.END);
    }

    List<Position.OfStation> takeChanges() {
        return stream().map(StationFeed::takeChange).filter(Objects::nonNull).toList();
    }
}
