package org.qwatch.format.metadata;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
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

    private record Sited(Location location, Path file) {}

    private record Unplaced(ChannelEpoch epoch, Path file) {}

    private final List<Unplaced> unplaced = new ArrayList<>();
    private final Map<String, NavigableMap<Long, Sited>> stations = new TreeMap<>();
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

    /** Notes where a station stood from a time on. It replaces what earlier files say of that time and later. */
    void station(String id, Location location, long startUs) {
        anyStation = true;
        NavigableMap<Long, Sited> sites = stations.computeIfAbsent(id, name -> new TreeMap<>());
        sites.tailMap(startUs).values().removeIf(site -> !site.file().equals(file));
        Sited known = sites.put(startUs, new Sited(location, file));
        if (known != null && startUs == Time.BEGINNING) {
            LocalFrame frame = new LocalFrame(location.latitude(), location.longitude());
            if (frame.point(location).distanceKm(frame.point(known.location())) > MOVED_KM) {
                warning(id, "listed twice, at different places and without dates; the later entry is used");
            }
        }

        Limit.STATIONS.check(stations.size(), file, "export only the stations of this volcano");
    }

    /** Notes a station as {@link #station} does, or warns if its position is impossible. */
    void site(String id, Location location, long startUs) {
        if (ChannelEntry.isOnEarth(location)) {
            station(id, location, startUs);
        } else {
            warning(id, "its coordinates are missing or impossible, so it is left out");
        }
    }

    /** Notes a channel of a station that was given to {@link #site}. */
    void channel(ChannelEntry entry, Location site) {
        if (ChannelEntry.isOnEarth(site)) {
            epoch(entry.epoch(site, warningsOf(entry)));
        }
    }

    /** Notes a channel whose position must come from another file, earlier or later. */
    void response(ChannelEntry entry) {
        anyStation = true;
        unplaced.add(new Unplaced(entry.epoch(ChannelEntry.NOWHERE, warningsOf(entry)), file));
    }

    private Consumer<String> warningsOf(ChannelEntry entry) {
        return problem -> {
            if (entry.channel().isSeismic()) {
                warning(entry.channel() + since(entry.startUs()), problem);
            }
        };
    }

    /** Gives a response the position and orientation of the bare epoch that it replaces, or else its station's position. */
    private void place(ChannelEpoch given, Network others, boolean keepUnplaced) {
        String station = given.channel().stationId();
        long timeUs = given.startUs() == Time.BEGINNING ? Time.END - 1 : given.startUs();
        ChannelEpoch listed = others.epochs().stream()
                .filter(epoch -> epoch.channel().equals(given.channel()) && overlap(epoch, given))
                .findFirst()
                .orElse(null);
        Location location = listed != null ? listed.location() : others.location(given.channel(), timeUs);
        if (location == null && !keepUnplaced) {
            warning(station, "no file gives its coordinates, so it is left out; add a station table");
            return;
        } else if (location == null) {
            location = ChannelEntry.NOWHERE;
            station(station, location, Time.BEGINNING);
        }
        epochs.computeIfAbsent(given.channel(), id -> new ArrayList<>())
                .removeIf(epoch -> epoch.response() == null && overlap(epoch, given));
        epoch(new ChannelEpoch(
                given.channel(),
                given.startUs(),
                given.endUs(),
                location,
                listed == null ? given.azimuthDeg() : listed.azimuthDeg(),
                listed == null ? given.dipDeg() : listed.dipDeg(),
                listed == null || Double.isNaN(listed.rateHz()) ? given.rateHz() : listed.rateHz(),
                given.response()));
    }

    private static boolean overlap(ChannelEpoch one, ChannelEpoch other) {
        return other.startUs() < one.endUs() && one.startUs() < other.endUs();
    }

    void epoch(ChannelEpoch epoch) {
        String channel = epoch.channel().toString();
        if (epoch.endUs() <= epoch.startUs()) {
            warning(channel, "the epoch" + since(epoch.startUs()) + " ends before it begins and is left out");
            return;
        }
        List<ChannelEpoch> known = epochs.computeIfAbsent(epoch.channel(), id -> new ArrayList<>());
        for (ChannelEpoch other : known) {
            if (overlap(other, epoch) && epoch.channel().isSeismic()) {
                warning(
                        channel,
                        "epochs overlap" + since(Math.max(other.startUs(), epoch.startUs()))
                                + "; the one that begins last is used");
            }
        }
        known.add(epoch);
    }

    void warning(String subject, String problem) {
        warnings.add(new MetadataWarning(file.toString(), subject, problem));
    }

    /** Returns the words that say which epoch is meant, none for one without a start. */
    static String since(long startUs) {
        return startUs == Time.BEGINNING ? "" : " from " + Time.instant(startUs);
    }

    /** Ends the listing. A response for which no file gives a position is kept only if asked. */
    Inventory inventory(boolean keepUnplaced) {
        Network others = network();
        for (Unplaced response : unplaced) {
            file = response.file();
            place(response.epoch(), others, keepUnplaced);
        }
        if (stations.isEmpty()) {
            throw new InputException(file + ": it gives responses but no coordinates; list a station table beside it");
        }
        return new Inventory(unplaced.isEmpty() ? others : network(), List.copyOf(warnings));
    }

    private Network network() {
        return new Network(
                stations.entrySet().stream()
                        .map(entry -> history(entry.getKey(), entry.getValue()))
                        .toList(),
                epochs.values().stream().flatMap(List::stream).toList());
    }

    private static Station history(String id, NavigableMap<Long, Sited> sites) {
        List<Station.FormerSite> former = new ArrayList<>();
        Location current = sites.firstEntry().getValue().location();
        for (Map.Entry<Long, Sited> next : sites.entrySet()) {
            if (!next.getValue().location().equals(current)) {
                former.add(new Station.FormerSite(current, next.getKey()));
                current = next.getValue().location();
            }
        }
        return new Station(id, current, List.copyOf(former));
    }
}
