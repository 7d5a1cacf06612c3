package org.qwatch.stage.change.family;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.measurement.LogSpectrum;
import org.qwatch.model.measurement.Snippet;
import org.qwatch.numerics.Fourier;
import org.qwatch.numerics.Stats;

/**
 * A window in which repeats are compared, from 0.3 s before P. In the ratio of a repeat's spectrum to its family's, source,
 * scattering and site cancel:
 *
 * <pre>
 * ln (R / S) = level − π f Δt*,   with a variance of (1 − γ²) / 2n
 * </pre>
 *
 * where γ is the repeat's coherence with the stacked waveform, and n the independent values in one hertz. S is the mean of
 * the members' log spectra: the stacked waveform's own spectrum would lose the high frequencies, which are least coherent.
 *
 * @param count of samples
 * @param perHz the transform's bins in one hertz
 * @param reachHz on each side, over which coherence is judged
 */
record RepeatWindow(int count, int perHz, int reachHz) {
    static final int HERTZ = Snippet.RATE_HZ / 2;
    static final double[] PER_TSTAR =
            IntStream.range(0, HERTZ).mapToDouble(hz -> -Math.PI * hz).toArray();

    private static final int LEAD = 15;
    private static final int START = Snippet.PICK - LEAD;
    private static final int SECOND = Snippet.RATE_HZ;
    private static final int LONG_SECONDS = 8;

    /** However long the window, an earthquake has most of its energy in about this many samples. */
    private static final int BUSY = 7 * SECOND / 2;

    private static final int LOWEST_HZ = 2;
    private static final double LEAST_SNR_SQUARED = 3;

    /** Leakage leaves no log amplitude surer than 3%, and one that is wholly incoherent has the second variance. */
    private static final double LEAST_VARIANCE = 0.001;

    private static final double MOST_VARIANCE = 0.6;

    /**
     * A waveform's log amplitudes by whole hertz, weighted by its coherence with a stack.
     *
     * @param lost the share of its power that is neither coherent nor noise
     */
    record Levels(LogSpectrum spectrum, double lost) {}

    /** That of the direct wave ends before S, or after a second. Returns null if S leaves no room. */
    static @Nullable RepeatWindow direct(double sDelayS) {
        int count = Math.min(SECOND, LEAD + (int) (sDelayS * SECOND));
        return count < SECOND / 2 ? null : new RepeatWindow(count, 1, 3);
    }

    /** Returns eight seconds, or what a shorter stack has; null under three. */
    static @Nullable RepeatWindow whole(int stackLength) {
        int count = Math.min(LONG_SECONDS * SECOND, stackLength - START - SECOND);
        return count < 3 * SECOND ? null : new RepeatWindow(count, LONG_SECONDS, 1);
    }

    /** Returns null if the waveform ends within the window. */
    @Nullable
    Levels levels(double[] waveform, double[] stack, int topHz) {
        if (waveform.length < START + count) {
            return null;
        }
        double[] s = transform(stack, START, count, perHz);
        double[] r = transform(waveform, START, count, perHz);
        double[] quiet = transform(waveform, 0, START, 1);
        double[] stackPower = byHertz(s, s, false);
        double[] power = byHertz(r, r, false);
        double[] inPhase = byHertz(r, s, false);
        double[] across = byHertz(r, s, true);
        double independent = 0.8 * Math.min(count, BUSY) / SECOND;
        double[] values = new double[HERTZ];
        double[] weights = new double[HERTZ];
        double lost = 0;
        for (int hz = LOWEST_HZ; hz <= topHz; hz++) {
            double noise = 0;
            for (int i = 2 * hz - 2; i < 2 * hz + 4; i++) {
                noise += quiet[i] * quiet[i] / 3 * perHz * energy(count) / energy(START);
            }
            double around = mean(power, hz);
            if (around > LEAST_SNR_SQUARED * noise && power[hz] > 0 && stackPower[hz] > 0) {
                double coherent = (Stats.square(mean(inPhase, hz)) + Stats.square(mean(across, hz)))
                        / (around * mean(stackPower, hz));
                double incoherent = Math.min(1, (1 - coherent) / (1 - 1 / (independent * (2 * reachHz + 1))));
                double notch = perHz == 1 ? mean(stackPower, hz) / stackPower[hz] : 1;
                values[hz] = Math.log(power[hz] * (1 - noise / around)) / 2;
                weights[hz] = independent
                        / (Math.min(MOST_VARIANCE, notch * (incoherent + noise / around) / 2) + LEAST_VARIANCE);
                lost += incoherent - noise / around;
            }
        }
        LogSpectrum spectrum = new LogSpectrum(values, weights);
        return spectrum.count() == 0 ? null : new Levels(spectrum, lost / spectrum.count());
    }

    private double mean(double[] values, int hz) {
        int low = Math.max(1, hz - reachHz);
        int high = Math.min(HERTZ - 1, hz + reachHz);
        double sum = 0;
        for (int i = low; i <= high; i++) {
            sum += values[i];
        }
        return sum / (high - low + 1);
    }

    /** Returns the real or the imaginary part of a times b's conjugate, summed over each hertz. */
    private double[] byHertz(double[] a, double[] b, boolean imaginary) {
        double[] sums = new double[HERTZ];
        for (int hz = 0, i = 2; hz < HERTZ; hz++) {
            for (int end = 2 * ((hz + 1) * perHz - perHz / 2); i < end; i += 2) {
                sums[hz] += imaginary ? a[i + 1] * b[i] - a[i] * b[i + 1] : a[i] * b[i] + a[i + 1] * b[i + 1];
            }
        }
        return sums;
    }

    /** Returns the samples that a taper is worth. */
    private static double energy(int count) {
        return count - 1.25 * Math.min(LEAD, count / 4);
    }

    private static double[] transform(double[] waveform, int from, int count, int perHz) {
        double[] values = new double[perHz * SECOND];
        System.arraycopy(waveform, from, values, 0, count);
        Fourier.taper(values, count, Math.min(LEAD, count / 4) / (double) count);
        Fourier.forward(values);
        return values;
    }
}
