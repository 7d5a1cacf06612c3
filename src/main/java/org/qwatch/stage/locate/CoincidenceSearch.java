package org.qwatch.stage.locate;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.event.Event;
import org.qwatch.model.event.Observation;
import org.qwatch.model.network.Station;
import org.qwatch.model.onset.Onset;
import org.qwatch.model.onset.Pick;
import org.qwatch.model.waveform.Time;

/**
 * Finds the events that begin too gradually to be located, as low-frequency ones do: a swell at enough neighbouring stations
 * within the time that waves take to cross them, with no located event near it in time. Such an event is poor. It is put
 * under the station that shook most, with errors that span the stations and the grid's depth.
 */
final class CoincidenceSearch {

    /** The swells follow the first within this share of the associator's span. */
    private static final double WINDOW_SHARE = 0.7;

    private static final Comparator<Candidate> BY_RISE =
            Comparator.comparingDouble(swell -> swell.onset.pick().snr());

    private final Associator.Rules rules;
    private final long spanUs;

    CoincidenceSearch(Associator.Rules rules, long spanUs) {
        this.rules = rules;
        this.spanUs = spanUs;
    }

    /** Returns the event that a swell is the first sign of, or null, and claims its picks. */
    @Nullable
    Observation startedBy(Candidate seed, OnsetPool pool) {
        Site first = seed.site;
        if (first == null || seed.onset.kind() != Onset.Kind.SWELL) {
            return null;
        }
        List<Candidate> around = pool.between(seed.timeUs(), seed.timeUs() + (long) (WINDOW_SHARE * spanUs));
        Map<String, Candidate> swells = new TreeMap<>();
        for (Candidate other : around) {
            if (other.site != null && other.onset.kind() == Onset.Kind.SWELL) {
                swells.merge(other.site.station(), other, BinaryOperator.maxBy(BY_RISE));
            }
        }
        // A swell that lasts is better evidence than a pick, so one station fewer serves.
        int least = Math.max(3, rules.settings().minStations() - 1);
        if (swells.size() < least) {
            return null;
        }
        Site loudest = requireNonNull(Collections.max(swells.values(), BY_RISE).site);
        // In a large network some stations always swell by chance, but seldom those next to each other.
        swells.keySet().retainAll(nearest(loudest, 2 * least));

        if (swells.size() < least || !swells.containsKey(first.station())) {
            return null;
        }
        return observe(loudest, swells, around);
    }

    private Set<String> nearest(Site site, int count) {
        return rules.network().get().stations().stream()
                .sorted(Comparator.comparingDouble(station ->
                        site.point().horizontalKm(rules.volcano().frame().point(station.location()))))
                .limit(count)
                .map(Station::id)
                .collect(Collectors.toSet());
    }

    private Observation observe(Site loudest, Map<String, Candidate> swells, List<Candidate> around) {
        long startUs = requireNonNull(swells.get(loudest.station())).timeUs();
        Map<String, Candidate> onsets = new TreeMap<>();
        for (Candidate other : around) {
            if (other.timeUs() >= startUs
                    && other.site != null
                    && swells.containsKey(other.site.station())
                    && other.isOpen()
                    && other.phase() == Phase.P) {
                onsets.putIfAbsent(other.site.station(), other);
            }
        }
        long originUs =
                onsets.values().stream().mapToLong(Candidate::timeUs).min().orElse(startUs + Time.SECOND);
        String id = Event.idAt(originUs);
        onsets.values().forEach(onset -> onset.use = Candidate.Use.CLAIMED);
        List<Site> sites = swells.values().stream()
                .map(swell -> requireNonNull(swell.site))
                .toList();
        Grid grid = rules.volcano().grid();
        Event event = new Event(
                id,
                originUs,
                loudest.location(),
                sites.stream()
                        .mapToDouble(site -> site.point().horizontalKm(loudest.point()))
                        .max()
                        .orElseThrow(),
                grid.bottomKm() - grid.topKm(),
                Double.NaN,
                Double.NaN,
                Event.Quality.POOR,
                onsets.values().stream()
                        .map(onset -> onset.onset.pick().as(Phase.P, id))
                        .sorted(Pick.IN_TIME)
                        .toList());
        return Recordings.observe(
                event, new Hypocentre(loudest.point(), originUs), Gather.of(around, Time.END, List.of()));
    }
}
