package org.qwatch.stage.locate;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.event.Event;
import org.qwatch.model.event.Observation;
import org.qwatch.model.onset.Pick;
import org.qwatch.model.waveform.Cut;
import org.qwatch.model.waveform.Time;
import org.qwatch.numerics.Stats;

/**
 * Grows a trial source into an event: takes the picks that fit, locates, picks again where the location predicts an
 * arrival that the detector missed, locates once more, and claims the onsets that the event explains.
 */
final class EventBuilder {

    /** A pick made where one was expected is weaker evidence, and noise offers one more readily. */
    private static final double REPICK_WEIGHT = 0.3;

    private static final double CHANCE_PER_PLACE = 0.14;
    private static final int MOST_PLACES = 40;
    /** An arrival's coda offers onsets for at least this long. */
    private static final long CODA_US = 2 * Time.SECOND;

    /** An event that beats chance by less than this factor is listed, but as poor, and is not measured. */
    private static final double DOUBTFUL = 2;

    private final Volcano volcano;
    private final LocateSettings settings;
    private final Tolerance tolerance;

    EventBuilder(Volcano volcano, LocateSettings settings) {
        this.volcano = volcano;
        this.settings = settings;
        tolerance = new Tolerance(settings.toleranceS());
    }

    /** Returns the total weight of picks that an event needs. */
    double leastWeight() {
        return settings.minStations() - 1;
    }

    /** Returns null if the picks make no event. None of its picks lies before {@code earliestUs}. */
    @Nullable
    Observation build(Hypocentre trial, List<Gather> gathers, long earliestUs) {
        Hypocentre source = trial;
        List<Gather.Reading> readings = fitting(source, gathers);
        for (int pass = 0; pass < 2; pass++) {
            if (stations(readings) < Math.max(3, settings.minStations() - 1)) {
                return null;
            }
            Locator locator = new Locator(volcano.grid(), readings, source);
            source = pass == 0 ? locator.locateFromSeveralDepths(source) : locator.locate(source);
            readings = fitting(source, gathers);
        }
        // Two P picks must bear the event, and for each that is lacking, two clear S picks on horizontals.
        if (2 * count(readings, reading -> isP(reading) && reading.weight() > 0.5)
                        + count(readings, reading -> reading.horizontal() && reading.weight() > 0.9)
                < 4) {
            return null;
        }
        readings = withRepicks(source, gathers, readings, earliestUs);
        Hypocentre found = new Locator(volcano.grid(), readings, source).locate(source);
        List<Gather.Reading> kept =
                readings.stream().filter(reading -> misfit(found, reading) < 1).toList();
        // S counts as P does, or half if read on a vertical. Without enough P, one more pick must show which is which.
        long pPicks = count(kept, EventBuilder::isP);
        long sPicks = count(kept, reading -> !isP(reading) && reading.horizontal());
        long verticalS = kept.size() - pPicks - sPicks;
        boolean enough = stations(kept) >= settings.minStations()
                && pPicks + Math.max((sPicks + verticalS) / 2, sPicks - 1) >= settings.minStations();
        double surplus = kept.stream().mapToDouble(Gather.Reading::weight).sum() - leastWeight();
        double chance = chanceWeight(gathers, found);
        if (!enough || surplus < chance) {
            return null;
        }
        // S waves alone do not tell a near source from a deep one.
        boolean onlyS = count(kept, reading -> isP(reading) && !reading.horizontal()) == 0;
        Event event = event(found, kept, onlyS || surplus < DOUBTFUL * chance);
        // The later phases of any earthquake can be fitted to some source, though seldom well.
        boolean leftovers = event.quality() != Event.Quality.GOOD
                && 2 * count(kept, reading -> followsAnother(reading, gathers)) > kept.size();
        return leftovers || !claim(found, gathers, kept) ? null : Recordings.observe(event, found, gathers);
    }

