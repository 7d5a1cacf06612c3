package org.qwatch.stage.locate;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.event.Observation;
import org.qwatch.model.onset.Pick;
import org.qwatch.model.status.Failure;
import org.qwatch.model.waveform.Time;

/**
 * Finds events among the onsets. Each clear onset that no event has claimed is tried, in time order, as a first arrival. It may
 * be a false pick that would steal from a real event just behind it, so the clear onsets that follow and that no trial yet
 * explains are tried too. A better explanation keeps its picks, and becomes an event when its own turn comes.
 */
final class EventSearch implements EventSource {
    private static final int MOST_RIVALS = 8;

    /** Until a trial has this share of all the weight on offer, a few onsets are tried even though it explains them. */
    private static final double CONVINCING_SHARE = 0.6;

    private static final int DOUBTED_RIVALS = 3;

    /** A large box scores at least about this share of what the best source within it does. */
    private static final double COARSE_SHARE = 0.7;

    /** In a very large network only this many stations around the anchor steer the search. */
    private static final int MOST_STATIONS = 30;

    private final LocateSettings settings;
    private final Tolerance tolerance;
    private final BeamSearch search;
    private final EventBuilder builder;
    private final long spanUs;
    private final Failure.Pending failures;

    EventSearch(Volcano volcano, LocateSettings settings, long spanUs, Failure.Pending failures) {
        this.failures = failures;
        this.settings = settings;
        this.spanUs = spanUs;
        tolerance = new Tolerance(settings.toleranceS());
        search = new BeamSearch(volcano, tolerance);
        builder = new EventBuilder(volcano, settings);
    }

    @Override
    public List<Found> find(OnsetPool pool, long fromUs, long toUs, List<Pick> explained) {
        List<Found> found = new ArrayList<>();
        List<Pick> known = new ArrayList<>(explained);
        for (Candidate seed : pool.between(fromUs, toUs)) {
            while (seed.isSeed()) {
                known.removeIf(pick -> pick.timeUs() < seed.timeUs() - 2 * spanUs);
                Observation observation = null;
                try {
                    observation = explain(seed, pool, known);
                } catch (RuntimeException e) {
                    failures.add("the event that may begin at " + Time.iso(seed.timeUs()), e);
                }
                if (observation == null) {
                    break;
                }
                found.add(new Found(seed.timeUs(), observation));
                known.addAll(observation.event().picks());
            }
        }
        return found;
    }

    private @Nullable Observation explain(Candidate seed, OnsetPool pool, List<Pick> explained) {
        long fromUs = seed.timeUs() - spanUs / 4;
        List<Candidate> around = pool.between(fromUs, seed.timeUs() + spanUs);
        if (!hasCompany(seed, around)) {
            return null;
        }
        List<Gather> gathers =
                Gather.of(pool.between(seed.timeUs() - spanUs, seed.timeUs() + spanUs), fromUs, explained);
        BeamSearch.Trial own = search(seed, gathers, builder.leastWeight() / 2);
        if (own == null) {
            return null;
        }
        List<BeamSearch.Trial> trials = new ArrayList<>(List.of(own));
        double offered = gathers.stream().mapToDouble(Gather::mostWeight).sum();
        int tried = 0;
        for (Candidate rival : pool.between(seed.timeUs(), seed.timeUs() + spanUs / 2)) {
            boolean open = tried < MOST_RIVALS && rival.isSeed() && !rival.equals(seed);
            boolean doubted = tried < DOUBTED_RIVALS
                    && trials.stream().allMatch(trial -> trial.score() < CONVINCING_SHARE * offered);
            if (open
                    && (doubted
                            || trials.stream()
                                    .noneMatch(
                                            trial -> explains(trial, requireNonNull(rival.site), rival.onset.pick())))
                    && hasCompany(rival, around)) {
                Optional.ofNullable(search(rival, gathers, COARSE_SHARE * own.score()))
                        .ifPresent(trials::add);
                tried++;
            }
        }
        BeamSearch.Trial chosen = trials.stream()
                .filter(trial -> trial.equals(own) || fits(trial, requireNonNull(seed.site), seed.onset.pick()))
                .max(Comparator.comparingDouble(BeamSearch.Trial::score))
                .orElseThrow();
        List<BeamSearch.Trial> better =
                trials.stream().filter(trial -> trial.score() > chosen.score()).toList();
        List<Gather> left = gathers.stream()
                .map(gather -> gather.without(
                        reading -> better.stream().anyMatch(trial -> explains(trial, reading.site(), reading.pick()))))
                .toList();
        return builder.build(chosen.hypocentre(), left, seed.timeUs() - spanUs);
    }

    /** Whether a trial accounts for a pick as either phase. */
    private boolean explains(BeamSearch.Trial trial, Site site, Pick pick) {
        return fits(trial, site, pick.as(Phase.P, "")) || fits(trial, site, pick.as(Phase.S, ""));
    }

    private boolean fits(BeamSearch.Trial trial, Site site, Pick pick) {
        return Math.abs(trial.hypocentre().residualS(site, pick)) < tolerance.seconds(pick.phase(), 0);
    }

    /** A quick refusal for most noise: the picks of one event follow its first within about the S time between their stations. */
    private boolean hasCompany(Candidate seed, List<Candidate> around) {
        Point place = requireNonNull(seed.site).point();
        Set<String> any = new HashSet<>();
        Set<String> clear = new HashSet<>();
        for (Candidate other : around) {
            Site site = other.site;
            if (site != null && other.isOpen()) {
                double apartS = site.alongRayS(seed.phase(), place);
                double laterS = Time.seconds(other.timeUs() - seed.timeUs());
                if (laterS >= -apartS - tolerance.baseS()
                        && laterS <= site.travelS(Phase.S, place) + 4 * tolerance.baseS()) {
                    any.add(site.station());
                    if (other.isSeed()) {
                        clear.add(site.station());
                    }
                }
            }
        }
        return clear.size() >= 2 && any.size() >= Math.max(3, settings.minStations() - 1);
    }

    private BeamSearch.@Nullable Trial search(Candidate anchor, List<Gather> gathers, double leastScore) {
        Site site = requireNonNull(anchor.site);
        List<Gather> near = gathers.size() <= MOST_STATIONS
                ? gathers
                : gathers.stream()
                        .sorted(Comparator.comparingDouble(
                                gather -> gather.site().point().distanceKm(site.point())))
                        .limit(MOST_STATIONS)
                        .toList();
        return search.best(site, anchor.onset.pick(), near, leastScore);
    }
}
