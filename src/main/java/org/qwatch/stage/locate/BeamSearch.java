package org.qwatch.stage.locate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.onset.Pick;
import org.qwatch.model.waveform.Time;
import org.qwatch.numerics.Stats;
import org.qwatch.stage.locate.SearchOctree.Octet;

/**
 * Finds the source that explains most picks, given that one of them, the anchor, is its own. The best boxes of the
 * {@link SearchOctree} are halved again and again, and the tolerance shrinks with them.
 */
final class BeamSearch {
    /** How many boxes survive each level. Large boxes fit almost anything, so more of them are kept. */
    private static final int[] BEAMS = {30, 16, 8, 4, 1};

    /** An S wave takes about this many times as long as P to cross a box. */
    private static final double S_SLACKS = 1.5;

    /** A trial source, and the sum of the weights of the picks that fit it, each reduced by its misfit. */
    record Trial(Hypocentre hypocentre, double score) {}

    private final Volcano volcano;
    private final Tolerance tolerance;
    private SearchOctree volume;

    BeamSearch(Volcano volcano, Tolerance tolerance) {
        this.volcano = volcano;
        this.tolerance = tolerance;
        volume = new SearchOctree(volcano.grid(), volcano.velocity());
    }

    /** Returns the best trial, or null as soon as no box can reach a given score. */
    @Nullable
    Trial best(Site anchor, Pick anchorPick, List<Gather> gathers, double leastScore) {
        if (volume.isFull()) {
            volume = new SearchOctree(volcano.grid(), volcano.velocity());
        }
        int number = volume.number(anchor);
        int phase = anchorPick.phase() == Phase.P ? Octet.P : Octet.S;
        StationReadings[] stations = gathers.stream()
                .filter(gather -> !gather.readings().isEmpty())
                .map(gather -> new StationReadings(gather, anchorPick.timeUs()))
                .toArray(StationReadings[]::new);
        List<Octet> octets = volume.largest();
        for (int level = 0; ; level++) {
            double[] scores = scores(octets, anchor, number, phase, stations);
            int[] beam = highest(scores, BEAMS[level]);
            double score = scores[beam[0]];
            if (score < leastScore) {
                return null;
            }
            if (level == SearchOctree.LEVELS - 1) {
                Octet octet = octets.get(beam[0] / Octet.SIZE);
                int box = beam[0] % Octet.SIZE;
                long originUs = anchorPick.timeUs() - Time.micros(octet.seconds(anchor, number)[phase + box]);
                return new Trial(new Hypocentre(octet.centre(box), originUs), score);
            }
            List<Octet> halves = new ArrayList<>();
            for (int place : beam) {
                halves.add(octets.get(place / Octet.SIZE).halves(place % Octet.SIZE));
            }
            octets = halves;
        }
    }

    private static double[] scores(List<Octet> octets, Site anchor, int number, int phase, StationReadings[] stations) {
        double[] scores = new double[Octet.SIZE * octets.size()];
        for (int i = 0; i < octets.size(); i++) {
            Octet octet = octets.get(i);
            float[] toAnchorS = octet.seconds(anchor, number);
            for (StationReadings station : stations) {
                station.addScores(octet, toAnchorS, phase, scores, Octet.SIZE * i);
            }
        }
        return scores;
    }

    /** Returns the places of the highest scores, best first. */
    private static int[] highest(double[] scores, int count) {
        int[] best = new int[count + 1];
        for (int i = 0; i < scores.length; i++) {
            int place = Math.min(i, count);
            while (place > 0 && scores[best[place - 1]] < scores[i]) {
                best[place] = best[place - 1];
                place--;
            }
            best[place] = i;
        }
        return Arrays.copyOf(best, count);
    }

    /** One station's readings as plain arrays, in seconds from the anchor. */
    private final class StationReadings {
        private final Site site;
        private final int number;
        private final double[] times;
        private final double[] weights;
        /** The P readings come first, and are this many. */
        private int pCount;

        /** The readings that some box of the present octet could fit. */
        private final int[] near;

        StationReadings(Gather gather, long anchorUs) {
            site = gather.site();
            number = volume.number(site);
            times = new double[gather.readings().size()];
            weights = new double[times.length];
            near = new int[times.length];
            int firstS = times.length;
            for (Gather.Reading reading : gather.readings()) {
                int at = reading.pick().phase() == Phase.P ? pCount++ : --firstS;
                times[at] = Time.seconds(reading.pick().timeUs() - anchorUs);
                weights[at] = reading.weight();
            }
        }

        /** Adds to each box's score its best P and its best S, which one onset cannot both be. */
        void addScores(Octet octet, float[] toAnchorS, int anchorPhase, double[] scores, int first) {
            float[] travelS = octet.seconds(site, number);
            double soonestS = toAnchorS[anchorPhase + Octet.LEAST];
            double latestS = toAnchorS[anchorPhase + Octet.GREATEST];
            double lastP = travelS[Octet.P + Octet.GREATEST];
            double lastS = travelS[Octet.S + Octet.GREATEST];
            double reachP = tolerance.seconds(Phase.P, lastP) + octet.greatestSlackS;
            double reachS = tolerance.seconds(Phase.S, lastS) + S_SLACKS * octet.greatestSlackS;
            int nearP =
                    keep(0, pCount, travelS[Octet.P + Octet.LEAST] - latestS - reachP, lastP - soonestS + reachP, 0);
            int nearAll = keep(
                    pCount,
                    times.length,
                    travelS[Octet.S + Octet.LEAST] - latestS - reachS,
                    lastS - soonestS + reachS,
                    nearP);
            for (int box = 0; nearAll > 0 && box < Octet.SIZE; box++) {
                double pS = travelS[Octet.P + box];
                double sS = travelS[Octet.S + box];
                double anchorS = toAnchorS[anchorPhase + box];
                double p = 0;
                double s = 0;
                double pTime = Double.NaN;
                double narrowness = 1 / Stats.square(tolerance.seconds(Phase.P, pS) + octet.slacksS[box]);
                for (int i = 0; i < nearP; i++) {
                    double fit = fit(near[i], pS - anchorS, narrowness);
                    if (fit > p) {
                        p = fit;
                        pTime = times[near[i]];
                    }
                }
                narrowness = 1 / Stats.square(tolerance.seconds(Phase.S, sS) + S_SLACKS * octet.slacksS[box]);
                for (int i = nearP; i < nearAll; i++) {
                    double fit = fit(near[i], sS - anchorS, narrowness);
                    if (fit > s && times[near[i]] != pTime) {
                        s = fit;
                    }
                }
                scores[first + box] += tolerance.worth(Phase.P, pS) * (p + s);
            }
        }

        /** Appends to {@link #near} those of a range of readings that lie between two times, and returns its new length. */
        private int keep(int from, int to, double earliestS, double latestS, int length) {
            int count = length;
            for (int i = from; i < to; i++) {
                if (times[i] > earliestS && times[i] < latestS) {
                    near[count++] = i;
                }
            }
            return count;
        }

        /** It is negative beyond the tolerance. */
        private double fit(int reading, double predictedS, double narrowness) {
            double offS = times[reading] - predictedS;
            return weights[reading] * (1 - offS * offS * narrowness);
        }
    }
}
