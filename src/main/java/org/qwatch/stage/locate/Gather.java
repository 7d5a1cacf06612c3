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
import org.qwatch.model.onset.Onset;
import org.qwatch.model.onset.Pick;
import org.qwatch.model.waveform.Cut;
import org.qwatch.model.waveform.Time;

/**
 * All that one station offers around one time.
 *
 * @param candidates every onset, claimed or not, for its cut may hold the event
 * @param readings each way in which an unclaimed onset may be read
 * @param taken picks that belong, or may belong, to other events
 */
record Gather(Site site, List<Candidate> candidates, List<Reading> readings, List<Pick> taken) {
    /** A pick at a site, how much it counts toward an event, and whether the horizontals show it. */
    record Reading(Site site, Pick pick, double weight, boolean horizontal) {
        Reading(Site site, Pick pick, double weight) {
            this(site, pick, weight, false);
        }

        /** Takes an S pick on the horizontals. */
        static Reading ofS(Site site, Pick pick, double weight) {
            return new Reading(site, pick, weight, true);
        }
    }

    /** Two picks of a station within this are one arrival. */
    static final long SAME_US = Time.SECOND / 5;

    /** What follows an onset this many times clearer within this time is in its wake, and no first arrival. */
    private static final double OVERSHADOWS = 3;

    private static final long WAKE_US = Time.SECOND;
    private static final double SIDEWAYS_P_WEIGHT = 0.4;

    /** What a vertical shows near the S time is as often a converted or scattered wave. */
    private static final double VERTICAL_S_ERROR_S = 0.15;

    /** Seismometers before accelerometers, then three components before one, then the faster. */
    static final Comparator<Cut> PREFERRED = Comparator.<Cut, Boolean>comparing(
                    cut -> cut.vertical().channel().isAccelerometer())
            .thenComparingInt(cut -> -cut.horizontals().size())
            .thenComparingDouble(cut -> -cut.rateHz())
            .thenComparing(cut -> cut.vertical().channel());

    /**
     * Sorts candidates by station, leaving out those without coordinates. Those before a time give only their cuts.
     *
     * @param explained the picks of the events around, which no other event can have under any name
     */
    static List<Gather> of(Collection<Candidate> candidates, long readFromUs, List<Pick> explained) {
        Map<String, Gather> gathers = new TreeMap<>();
        for (Candidate candidate : candidates) {
            Site site = candidate.site;
            if (site != null && candidate.onset.kind() != Onset.Kind.SWELL) {
                gathers.computeIfAbsent(
                                site.station(),
                                station -> new Gather(site, new ArrayList<>(), new ArrayList<>(), new ArrayList<>()))
                        .add(candidate, readFromUs);
            }
        }
        for (Pick pick : explained) {
            Gather gather = gathers.get(pick.channel().stationId());
            if (gather != null) {
                gather.taken.add(pick);
                gather.readings.removeIf(reading -> Math.abs(reading.pick().timeUs() - pick.timeUs()) < SAME_US);
            }
        }
        gathers.values().forEach(Gather::doubtSidewaysP);
        return List.copyOf(gathers.values());
    }

    private void add(Candidate candidate, long readFromUs) {
        candidates.add(candidate);
        Pick pick = candidate.onset.pick();
        Pick s = candidate.onset.sPick();
        if (candidate.use == Candidate.Use.CLAIMED) {
            Stream.of(pick, s).filter(Objects::nonNull).forEach(taken::add);
        } else if (!candidate.isOpen() || candidate.timeUs() < readFromUs) {
            return;
        } else if (pick.phase() == Phase.S) {
            readings.add(Reading.ofS(site, pick, candidate.weight(pick)));
        } else {
            if (!isInWake(pick)) {
                readings.add(new Reading(site, pick, candidate.weight(Phase.P)));
            }
            Pick asS = new Pick(
                    pick.channel(),
                    Phase.S,
                    pick.timeUs(),
                    Math.hypot(pick.errorS(), VERTICAL_S_ERROR_S),
                    pick.snr(),
                    "");
            if (!candidate.surelyP) {
                readings.add(new Reading(site, asS, candidate.weight(Phase.S)));
            }
            if (s != null) {
                readings.add(Reading.ofS(site, s, candidate.weight(s)));
            }
        }
    }

    /** An onset on the vertical counts little as P where the horizontals took the same arrival for S. */
    private void doubtSidewaysP() {
        for (Candidate candidate : candidates) {
            if (candidate.phase() == Phase.S) {
                readings.replaceAll(reading -> reading.pick().phase() == Phase.P
                                && Math.abs(reading.pick().timeUs() - candidate.timeUs()) < SAME_US
                        ? new Reading(site, reading.pick(), Math.min(reading.weight(), SIDEWAYS_P_WEIGHT), true)
                        : reading);
            }
        }
    }

    /** Whether a pick is the S wave of a sure P wave that came after a time. */
    boolean isSOfLaterP(Pick pick, long afterUs) {
        for (Candidate other : candidates) {
            Pick s = other.onset.sPick();
            if (other.surelyP
                    && other.timeUs() > afterUs
                    && s != null
                    && Math.abs(s.timeUs() - pick.timeUs()) < SAME_US) {
                return true;
            }
        }
        return false;
    }

    /** Whether a pick closely follows a much clearer onset. However well it fits, it is not P. */
    boolean isInWake(Pick pick) {
        for (Candidate earlier : candidates) {
            long afterUs = pick.timeUs() - earlier.timeUs();
            if (afterUs >= SAME_US
                    && afterUs < WAKE_US
                    && earlier.onset.kind() == Onset.Kind.CLEAR
                    && earlier.use != Candidate.Use.REPEATED
                    && earlier.onset.pick().snr() > OVERSHADOWS * pick.snr()) {
                return true;
            }
        }
        return false;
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
