package org.qwatch.locate;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qwatch.earth.Phase;
import org.qwatch.earth.Point;
import org.qwatch.earth.Volcano;
import org.qwatch.signal.Stats;
import org.qwatch.waveform.Time;

/**
 * Finds the source that explains most picks, given that one of them, the anchor, is its P wave. The volume around the grid
 * is cut into boxes; the best are halved in each direction, again and again, and the tolerance shrinks with them.
 */
final class BeamSearch {
    private static final int COLUMNS = 12;
    private static final int LAYERS = 4;

    /** How many boxes survive each level. Large boxes fit almost anything, so more of them are kept. */
    private static final int[] BEAMS = {30, 16, 8, 4, 1};

    /** Travel times to the boxes of this many levels are remembered for each station. */
    private static final int REMEMBERED_LEVELS = 2;

    /** The search reaches beyond the grid so that earthquakes outside it are found there and not on its edge. */
    private static final double REACH = 1.4;

    /** A trial source, and the sum of the weights of the picks that fit it, each reduced by its misfit. */
    record Trial(Hypocentre hypocentre, double score) {}

    private final Volcano volcano;
    private final Tolerance tolerance;
    private final Map<Point, float[][]> remembered = new HashMap<>();

    BeamSearch(Volcano volcano, Tolerance tolerance) {
        this.volcano = volcano;
        this.tolerance = tolerance;
    }

    /** Returns the best trial, or null as soon as no box can reach a given score. */
    @Nullable
    Trial best(Site anchor, long anchorUs, List<Gather> gathers, double leastScore) {
        List<Sheet> sheets = gathers.stream()
                .filter(gather -> !gather.readings().isEmpty())
                .map(gather -> new Sheet(gather, anchorUs))
                .toList();
        int[] boxes = IntStream.range(0, COLUMNS * COLUMNS * LAYERS).toArray();
        for (int level = 0; ; level++) {
            Point[] centres = centres(level, boxes);
            double[] originsS = times(anchor, level, boxes, centres)[0];
            double radiusKm = level == BEAMS.length - 1
                    ? 0
                    : Math.sqrt(2 * Stats.square(widthKm(level)) + Stats.square(heightKm(level))) / 2;
            double[] slacksS = new double[boxes.length];
            for (int i = 0; i < boxes.length; i++) {
                slacksS[i] = radiusKm / volcano.velocity().speedKmS(Phase.P, centres[i]);
            }
            double[] scores = new double[boxes.length];
            for (Sheet sheet : sheets) {
                double[][] times = times(sheet.site, level, boxes, centres);
                for (int i = 0; i < boxes.length; i++) {
                    double pS = times[0][i];
                    double sS = times[1][i];
                    scores[i] += tolerance.worth(Phase.P, pS)
                            * sheet.score(
                                    pS - originsS[i],
                                    tolerance.seconds(Phase.P, pS) + slacksS[i],
                                    sS - originsS[i],
                                    tolerance.seconds(Phase.S, sS) + 1.5 * slacksS[i]);
                }
            }
            int[] beam = highest(scores, BEAMS[level]);
            if (scores[beam[0]] < leastScore) {
                return null;
            }
            if (level == BEAMS.length - 1) {
                return new Trial(
                        new Hypocentre(centres[beam[0]], anchorUs - Time.micros(originsS[beam[0]])), scores[beam[0]]);
            }
            boxes = halves(level, boxes, beam);
        }
    }

    /** Boxes are numbered as a grid's cells are, afresh at each level. */
    private Point[] centres(int level, int[] boxes) {
        int side = COLUMNS << level;
        double widthKm = widthKm(level);
        double heightKm = heightKm(level);
        double topKm = volcano.grid().topKm();
        Point[] centres = new Point[boxes.length];
        for (int i = 0; i < boxes.length; i++) {
            int row = (boxes[i] / side) % side;
            int layer = boxes[i] / (side * side);
            centres[i] = new Point(
                    (boxes[i] % side + 0.5 - side / 2.0) * widthKm,
                    (row + 0.5 - side / 2.0) * widthKm,
                    topKm + (layer + 0.5) * heightKm);
        }
        return centres;
    }

    private static int[] halves(int level, int[] boxes, int[] beam) {
        int side = COLUMNS << level;
        int[] halves = new int[8 * beam.length];
        for (int i = 0; i < halves.length; i++) {
            int box = boxes[beam[i / 8]];
            int column = 2 * (box % side) + (i & 1);
            int row = 2 * ((box / side) % side) + ((i >> 1) & 1);
            int layer = 2 * (box / (side * side)) + ((i >> 2) & 1);
            halves[i] = (layer * 2 * side + row) * 2 * side + column;
        }
        return halves;
    }

    private double widthKm(int level) {
        return 2 * REACH * volcano.grid().halfWidthKm() / (COLUMNS << level);
    }

    private double heightKm(int level) {
        return REACH * (volcano.grid().bottomKm() - volcano.grid().topKm()) / (LAYERS << level);
    }

    /** Returns the P times and the S times from some boxes to a site. */
    private double[][] times(Site site, int level, int[] boxes, Point[] centres) {
        float[] known = level < REMEMBERED_LEVELS
                ? remembered.computeIfAbsent(site.point(), point -> emptyMemory())[level]
                : new float[2 * boxes.length];
        double[][] times = new double[2][boxes.length];
        for (int i = 0; i < boxes.length; i++) {
            int at = 2 * (level < REMEMBERED_LEVELS ? boxes[i] : i);
            if (known[at] == 0) {
                known[at] = (float) site.travelS(Phase.P, centres[i]);
                known[at + 1] = (float) site.travelS(Phase.S, centres[i]);
            }
            times[0][i] = known[at];
            times[1][i] = known[at + 1];
        }
        return times;
    }

    private static float[][] emptyMemory() {
        return IntStream.range(0, REMEMBERED_LEVELS)
                .mapToObj(level -> new float[(2 * COLUMNS * COLUMNS * LAYERS) << (3 * level)])
                .toArray(float[][]::new);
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
    private static final class Sheet {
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

        /** Adds the best P and the best S, which one onset cannot both be. */
        double score(double pS, double pToleranceS, double sS, double sToleranceS) {
            double p = 0;
            double s = 0;
            double pTime = Double.NaN;
            for (int i = 0; i < pCount; i++) {
                double fit = fit(i, pS, pToleranceS);
                if (fit > p) {
                    p = fit;
                    pTime = times[i];
                }
            }
            for (int i = pCount; i < times.length; i++) {
                double fit = fit(i, sS, sToleranceS);
                if (fit > s && times[i] != pTime) {
                    s = fit;
                }
            }
            return p + s;
        }

        private double fit(int reading, double predictedS, double toleranceS) {
            double offS = times[reading] - predictedS;
            return Math.abs(offS) < toleranceS ? weights[reading] * (1 - offS * offS / (toleranceS * toleranceS)) : 0;
        }
    }
}
