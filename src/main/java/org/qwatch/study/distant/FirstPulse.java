package org.qwatch.study.distant;

import java.util.Arrays;

/**
 * The stack's first large swing, which sets every window. It alone has come straight: what follows holds each station's
 * own echoes.
 *
 * @param peak the sample of its extreme
 * @param rise the samples that it takes to get there from rest, about a third of its period
 */
record FirstPulse(int peak, int rise) {
    private static final int UNIT = ArrayTrace.UNIT;

    /** Of the largest swing, or of the first, in turn. */
    private static final double LEAST_SHARE = 0.35;

    private static final double REST_SHARE = 0.1;
    private static final int LEAST_RISE = 5;

    static FirstPulse of(double[] stack, int onset) {
        double largest = Arrays.stream(stack, onset - UNIT, onset + 3 * UNIT)
                .map(Math::abs)
                .max()
                .orElseThrow();
        int peak = onset - UNIT;
        while (Math.abs(stack[peak]) < LEAST_SHARE * largest) {
            peak++;
        }
        while (peak < onset + 4 * UNIT && Math.abs(stack[peak + 1]) > Math.abs(stack[peak])) {
            peak++;
        }
        int start = peak;
        while (start > peak - 3 * UNIT && stack[start] / stack[peak] > REST_SHARE) {
            start--;
        }
        return new FirstPulse(peak, Math.max(LEAST_RISE, peak - start));
    }

    /** Returns the sample that lies so many rises after the peak. */
    int at(double rises) {
        return peak + (int) Math.round(rises * rise);
    }
}
