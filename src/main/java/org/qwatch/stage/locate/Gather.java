package org.qwatch.stage.locate;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.onset.Pick;
import org.qwatch.model.waveform.Cut;
import org.qwatch.model.waveform.Time;

/**
 * All that one station offers around one time.
 *
 * @param candidates every onset, claimed or not, for its cut may hold the event
 * @param readings each way in which an unclaimed onset may be read
 * @param taken picks that belong to other events
 */
record Gather(Site site, List<Candidate> candidates, List<Reading> readings, List<Pick> taken) {
    /** A pick at a site, and how much it counts toward an event. */
    record Reading(Site site, Pick pick, double weight) {}

    private static final double HORIZONTAL_S_WEIGHT = 0.6;

    /** What a vertical shows near the S time is as often a converted or scattered wave. */
    private static final double VERTICAL_S_ERROR_S = 0.15;

    /** Seismometers before accelerometers, then three components before one, then the faster. */
    private static final Comparator<Cut> PREFERRED = Comparator.<Cut, Boolean>comparing(
                    cut -> cut.vertical().channel().isAccelerometer())
            .thenComparingInt(cut -> -cut.horizontals().size())
            .thenComparingDouble(cut -> -cut.rateHz())
            .thenComparing(cut -> cut.vertical().channel());

    /** Sorts candidates by station, leaving out those without coordinates. Those before a time give only their cuts. */
    static List<Gather> of(Collection<Candidate> candidates, long readFromUs) {
        Map<String, Gather> gathers = new TreeMap<>();
        for (Candidate candidate : candidates) {
            Site site = candidate.site;
            if (site != null) {
                gathers.computeIfAbsent(
                                site.station(),
                                station -> new Gather(site, new ArrayList<>(), new ArrayList<>(), new ArrayList<>()))
                        .add(candidate, readFromUs);
            }
        }
        return List.copyOf(gathers.values());
    }

    private void add(Candidate candidate, long readFromUs) {
        candidates.add(candidate);
        if (candidate.use == Candidate.Use.CLAIMED) {
            Stream.of(candidate.onset.pick(), candidate.onset.sPick())
                    .filter(Objects::nonNull)
                    .forEach(taken::add);
        } else if (candidate.timeUs() >= readFromUs) {
            Pick pick = candidate.onset.pick();
            readings.add(new Reading(site, pick, candidate.weight(Phase.P)));
            Pick asS = new Pick(
                    pick.channel(),
                    Phase.S,
                    pick.timeUs(),
                    Math.hypot(pick.errorS(), VERTICAL_S_ERROR_S),
                    pick.snr(),
                    "");
            readings.add(new Reading(site, asS, candidate.weight(Phase.S)));
            Pick s = candidate.onset.sPick();
            if (s != null) {
                readings.add(new Reading(site, s, HORIZONTAL_S_WEIGHT));
            }
        }
    }

    /** Returns the most that this station could add to an event: its best P and its best S. */
    double mostWeight() {
        double p = 0;
        double s = 0;
        for (Reading reading : readings) {
            if (reading.pick().phase() == Phase.P) {
                p = Math.max(p, reading.weight());
            } else {
                s = Math.max(s, reading.weight());
            }
        }
        return p + s;
    }

    /** Gives some readings up to another event. */
    Gather without(Predicate<Reading> given) {
        Gather rest = new Gather(site, candidates, new ArrayList<>(), new ArrayList<>(taken));
        for (Reading reading : readings) {
            if (given.test(reading)) {
                rest.taken.add(reading.pick());
            } else {
                rest.readings.add(reading);
            }
        }
        return rest;
    }

    /** Returns the best cut for an arrival: one that holds it unclipped, from the preferred sensor, centred nearest. */
    @Nullable
    Cut cut(long pUs) {
        return candidates.stream()
                .filter(candidate -> holds(candidate.onset.cut(), pUs))
                .min(Comparator.<Candidate, Boolean>comparing(candidate -> isClipped(candidate.onset.cut(), pUs))
                        .thenComparing(candidate -> candidate.onset.cut(), PREFERRED)
                        .thenComparingLong(candidate -> Math.abs(candidate.timeUs() - pUs)))
                .map(candidate -> candidate.onset.cut())
                .orElse(null);
    }

    private static boolean holds(Cut cut, long pUs) {
        return pUs - 2 * Time.SECOND >= cut.startUs() && pUs + 2 * Time.SECOND <= cut.endUs();
    }

    private static boolean isClipped(Cut cut, long pUs) {
        int at = cut.index(pUs);
        return cut.vertical().clipLevels().touches(cut.vertical().samples(), at, at + cut.count(0.7));
    }
}
