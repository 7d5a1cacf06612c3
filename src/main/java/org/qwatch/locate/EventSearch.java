package org.qwatch.locate;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qwatch.earth.Phase;
import org.qwatch.earth.Point;
import org.qwatch.earth.Volcano;
import org.qwatch.waveform.Time;

/**
 * Finds events among the onsets. Each clear onset that no event has claimed is tried, in time order, as a P wave. As it
 * may be a false pick just ahead of a real event, the next two are tried beside it and the best explanation goes first.
 */
final class EventSearch implements EventSource {
    private static final int RIVALS = 2;

    /** In a very large network only this many stations around the anchor steer the search. */
    private static final int MOST_STATIONS = 30;

    private final LocateSettings settings;
    private final Tolerance tolerance;
    private final BeamSearch search;
    private final EventBuilder builder;
    private final long spanUs;

    EventSearch(Volcano volcano, LocateSettings settings, long spanUs) {
        this.settings = settings;
        this.spanUs = spanUs;
        tolerance = new Tolerance(settings.toleranceS());
        search = new BeamSearch(volcano, tolerance);
        builder = new EventBuilder(volcano, settings);
    }

    @Override
    public List<Found> find(Pool pool, long fromUs, long toUs) {
        List<Found> found = new ArrayList<>();
        for (Candidate seed : pool.between(fromUs, toUs)) {
            while (seed.isSeed()) {
                Observation observation = explain(seed, pool);
                if (observation == null) {
                    break;
                }
                found.add(new Found(seed.timeUs(), observation));
            }
        }
        return found;
    }

    private @Nullable Observation explain(Candidate seed, Pool pool) {
        List<Candidate> around = pool.between(seed.timeUs() - spanUs / 2, seed.timeUs() + spanUs);
        if (!hasCompany(seed, around)) {
            return null;
        }
        List<Gather> gathers = Gather.of(around);
        BeamSearch.Trial own = search(seed, gathers);
        if (own.score() < builder.leastWeight() / 2) {
            return null;
        }
        BeamSearch.Trial best = own;
        List<Candidate> rivals = pool.between(seed.timeUs(), seed.timeUs() + spanUs / 4).stream()
                .filter(other -> other.isSeed() && !other.equals(seed))
                .limit(RIVALS)
                .toList();
        for (Candidate rival : rivals) {
            BeamSearch.Trial trial = search(rival, gathers);
            best = trial.score() > best.score() ? trial : best;
        }
        Observation observation = builder.build(best.hypocentre(), gathers, seed.timeUs() - spanUs);
        return observation != null || best.equals(own)
                ? observation
                : builder.build(own.hypocentre(), gathers, seed.timeUs() - spanUs);
    }

    /** A quick refusal for most noise: two P picks of one event differ by no more than the time between their stations. */
    private boolean hasCompany(Candidate seed, List<Candidate> around) {
        Point place = requireNonNull(seed.site).point();
        Set<String> any = new HashSet<>();
        Set<String> clear = new HashSet<>();
        for (Candidate other : around) {
            Site site = other.site;
            if (site != null && other.use != Candidate.Use.CLAIMED) {
                double apartS = site.travelS(Phase.P, place);
                if (Math.abs(Time.seconds(other.timeUs() - seed.timeUs()))
                        <= apartS + 2 * tolerance.seconds(Phase.P, apartS)) {
                    any.add(site.station());
                    if (other.isSeed()) {
                        clear.add(site.station());
                    }
                }
            }
        }
        return clear.size() >= 2 && any.size() >= Math.max(3, settings.minStations() - 1);
    }

    private BeamSearch.Trial search(Candidate anchor, List<Gather> gathers) {
        Site site = requireNonNull(anchor.site);
        List<Gather> near = gathers.size() <= MOST_STATIONS
                ? gathers
                : gathers.stream()
                        .sorted(Comparator.comparingDouble(
                                gather -> gather.site().point().distanceKm(site.point())))
                        .limit(MOST_STATIONS)
                        .toList();
        return search.best(site, anchor.timeUs(), near);
    }
}
