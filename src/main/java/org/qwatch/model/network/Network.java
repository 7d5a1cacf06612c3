package org.qwatch.model.network;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Location;
import org.qwatch.model.waveform.ChannelId;

/** The stations and channel epochs of one volcano. Immutable: changed metadata make a new one. */
public final class Network {
    private final Map<String, Station> stations = new TreeMap<>();
    private final Map<ChannelId, List<ChannelEpoch>> epochs = new TreeMap<>();

    /** Of two stations with one name, the later in the list holds. */
    public Network(List<Station> stations, List<ChannelEpoch> epochs) {
        stations.forEach(station -> this.stations.put(station.id(), station));
        epochs.stream()
                .sorted(Comparator.comparingLong(ChannelEpoch::startUs))
                .forEach(epoch -> this.epochs
                        .computeIfAbsent(epoch.channel(), channel -> new ArrayList<>())
                        .add(epoch));
    }

    /** Returns the stations in order of name. */
    public List<Station> stations() {
        return List.copyOf(stations.values());
    }

    /** Returns the epochs in order of channel, then of start. */
    public List<ChannelEpoch> epochs() {
        return epochs.values().stream().flatMap(List::stream).toList();
    }

    public @Nullable Station station(String id) {
        return stations.get(id);
    }

    public boolean hasEpochs(ChannelId channel) {
        return epochs.containsKey(channel);
    }

    /** Returns the epoch that holds a time. Where epochs overlap, the one that began last wins. */
    public @Nullable ChannelEpoch epoch(ChannelId channel, long timeUs) {
        ChannelEpoch found = null;
        for (ChannelEpoch epoch : epochs.getOrDefault(channel, List.of())) {
            if (epoch.startUs() <= timeUs && timeUs < epoch.endUs()) {
                found = epoch;
            }
        }
        return found;
    }

    /** Returns where a channel was at a time: its epoch's position, else its station's, else null. */
    public @Nullable Location location(ChannelId channel, long timeUs) {
        ChannelEpoch epoch = epoch(channel, timeUs);
        if (epoch != null) {
            return epoch.location();
        }
        Station station = stations.get(channel.stationId());
        return station == null ? null : station.location();
    }
}
