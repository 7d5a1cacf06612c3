package org.qwatch.view.check;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.qwatch.format.config.SeedLinkSettings;
import org.qwatch.format.config.Setup;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.earth.Zone;
import org.qwatch.model.network.ChannelEpoch;
import org.qwatch.model.network.Network;
import org.qwatch.model.network.Station;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;

/** The findings on one configuration, as lines for its author: plain facts, and warnings that each end in a cure. */
public final class ConfigReview {
    private static final double LOWEST_USEFUL_RATE_HZ = 20;

    /** Waves heal around a narrower body, so its t* is not that of its rays: see docs/method.md. */
    private static final double NARROWEST_FOR_RAYS_KM = 2;

    private final Setup setup;
    private final Network network;
    private final List<String> facts = new ArrayList<>();
    private final Set<String> warnings = new LinkedHashSet<>();

    /** Reviews a setup; {@code now} tells whether the epochs of live channels are still open. */
    public ConfigReview(Setup setup, Instant now) {
        this.setup = setup;
        network = setup.inventory().network();
        stations();
        setup.inventory().warnings().forEach(warning -> warnings.add(warning.toString()));
        setup.pipeline().volcano().zones().forEach(this::zone);
        setup.config().seedlink().forEach(server -> server.streams().forEach(pattern -> stream(pattern, server, now)));
        if (setup.config().seedlink().isEmpty()) {
            facts.add("No seedlink server is configured: enough for replay, not for run");
        }
    }

    public List<String> facts() {
        return List.copyOf(facts);
    }

    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** Checks a channel that was found in waveform files against the metadata. */
    public void channel(ChannelId channel, long firstUs, long endUs, double rateHz) {
        if (!channel.isSeismic() || rateHz < LOWEST_USEFUL_RATE_HZ) {
            return;
        }
        if (network.station(channel.stationId()) == null) {
            warnings.add(channel + " has no metadata and will join no event; add " + channel.stationId()
                    + " to a station file");
            return;
        }
        ChannelEpoch first = network.epoch(channel, firstUs);
        ChannelEpoch last = network.epoch(channel, endUs - 1);
        if (network.epochs().stream()
                .noneMatch(epoch -> epoch.channel().stationId().equals(channel.stationId()))) {
            return;
        }
        if (first == null || last == null) {
            warnings.add(channel + " has data that no epoch of its metadata covers, so their t* will be uncalibrated;"
                    + " export the metadata again");
        } else if (Math.abs(first.rateHz() / rateHz - 1) > 0.01) {
            warnings.add(channel + " has data at " + (float) rateHz + " Hz but metadata for " + first.rateHz()
                    + " Hz; correct the metadata");
        }
    }

    private void stations() {
        Volcano volcano = setup.pipeline().volcano();
        Grid grid = volcano.grid();
        long calibrated = network.epochs().stream()
                .filter(epoch -> epoch.response() != null)
                .map(epoch -> epoch.channel().stationId())
                .distinct()
                .count();
        int stations = network.stations().size();
        facts.add(volcano.name() + ": " + stations + " stations, " + calibrated + " with a response"
                + (calibrated < stations ? "; the others are watched for change but give no absolute Q" : ""));
        facts.add(String.format(
                Locale.ROOT,
                "Grid: %d x %d cells of %s km; layer tops at %s km, bottom at %s km",
                grid.side(),
                grid.side(),
                grid.cellKm(),
                grid.layerTopsKm(),
                grid.bottomKm()));
        if (stations < setup.config().locate().minStations()) {
            warnings.add("an event needs " + setup.config().locate().minStations() + " stations and there are "
                    + stations + "; add stations, or replay with --catalog");
        }
        double highestM = network.stations().stream()
                .mapToDouble(station -> Math.abs(station.location().elevationM()))
                .max()
                .orElse(0);
        if (highestM > 0 && highestM < 9) {
            warnings.add("every station is within 9 m of sea level; if the elevations are in km, give them in m");
        }
        List<String> outside = network.stations().stream()
                .filter(station -> grid.cell(volcano.frame().point(station.location())) < 0)
                .map(Station::id)
                .toList();
        if (!outside.isEmpty()) {
            warnings.add("outside the grid, so that their rays are mapped only in part: " + String.join(", ", outside)
                    + "; check their coordinates or raise grid.half-width-km");
        }
    }

