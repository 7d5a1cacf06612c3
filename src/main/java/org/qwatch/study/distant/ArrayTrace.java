package org.qwatch.study.distant;

import java.util.Arrays;
import org.qwatch.numerics.Band;
import org.qwatch.numerics.Fourier;
import org.qwatch.numerics.Stats;

/**
 * One station's ground motion on the time axis that an event's stations share. Time is counted in the wave's
 * {@link PredictedArrival#scaleS scale}, so that one method serves a shot at 8 Hz and a teleseismic S at 0.1 Hz.
 *
 * @param samples {@link #LENGTH} of them, with the expected arrival at {@link #CENTRE}; 0 outside {@code from} to {@code to}
 * @param nyquist the highest frequency that was recorded, in cycles per sample
 * @param calibrated whether the instrument's response was taken out
 */
record ArrayTrace(String station, double[] samples, int from, int to, double nyquist, boolean calibrated) {
    /** Samples in one unit of the scale. */
    static final int UNIT = 40;

    /** What is cut around the expected arrival, in units. */
    static final int BEFORE = 40;

    static final int AFTER = 30;
    static final int CENTRE = BEFORE * UNIT;
    static final int LENGTH = 4096;

    ArrayTrace with(double[] other) {
        return new ArrayTrace(station, other, from, to, nyquist, calibrated);
    }

    /** Passes a band, in cycles per sample. The filter is causal, so that no coda leaks into the first pulse. */
    ArrayTrace filtered(Band band) {
        float[] narrow = new float[LENGTH];
        for (int i = from; i < to; i++) {
            narrow[i] = (float) samples[i];
        }
        return with(band.filter(narrow, 0, LENGTH, 1));
    }

    /** Returns the mean square in the part of a range that was recorded. */
    double power(int start, int end) {
        return Math.min(end, to) > Math.max(start, from)
                ? Stats.power(samples, Math.max(start, from), Math.min(end, to))
                : 0;
    }

    /** Returns the power in each of the first half of {@code bins} frequencies, of a window under a Tukey taper. */
    double[] spectrum(int start, int length, int bins) {
        double[] padded = new double[bins];
        for (int i = 0; i < length; i++) {
            padded[i] = samples[start + i] * Fourier.tukey(i, length, 0.15);
        }
        Fourier.forward(padded);
        double[] power = new double[bins / 2];
        Arrays.setAll(power, bin -> bin == 0 ? 0 : Stats.square(padded[2 * bin]) + Stats.square(padded[2 * bin + 1]));
        return power;
    }

    /** Returns what the noise before a sample adds to the spectrum of a window, from up to three windows of it. */
    double[] noiseSpectrum(int end, int length, int bins) {
        int each = Math.max(1, Math.min(length, end - from));
        int count = Math.max(1, Math.min(3, (end - from) / each));
        double[] mean = new double[bins / 2];
        for (int k = 1; k <= count; k++) {
            double[] one = spectrum(end - k * each, each, bins);
            Arrays.setAll(mean, bin -> mean[bin] + one[bin] * length / each / count);
        }
        return mean;
    }
}
