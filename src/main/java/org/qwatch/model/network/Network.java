package org.qwatch.model.network;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Location;
import org.qwatch.model.waveform.ChannelId;

/** The stations and channel epochs of one volcano. Immutable: changed metadata make a new one. */
public final class Network {
    private final Map<String, Station> stations = new TreeMap<>();
    private final Map<ChannelId, List<ChannelEpoch>> epochs = new TreeMap<>();

    private final ChannelNames names;
    private final Function<ChannelId, @Nullable Response> corrected;

    /** Of two stations with one name, the later in the list holds. */
    public Network(List<Station> stations, List<ChannelEpoch> epochs) {
        this(stations, epochs, List.of(), channel -> null);
    }

    private Network(
            List<Station> stations,
            List<ChannelEpoch> epochs,
            List<Rename> renames,
            Function<ChannelId, @Nullable Response> corrected) {
        this.corrected = corrected;
        stations.forEach(station -> this.stations.put(station.id(), station));
        epochs.stream()
                .sorted(Comparator.comparingLong(ChannelEpoch::startUs))
                .forEach(epoch -> this.epochs
                        .computeIfAbsent(epoch.channel(), channel -> new ArrayList<>())
                        .add(epoch));
        names = new ChannelNames(List.copyOf(this.stations.values()), epochs, renames);
    }

    /**
     * Adds what a configuration says of the data.
     *
     * @param corrected gives the unit, as a response, of a channel whose instrument has been removed; null for counts
     */
    public Network configured(List<Rename> renames, Function<ChannelId, @Nullable Response> corrected) {
        return new Network(stations(), epochs(), renames, corrected);
    }

    public ChannelNames names() {
        return names;
    }

    /** Returns what turns ground velocity into a channel's samples, or null if that is not known. */
    public @Nullable Response response(ChannelId channel, long timeUs, double rateHz) {
        Response unit = corrected.apply(channel);
        ChannelEpoch epoch = epoch(channel, timeUs);
        // Stages written for another sampling rate describe some other anti-alias filter.
        return unit != null || epoch == null || epoch.isForAnotherRate(rateHz) ? unit : epoch.response();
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
            if (epoch.holds(timeUs)) {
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
        return station == null ? null : station.locationAt(timeUs);
    }
}
