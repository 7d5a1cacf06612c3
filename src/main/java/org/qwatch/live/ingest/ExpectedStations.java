package org.qwatch.live.ingest;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.config.SeedLinkSettings;
import org.qwatch.format.config.StreamPattern;
import org.qwatch.model.network.ChannelEpoch;
import org.qwatch.model.network.Network;
import org.qwatch.model.network.Station;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Watermark;

/** The stations from which the configuration leads one to expect data: those asked for, unless their epochs have ended. */
public final class ExpectedStations {
    private final List<SeedLinkSettings> servers;
    private final Supplier<Network> network;
    private @Nullable Network knownNetwork;
    private long knownDayUs;
    private Set<String> known = Set.of();

    public ExpectedStations(List<SeedLinkSettings> servers, Supplier<Network> network) {
        this.servers = servers;
        this.network = network;
    }

    /** Returns them for the day that the data have reached, or for today before any data. */
    public Set<String> at(@Nullable Watermark watermark) {
        Network now = network.get();
        long dayUs = Time.floor(watermark == null ? Time.micros(Instant.now()) : watermark.throughUs(), Time.DAY);
        if (!now.equals(knownNetwork) || dayUs != knownDayUs) {
            knownNetwork = now;
            knownDayUs = dayUs;
            known = find(now, dayUs);
        }
        return known;
    }

    private Set<String> find(Network metadata, long dayUs) {
        List<String> listed = metadata.stations().stream().map(Station::id).toList();
        List<StreamPattern> patterns = servers.stream()
                .flatMap(server -> StreamPattern.of(server.streams(), listed).stream())
                .toList();
        Set<String> asked = new TreeSet<>();
        for (StreamPattern pattern : patterns) {
            String station = pattern.stationId();
            asked.addAll(
                    StreamPattern.isWild(station)
                            ? listed.stream()
                                    .filter(id -> StreamPattern.glob(station, id))
                                    .toList()
                            : List.of(station));
        }
        Map<String, Boolean> open = new HashMap<>();
        for (ChannelEpoch epoch : metadata.epochs()) {
            open.merge(
                    epoch.channel().stationId(),
                    epoch.startUs() < dayUs + Time.DAY && epoch.endUs() > dayUs,
                    Boolean::logicalOr);
        }
        asked.removeIf(station -> !open.getOrDefault(station, true));
        return asked;
    }
}
