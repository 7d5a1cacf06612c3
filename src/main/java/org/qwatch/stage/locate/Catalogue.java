package org.qwatch.stage.locate;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Surface;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.event.Event;
import org.qwatch.model.event.Observation;
import org.qwatch.model.network.ChannelNames;
import org.qwatch.model.network.Network;
import org.qwatch.model.onset.Pick;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Cut;
import org.qwatch.model.waveform.Time;
import org.qwatch.stage.detect.CatalogArrivals;

/**
 * An observatory's own events, in place of the search. Their origins and picks are trusted; an arrival that they lack,
 * or give at an impossible time, is predicted and then picked on the waveform.
 */
public final class Catalogue implements EventSource, CatalogArrivals {
    /** A catalogue's pick is set aside beyond this many tolerances, which allows for its other velocity model. */
    private static final double TRUST = 3;

    /** No station that is worth measuring lies further from an earthquake than this, in travel time. */
    static final long LONGEST_TRAVEL_US = 60 * Time.SECOND;

    private final NavigableMap<Long, List<Event>> events = new TreeMap<>();
    private final Volcano volcano;
    private final Supplier<Network> network;
    private final Tolerance tolerance;

    public Catalogue(List<Event> events, Volcano volcano, Supplier<Network> network, LocateSettings settings) {
        add(events);
        this.volcano = volcano;
        this.network = network;
        tolerance = new Tolerance(settings.toleranceS());
    }

    /** Adds events, before any record that holds their waves is read. */
    public void add(List<Event> more) {
        more.forEach(event -> events.computeIfAbsent(event.originUs(), time -> new ArrayList<>())
                .add(event));
    }

    /** Drops the events whose waves had all arrived by a time. */
    public void forget(long beforeUs) {
        events.headMap(beforeUs - LONGEST_TRAVEL_US).clear();
    }

    public List<Event> events() {
        return originsBetween(Time.BEGINNING, Time.END);
    }

    @Override
    public List<Long> between(ChannelId vertical, long fromUs, long toUs) {
        List<Event> near = originsBetween(fromUs - LONGEST_TRAVEL_US, toUs);
        Site site = near.isEmpty() ? null : Site.of(vertical, fromUs, network.get(), volcano);
        if (site == null) {
            return List.of();
        }
        return near.stream()
                .filter(event -> hypocentre(event).arrivalUs(site, Phase.P) < event.originUs() + LONGEST_TRAVEL_US)
                .map(event -> hypocentre(event).arrivalUs(site, Phase.P))
                .filter(cue -> cue >= fromUs && cue < toUs)
                .sorted()
                .toList();
    }

    @Override
    public List<Found> find(OnsetPool pool, long fromUs, long toUs, List<Pick> explained) {
        List<Found> found = new ArrayList<>();
        for (Event event : originsBetween(fromUs, toUs)) {
            List<Gather> gathers = Gather.of(
                    pool.between(event.originUs(), event.originUs() + LONGEST_TRAVEL_US), Time.END, List.of());
            if (!gathers.isEmpty()) {
                found.add(new Found(event.originUs(), observe(event, gathers)));
            }
        }
        return found;
    }

    private Observation observe(Event event, List<Gather> gathers) {
        Hypocentre source = hypocentre(event);
        List<Pick> picks = new ArrayList<>();
        List<Site> picked = new ArrayList<>();
        for (Gather gather : gathers) {
            Site site = gather.site();
            long pUs = source.arrivalUs(site, Phase.P);
            Cut cut = gather.cut(pUs);
            if (cut == null) {
                continue;
            }
            Pick p = trusted(event, site, Phase.P, cut);
            p = p != null ? p : Recordings.repickP(cut, pUs, 2 * tolerance.micros(Phase.P, site, source));
            long delayUs = p == null ? 0 : p.timeUs() - pUs;
            Pick s = trusted(event, site, Phase.S, cut);
            if (s == null || s.timeUs() <= pUs + delayUs) {
                s = Recordings.repickS(
                        cut,
                        pUs + delayUs,
                        source.arrivalUs(site, Phase.S) + delayUs,
                        2 * tolerance.micros(Phase.S, site, source));
            }
            Stream.of(p, s).filter(Objects::nonNull).forEach(pick -> {
                picks.add(pick.as(pick.phase(), event.id()));
                picked.add(site);
            });
        }
        picks.sort(Pick.IN_TIME);
        Event.Quality quality = volcano.grid().cell(source.point()) < 0 ? Event.Quality.DISTANT : event.quality();
        Event measured = new Event(
                event.id(),
                event.originUs(),
                grounded(event.location()),
                event.horizontalErrorKm(),
                event.depthErrorKm(),
                event.rmsS(),
                Recordings.gapDeg(source.point(), picked),
                quality,
                picks);
        return Recordings.observe(measured, source, gathers);
    }

    private @Nullable Pick trusted(Event event, Site site, Phase phase, Cut cut) {
        ChannelNames names = network.get().names();
        Pick pick = event.picks().stream()
                .filter(given -> given.phase() == phase
                        && names.ofPick(given.channel()).stationId().equals(site.station()))
                .findFirst()
                .orElse(null);
        Hypocentre source = hypocentre(event);
        if (pick == null
                || Math.abs(pick.timeUs() - source.arrivalUs(site, phase))
                        > TRUST * tolerance.micros(phase, site, source)) {
            return null;
        }
        Cut.Component component = phase == Phase.S && !cut.horizontals().isEmpty()
                ? cut.horizontals().get(0)
                : cut.vertical();
        ChannelId named = names.ofPick(pick.channel());
        ChannelId channel = named.isSeismic() ? named : component.channel();
        return new Pick(channel, phase, pick.timeUs(), pick.errorS(), pick.snr(), event.id());
    }

    private Hypocentre hypocentre(Event event) {
        return new Hypocentre(volcano.frame().point(grounded(event.location())), event.originUs());
    }

    /** Brings a hypocentre that lies in the air down to the ground. */
    private Location grounded(Location given) {
        Surface surface = volcano.grid().surface();
        Point point = volcano.frame().point(given);
        return surface == null || volcano.grid().cell(point) < 0
                ? given
                : new Location(given.latitude(), given.longitude(), Math.max(given.depthKm(), surface.depthKm(point)));
    }

    private List<Event> originsBetween(long fromUs, long toUs) {
        return events.subMap(fromUs, Math.max(fromUs, toUs)).values().stream()
                .flatMap(List::stream)
                .toList();
    }
}