    private void zone(Zone zone) {
        Grid grid = setup.pipeline().volcano().grid();
        if (grid.cell(new Point(zone.axis().eastKm(), zone.axis().northKm(), zone.topKm())) < 0) {
            warnings.add("zone " + zone.name() + " lies outside the grid; check its position or enlarge the grid");
        }
        if (2 * zone.radiusKm() < NARROWEST_FOR_RAYS_KM) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "zone %s is %.1f km wide, too small for rays: waves go round a body under %.0f km, so the size of a change in it cannot be trusted; raise its radius-km to %.0f or more",
                    zone.name(),
                    2 * zone.radiusKm(),
                    NARROWEST_FOR_RAYS_KM,
                    NARROWEST_FOR_RAYS_KM / 2));
        }
        ZoneSensitivity sight = ZoneSensitivity.of(zone, setup.pipeline());
        Point best = sight.best();
        String cannot = "the network cannot see zone " + zone.name() + ": ";
        if (sight.crossing() == 0) {
            warnings.add(cannot + "no ray from " + sight.trials() + " trial earthquakes crosses it; move it between the"
                    + " earthquakes and the stations");
        } else if (best == null) {
            warnings.add(cannot + "its rays would never set more than one station apart from the rest; resize it");
        } else if (sight.revealing() == 0) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "%sat %.0f earthquakes a day it would at best show a change of %.3f in 1/Q, more than"
                            + " monitor.change-of-interest; enlarge the zone or monitor.window, or raise that setting",
                    cannot,
                    ZoneSensitivity.EVENTS_PER_DAY,
                    sight.smallestChange()));
        } else {
            if (!(sight.spread() <= setup.pipeline().monitor().changeOfInterest())) {
                warnings.add(
                        "the network sees zone " + zone.name()
                                + " only from a few places: with earthquakes spread around it,"
                                + " it would read unknown; enlarge it, add a station above it, or raise monitor.change-of-interest");
            }
            facts.add(String.format(
                    Locale.ROOT,
                    "Zone %s: earthquakes at %d of %d trial places would reveal a change of interest; at best %.3f in"
                            + " 1/Q, from %.1f km east, %.1f km north, %.1f km deep; %s from %.0f earthquakes spread around it",
                    zone.name(),
                    sight.revealing(),
                    sight.trials(),
                    sight.smallestChange(),
                    best.eastKm(),
                    best.northKm(),
                    best.depthKm(),
                    Double.isFinite(sight.spread()) ? String.format(Locale.ROOT, "%.3f", sight.spread()) : "nothing",
                    sight.events()));
        }
    }

    private void stream(String pattern, SeedLinkSettings server, Instant now) {
        List<String> parts = List.of(pattern.replace(".--.", "..").split("\\.", -1));
        Pattern station = glob(String.join(".", parts.subList(0, Math.min(2, parts.size()))));
        Pattern channel = glob(String.join(".", parts));
        if (network.stations().stream()
                .noneMatch(known -> station.matcher(known.id()).matches())) {
            warnings.add(
                    "stream " + pattern + " has no metadata and will join no event; add its station to a station file");
            return;
        }
        List<ChannelEpoch> ofStations = network.epochs().stream()
                .filter(epoch -> station.matcher(epoch.channel().stationId()).matches())
                .toList();
        List<ChannelId> matched = ofStations.stream()
                .map(ChannelEpoch::channel)
                .filter(id -> id.isSeismic() && channel.matcher(id.toString()).matches())
                .distinct()
                .toList();
        if (matched.isEmpty() && !ofStations.isEmpty()) {
            warnings.add("stream " + pattern + " matches no seismic channel in the metadata; check its location and"
                    + " channel codes");
        }
        Instant when = Objects.requireNonNullElse(server.start(), now);
        List<String> closed = matched.stream()
                .filter(id -> network.epoch(id, Time.micros(when)) == null)
                .map(ChannelId::toString)
                .toList();
        if (!closed.isEmpty()) {
            warnings.add("no epoch is open " + (server.start() == null ? "now" : "at " + when) + " for "
                    + String.join(", ", closed) + "; if they still record, export the metadata again");
        }
    }

    private static Pattern glob(String pattern) {
        return Pattern.compile(pattern.chars()
                .mapToObj(c -> c == '*' ? "[^.]*" : c == '?' ? "[^.]?" : Pattern.quote(Character.toString(c)))
                .collect(Collectors.joining()));
    }
}
