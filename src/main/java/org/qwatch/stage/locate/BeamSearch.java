package org.qwatch.stage.locate;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.VelocityModel;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.onset.Pick;
import org.qwatch.model.waveform.Time;
import org.qwatch.numerics.Stats;

/**
 * Finds the source that explains most picks, given that one of them, the anchor, is its own. The best {@link Boxes} are
 * halved again and again, and the tolerance shrinks with them.
 */
final class BeamSearch {
    /** How many boxes survive each level. Large boxes fit almost anything, so more of them are kept. */
    private static final int[] BEAMS = {30, 16, 8, 4, 1};

    private static final int[] LARGEST = IntStream.range(0, Boxes.LARGEST).toArray();

    /** A trial source, and the sum of the weights of the picks that fit it, each reduced by its misfit. */
    record Trial(Hypocentre hypocentre, double score) {}

    private final VelocityModel velocity;
    private final Tolerance tolerance;
    private final Boxes volume;
    private final double[] largestSlacksS;

    BeamSearch(Volcano volcano, Tolerance tolerance) {
        this.tolerance = tolerance;
        velocity = volcano.velocity();
        volume = new Boxes(volcano.grid());
        largestSlacksS = slacksS(0, LARGEST);
    }

    /** Returns the best trial, or null as soon as no box can reach a given score. */
    @Nullable
    Trial best(Site anchor, Pick anchorPick, List<Gather> gathers, double leastScore) {
        long anchorUs = anchorPick.timeUs();
        int phase = anchorPick.phase() == Phase.P ? 0 : 1;
        List<Sheet> sheets = gathers.stream()
                .filter(gather -> !gather.readings().isEmpty())
                .map(gather -> new Sheet(gather, anchorUs))
                .toList();
        int[] boxes = LARGEST;
        for (int level = 0; ; level++) {
            float[] toAnchorS = volume.seconds(anchor, level, boxes);
            double[] slacksS = level == 0 ? largestSlacksS : slacksS(level, boxes);
            double[] scores = new double[boxes.length];
            for (Sheet sheet : sheets) {
                sheet.addScores(volume.seconds(sheet.site, level, boxes), toAnchorS, phase, slacksS, scores);
            }
            int[] beam = highest(scores, BEAMS[level]);
            double score = scores[beam[0]];
            if (score < leastScore) {
                return null;
            }
            if (level == BEAMS.length - 1) {
                long originUs = anchorUs - Time.micros(toAnchorS[2 * beam[0] + phase]);
                return new Trial(new Hypocentre(volume.centre(level, boxes[beam[0]]), originUs), score);
            }
            for (int i = 0; i < beam.length; i++) {
                beam[i] = boxes[beam[i]];
            }
            boxes = Boxes.halves(level, beam);
        }
    }

    /** Returns the time that P takes from each box's centre to its corner. The last level's boxes count as points. */
    private double[] slacksS(int level, int[] boxes) {
        double radiusKm = volume.radiusKm(level);
        double[] slacksS = new double[boxes.length];
        for (int i = 0; level < BEAMS.length - 1 && i < boxes.length; i++) {
            slacksS[i] = radiusKm / velocity.speedKmS(Phase.P, volume.centre(level, boxes[i]));
        }
        return slacksS;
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
    private final class Sheet {
        final Site site;
        private final double[] times;
        private final double[] weights;
        /** The P readings come first, and are this many. */
        private int pCount;

        Sheet(Gather gather, long anchorUs) {
            site = gather.site();
            times = new double[gather.readings().size()];
            weights = new double[times.length];
            int firstS = times.length;
            for (Gather.Reading reading : gather.readings()) {
                int at = reading.pick().phase() == Phase.P ? pCount++ : --firstS;
                times[at] = Time.seconds(reading.pick().timeUs() - anchorUs);
                weights[at] = reading.weight();
            }
        }

        /** Adds to each box's score its best P and its best S, which one onset cannot both be. */
        void addScores(float[] travelS, float[] toAnchorS, int anchorPhase, double[] slacksS, double[] scores) {
            for (int box = 0; box < scores.length; box++) {
                double pS = travelS[2 * box];
                double sS = travelS[2 * box + 1];
                double p = 0;
                double s = 0;
                double pTime = Double.NaN;
                double narrowness = 1 / Stats.square(tolerance.seconds(Phase.P, pS) + slacksS[box]);
                for (int i = 0; i < pCount; i++) {
                    double fit = fit(i, pS - toAnchorS[2 * box + anchorPhase], narrowness);
                    if (fit > p) {
                        p = fit;
                        pTime = times[i];
                    }
                }
                narrowness = 1 / Stats.square(tolerance.seconds(Phase.S, sS) + 1.5 * slacksS[box]);
                for (int i = pCount; i < times.length; i++) {
                    double fit = fit(i, sS - toAnchorS[2 * box + anchorPhase], narrowness);
                    if (fit > s && times[i] != pTime) {
                        s = fit;
                    }
                }
                scores[box] += tolerance.worth(Phase.P, pS) * (p + s);
            }
        }

        /** It is negative beyond the tolerance. */
        private double fit(int reading, double predictedS, double narrowness) {
            double offS = times[reading] - predictedS;
            return weights[reading] * (1 - offS * offS * narrowness);
        }
    }
}