    /** Whether a pick comes just after an arrival of another event at its station. */
    private static boolean followsAnother(Gather.Reading reading, List<Gather> gathers) {
        long timeUs = reading.pick().timeUs();
        return gathers.stream()
                .filter(gather -> gather.site().station().equals(reading.site().station()))
                .flatMap(gather -> gather.taken().stream())
                .anyMatch(taken ->
                        !taken.eventId().isEmpty() && timeUs > taken.timeUs() && timeUs < taken.timeUs() + CODA_US);
    }

    /**
     * Returns the weight that picks can muster by chance. It grows with the places where a pick was looked for, which in a
     * quiet hour are only the stations that saw the event, and in a swarm are all.
     */
    private double chanceWeight(List<Gather> gathers, Hypocentre source) {
        int places = gathers.stream()
                .map(gather -> gather.cut(source.arrivalUs(gather.site(), Phase.P)))
                .filter(Objects::nonNull)
                .mapToInt(cut -> cut.horizontals().isEmpty() ? 1 : 2)
                .sum();
        return CHANCE_PER_PLACE * Stats.clamp(places - 2 * settings.minStations(), 0, MOST_PLACES);
    }

    /** Returns at each station the P, and then the S, that fit best. */
    private List<Gather.Reading> fitting(Hypocentre source, List<Gather> gathers) {
        List<Gather.Reading> readings = new ArrayList<>();
        for (Gather gather : gathers) {
            long afterUs = Time.BEGINNING;
            for (Phase phase : Phase.values()) {
                Gather.Reading best = null;
                double most = 0;
                for (Gather.Reading reading : gather.readings()) {
                    if (reading.pick().phase() == phase && reading.pick().timeUs() > afterUs) {
                        double score = reading.weight() * (1 - Stats.square(misfit(source, reading)));
                        if (score > most && !isAnothersS(source, gather, reading.pick())) {
                            most = score;
                            best = reading;
                        }
                    }
                }
                if (best != null) {
                    readings.add(best);
                    afterUs = best.pick().timeUs() + Time.micros(0.15);
                }
            }
        }
        return readings;
    }

    private List<Gather.Reading> withRepicks(
            Hypocentre source, List<Gather> gathers, List<Gather.Reading> readings, long earliestUs) {
        List<Gather.Reading> all = new ArrayList<>();
        for (Gather gather : gathers) {
            Site site = gather.site();
            Gather.Reading p = find(readings, site, Phase.P);
            Gather.Reading s = find(readings, site, Phase.S);
            long pUs = p == null ? source.arrivalUs(site, Phase.P) : p.pick().timeUs();
            Cut cut = gather.cut(pUs);
            if (cut != null && pUs - tolerance.micros(Phase.P, site, source) >= earliestUs) {
                Pick again = p == null ? Recordings.repickP(cut, pUs, tolerance.micros(Phase.P, site, source)) : null;
                if (again != null && !isClaimed(gather, again) && !gather.isInWake(again)) {
                    p = new Gather.Reading(site, again, REPICK_WEIGHT);
                }
                // A vertical sees S poorly, and often as an earlier converted wave: prefer the horizontals.
                if (s == null || s.pick().channel().equals(cut.vertical().channel())) {
                    Pick horizontal = Recordings.repickS(
                            cut, pUs, source.arrivalUs(site, Phase.S), tolerance.micros(Phase.S, site, source));
                    s = horizontal == null || isClaimed(gather, horizontal) || isAnothersS(source, gather, horizontal)
                            ? s
                            : Gather.Reading.ofS(site, horizontal, s == null ? REPICK_WEIGHT : s.weight());
                }
            }
            Stream.of(p, s).filter(Objects::nonNull).forEach(all::add);
        }
        return all;
    }

    /** A far earthquake's S is due long after its P, and must not be found among the waves of one that came between. */
    private static boolean isAnothersS(Hypocentre source, Gather gather, Pick pick) {
        return pick.phase() == Phase.S && gather.isSOfLaterP(pick, source.arrivalUs(gather.site(), Phase.P) + CODA_US);
    }

