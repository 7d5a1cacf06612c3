package org.qwatch.model.waveform;

import java.util.stream.IntStream;
import org.qwatch.numerics.Stats;

/** Tests of a range of samples for what is not ground motion. */
public final class Flaws {
    /** Samples that stay equal for this long are a dead channel or a filled gap. */
    public static final double FLAT_S = 0.4;

    /** No signal that has passed a logger's anti-alias filter has two steps this much larger than all around them. */
    private static final double GLITCH_RATIO = 8;

    private static final int GLITCH_REACH = 12;

    /** A straight line is judged against this many samples on each side, and must be this unlikely there, in logarithms. */
    private static final int LINE_REACH = 25;

    private static final double LINE_LOG_ODDS = 18;
    private static final int SHORTEST_LINE = 4;
    /** In a record that bends by less than this many counts, a line cannot be told from quiet ground. */
    private static final double LEAST_ROUGHNESS = 3;

    private Flaws() {}

    public static boolean hasGap(float[] samples, int from, int to) {
        if (from < 0 || to > samples.length) {
            return true;
        }
        for (int i = from; i < to; i++) {
            if (Float.isNaN(samples[i])) {
                return true;
            }
        }
        return false;
    }

    /** Whether the range meets a stretch that stands still, or a straight line drawn across a gap. */
    public static boolean hasFlatLine(float[] samples, int from, int to, double rateHz) {
        int needed = (int) Math.round(FLAT_S * rateHz);
        int run = 0;
        for (int i = Math.max(from - needed + 1, 1); i < Math.min(to + needed - 1, samples.length); i++) {
            run = samples[i] == samples[i - 1] ? run + 1 : 0;
            if (run >= needed) {
                return true;
            }
        }
        return hasStraightLine(samples, from, to);
    }

    /**
     * A line bends by no more than its rounding. Noise does that too, now and then, so a line must be the longer the smoother
     * the record beside it is.
     */
    private static boolean hasStraightLine(float[] samples, int from, int to) {
        for (int i = Math.max(from, 1); i < Math.min(to, samples.length - 1); i++) {
            if (isStraight(samples, i)) {
                int start = i;
                while (start > 1 && isStraight(samples, start - 1)) {
                    start--;
                }
                while (i < samples.length - 1 && isStraight(samples, i)) {
                    i++;
                }
                if (i - start >= SHORTEST_LINE) {
                    double beside = Math.min(
                            roughness(samples, start - LINE_REACH, start), roughness(samples, i, i + LINE_REACH));
                    if (beside >= LEAST_ROUGHNESS && (i - start) * Math.log(beside) >= LINE_LOG_ODDS) {
                        return true;
                    }
                }
            }
        }
        return false;
    }

    private static boolean isStraight(float[] samples, int i) {
        double reach = Math.abs(samples[i - 1]) + Math.abs(samples[i + 1]);
        // Nearly every sample bends by more than any rounding could, which is quicker to tell.
        return Math.abs((double) samples[i - 1] - 2.0 * samples[i] + samples[i + 1]) <= 1 + 1e-6 * reach
                && bend(samples, i) <= 1;
    }

    /** Returns the median bend in a range, or infinity if the record holds none of it. */
    private static double roughness(float[] samples, int from, int to) {
        double median = Stats.median(IntStream.range(Math.max(from, 1), Math.min(to, samples.length - 1))
                .mapToDouble(i -> bend(samples, i))
                .toArray());
        return Double.isNaN(median) ? Double.POSITIVE_INFINITY : median;
    }

    /** Returns the second difference, in units of what rounding can make of none. */
    private static double bend(float[] samples, int i) {
        float sample = samples[i];
        double rounding = isWhole(samples[i - 1]) && isWhole(sample) && isWhole(samples[i + 1])
                ? 1
                : 2 * Math.ulp(Math.abs(samples[i - 1]) + Math.abs(samples[i + 1]));
        return Math.abs((double) samples[i - 1] - 2.0 * sample + samples[i + 1]) / rounding;
    }

    /** Whether the range holds a step, or a spike of up to three samples. */
    public static boolean hasSpike(float[] samples, int from, int to) {
        for (int i = Math.max(from, 2); i < Math.min(to, samples.length); i++) {
            double step = step(samples, i);
            if (step > GLITCH_RATIO * step(samples, i - 1) && standsAlone(samples, i, step)) {
                return true;
            }
        }
        return false;
    }

    private static boolean standsAlone(float[] samples, int at, double step) {
        int peers = 0;
        int still = 0;
        for (int i = Math.max(at - GLITCH_REACH, 1); i < Math.min(at + GLITCH_REACH, samples.length); i++) {
            double other = step(samples, i);
            if (i != at && other * GLITCH_RATIO > step && (++peers > 1 || i < at || i > at + 3)) {
                return false;
            }
            still += other == 0 ? 1 : 0;
        }
        // In a channel so quiet that it mostly stands still, a flicker of one count is not a spike.
        return still < GLITCH_REACH || step > GLITCH_RATIO || !isWhole(samples[at]);
    }

    private static double step(float[] samples, int i) {
        return Math.abs(samples[i] - samples[i - 1]);
    }

    private static boolean isWhole(float sample) {
        return sample == (int) sample;
    }
}
