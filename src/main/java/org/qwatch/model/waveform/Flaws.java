package org.qwatch.model.waveform;

/** Tests of a range of samples for what is not ground motion. */
public final class Flaws {
    /** Samples that stay equal for this long are a dead channel or a filled gap. */
    public static final double FLAT_S = 0.4;

    /** No signal that has passed a logger's anti-alias filter has two steps this much larger than all around them. */
    private static final double GLITCH_RATIO = 8;

    private static final int GLITCH_REACH = 12;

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

    public static boolean hasFlatLine(float[] samples, int from, int to, double rateHz) {
        int needed = (int) Math.round(FLAT_S * rateHz);
        int run = 0;
        for (int i = Math.max(from - needed + 1, 1); i < Math.min(to + needed - 1, samples.length); i++) {
            run = samples[i] == samples[i - 1] ? run + 1 : 0;
            if (run >= needed) {
                return true;
            }
        }
        return false;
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
        return still < GLITCH_REACH || step > GLITCH_RATIO;
    }

    private static double step(float[] samples, int i) {
        return Math.abs(samples[i] - samples[i - 1]);
    }
}