    private static boolean isClaimed(Gather gather, Pick pick) {
        return gather.taken().stream().anyMatch(taken -> isSame(taken.timeUs(), pick.timeUs()));
    }

    /** Whether two times are one arrival, perhaps as two sensors of the station saw it. */
    private static boolean isSame(long firstUs, long secondUs) {
        return Math.abs(firstUs - secondUs) < Gather.SAME_US;
    }

    /** Claims the event's P and S onsets and shadows those in its coda. Returns whether any was still unclaimed. */
    private boolean claim(Hypocentre source, List<Gather> gathers, List<Gather.Reading> readings) {
        boolean any = false;
        for (Gather gather : gathers) {
            Site site = gather.site();
            Gather.Reading p = find(readings, site, Phase.P);
            Gather.Reading s = find(readings, site, Phase.S);
            long pUs = p == null ? source.arrivalUs(site, Phase.P) : p.pick().timeUs();
            long sUs = s == null ? source.arrivalUs(site, Phase.S) : s.pick().timeUs();
            long codaEndUs = sUs + Math.max(CODA_US, (sUs - pUs) / 2);
            for (Candidate candidate : gather.candidates()) {
                if (!candidate.isOpen()) {
                    continue;
                }
                if (isSame(candidate.timeUs(), pUs)
                        || (!candidate.surelyP
                                && Math.abs(candidate.timeUs() - sUs) < tolerance.micros(Phase.S, site, source))) {
                    candidate.use = Candidate.Use.CLAIMED;
                    any = true;
                } else if (candidate.timeUs() > pUs - Time.SECOND / 2 && candidate.timeUs() < codaEndUs) {
                    candidate.use = Candidate.Use.SHADOWED;
                }
            }
        }
        return any;
    }

    private Event event(Hypocentre source, List<Gather.Reading> readings, boolean doubtful) {
        Locator.Errors errors = new Locator(volcano.grid(), readings, source).errors(source);
        double gapDeg = Recordings.gapDeg(
                source.point(), readings.stream().map(Gather.Reading::site).toList());
        double mostKm = settings.maxErrorKm() > 0
                ? settings.maxErrorKm()
                : Math.max(3, volcano.grid().halfWidthKm() / 6);
        boolean poor = doubtful
                || gapDeg > settings.maxGapDeg()
                || !(errors.horizontalKm() <= mostKm && errors.depthKm() <= mostKm);
        Event.Quality quality = volcano.grid().cell(source.point()) < 0
                ? Event.Quality.DISTANT
                : poor ? Event.Quality.POOR : Event.Quality.GOOD;
        String id = Event.idAt(source.originUs());
        List<Pick> picks = readings.stream()
                .map(reading -> reading.pick().as(reading.pick().phase(), id))
                .sorted(Pick.IN_TIME)
                .toList();
        return new Event(
                id,
                source.originUs(),
                volcano.frame().location(source.point()),
                errors.horizontalKm(),
                errors.depthKm(),
                errors.rmsS(),
                gapDeg,
                quality,
                picks);
    }

    private double misfit(Hypocentre source, Gather.Reading reading) {
        Pick pick = reading.pick();
        double travelS = reading.site().travelS(pick.phase(), source.point());
        return Math.abs(Time.seconds(pick.timeUs() - source.originUs()) - travelS)
                / tolerance.seconds(pick.phase(), travelS - reading.site().delayS(pick.phase()));
    }

    private static Gather.@Nullable Reading find(List<Gather.Reading> readings, Site site, Phase phase) {
        for (Gather.Reading reading : readings) {
            if (reading.pick().phase() == phase && reading.site().station().equals(site.station())) {
                return reading;
            }
        }
        return null;
    }

    private static boolean isP(Gather.Reading reading) {
        return reading.pick().phase() == Phase.P;
    }

    private static long count(List<Gather.Reading> readings, Predicate<Gather.Reading> test) {
        return readings.stream().filter(test).count();
    }

    private static long stations(List<Gather.Reading> readings) {
        return readings.stream()
                .map(reading -> reading.site().station())
                .distinct()
                .count();
    }
}
