package org.qwatch.numerics;

import org.apache.commons.math3.complex.Complex;

/**
 * A causal band-pass: four poles below and four above. An infinite upper edge makes it a high-pass. Causal, so that
 * nothing of an arrival leaks to before its onset.
 */
public record Band(double lowHz, double highHz) {
    public static Band above(double lowHz) {
        return new Band(lowHz, Double.POSITIVE_INFINITY);
    }

    /** Filters a range of samples, starting from rest. A missing sample, also one beyond the array, holds the last. */
    public double[] filter(float[] samples, int from, int to, double rateHz) {
        double[] out = new double[to - from];
        int end = Math.min(to, samples.length);
        int start = Math.max(from, 0);
        while (start < end && Float.isNaN(samples[start])) {
            start++;
        }
        if (start >= end) {
            return out;
        }
        Biquad first = Biquad.highPass(lowHz, rateHz);
        Biquad second = Biquad.highPass(lowHz, rateHz);
        Biquad third = Biquad.lowPass(highHz, rateHz);
        Biquad fourth = Biquad.lowPass(highHz, rateHz);
        boolean open = isOpen(rateHz);
        double offset = samples[start];
        double held = 0;
        for (int i = start; i < end; i++) {
            if (!Float.isNaN(samples[i])) {
                held = samples[i] - offset;
            }
            double passed = second.next(first.next(held));
            out[i - from] = open ? passed : fourth.next(third.next(passed));
        }
        return out;
    }

    public Complex response(double frequencyHz, double rateHz) {
        Complex half = Biquad.highPass(lowHz, rateHz).response(frequencyHz / rateHz);
        if (!isOpen(rateHz)) {
            half = half.multiply(Biquad.lowPass(highHz, rateHz).response(frequencyHz / rateHz));
        }
        return half.multiply(half);
    }

    /** Whether the upper edge lies so near Nyquist that the logger's own filter serves as one. */
    private boolean isOpen(double rateHz) {
        return highHz >= 0.4 * rateHz;
    }
}
