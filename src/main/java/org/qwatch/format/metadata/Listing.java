package org.qwatch.format.metadata;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.qwatch.format.text.InputException;
import org.qwatch.format.text.Limit;
import org.qwatch.model.earth.LocalFrame;
import org.qwatch.model.earth.Location;
import org.qwatch.model.network.ChannelEpoch;
import org.qwatch.model.network.Network;
import org.qwatch.model.network.Station;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;

/** Gathers stations and epochs from one file after another, and notices where they contradict each other. */
final class Listing {
    private static final double MOVED_KM = 0.1;

    private record Sited(Location location, long startUs, Path file) {}

    private final Map<String, Sited> stations = new TreeMap<>();
    private final Map<ChannelId, List<ChannelEpoch>> epochs = new TreeMap<>();
    private final Set<MetadataWarning> warnings = new LinkedHashSet<>();
    private Path file = Path.of("");
    private boolean anyStation;

    void begin(Path next) {
        file = next;
        anyStation = false;
    }

    void end() {
        if (!anyStation) {
            throw new InputException(
                    file + ": it lists no station with coordinates; export it at station, channel or response level");
        }
    }

    /** Notes where a station stood from a time on. The most recent position holds. */
    void station(String id, Location location, long startUs) {
        anyStation = true;
        Sited known = stations.get(id);
        if (known != null && known.startUs() == startUs && known.file().equals(file) && startUs == Time.BEGINNING) {
            LocalFrame frame = new LocalFrame(location.latitude(), location.longitude());
            if (frame.point(location).distanceKm(frame.point(known.location())) > MOVED_KM) {
                warning(id, "listed twice, at different places and without dates; the later entry is used");
            }
        }
        if (known == null || known.startUs() <= startUs || !known.file().equals(file)) {
            stations.put(id, new Sited(location, startUs, file));
        }
        Limit.STATIONS.check(stations.size(), file, "export only the stations of this volcano");
    }

    void epoch(ChannelEpoch epoch) {
        String channel = epoch.channel().toString();
        if (epoch.endUs() <= epoch.startUs()) {
            warning(channel, "the epoch" + since(epoch.startUs()) + " ends before it begins and is left out");
            return;
        }
        List<ChannelEpoch> known = epochs.computeIfAbsent(epoch.channel(), id -> new ArrayList<>());
        for (ChannelEpoch other : known) {
            if (other.startUs() < epoch.endUs()
                    && epoch.startUs() < other.endUs()
                    && epoch.channel().isSeismic()) {
                warning(
                        channel,
                        "epochs overlap" + since(Math.max(other.startUs(), epoch.startUs()))
                                + "; the one that begins last is used");
            }
        }
        known.add(epoch);
    }

    void warning(String subject, String problem) {
        warnings.add(new MetadataWarning(file, subject, problem));
    }

    /** Returns the words that say which epoch is meant, none for one without a start. */
    static String since(long startUs) {
        return startUs == Time.BEGINNING ? "" : " from " + Time.instant(startUs);
    }

    Inventory inventory() {
        return new Inventory(
                new Network(
                        stations.entrySet().stream()
                                .map(entry -> new Station(
                                        entry.getKey(), entry.getValue().location()))
                                .toList(),
                        epochs.values().stream().flatMap(List::stream).toList()),
                List.copyOf(warnings));
    }
}
