package org.qwatch.study.noise;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;
import org.qwatch.numerics.Fourier;
import org.qwatch.numerics.Stats;

/** One window of one station's noise, and the way to a spectrum in which no earthquake and no frequency dominates. */
final class NoiseWindow {
    private static final double LEAST_FILLED = 0.9;
    private static final double TAPER = 0.03;

    /** Whitening divides by the mean amplitude over this many bins on each side. */
    private static final int SMOOTHING_BINS = 10;

    private final long startUs;
    private final double rateHz;
    private final float[] samples;

    /** How much later than its slot each sample was taken. */
    private final double lateS;

    NoiseWindow(long startUs, int seconds, Trace first) {
        this.startUs = startUs;
        rateHz = first.rateHz();
        samples = new float[(int) Math.round(seconds * rateHz)];
        Arrays.fill(samples, Float.NaN);
        double slot = Time.seconds(first.startUs() - startUs) * rateHz;
        lateS = (slot - Math.rint(slot)) / rateHz;
    }

    void add(Trace trace) {
        if (Math.abs(trace.rateHz() / rateHz - 1) < 1e-3) {
            long first = Math.round((Time.seconds(trace.startUs() - startUs) - lateS) * rateHz);
            for (long i = Math.max(0, -first); i < trace.samples().length && first + i < samples.length; i++) {
                samples[(int) (first + i)] = (float) trace.samples()[(int) i];
            }
        }
    }

    /**
     * Filters, resamples to {@code length} samples on the window's own clock, keeps only their signs, and whitens.
     *
     * @param band the gain at each frequency
     * @param phase of the instrument at each frequency, which is taken out
     * @return null if the window is too empty, or flat
     */
    double @Nullable [] spectrum(int length, DoubleUnaryOperator band, DoubleUnaryOperator phase) {
        SimpleRegression trend = new SimpleRegression();
        IntStream.range(0, samples.length)
                .filter(i -> Float.isFinite(samples[i]))
                .forEach(i -> trend.addData(i, samples[i]));
        if (trend.getN() < LEAST_FILLED * samples.length || !(trend.getTotalSumSquares() > 0)) {
            return null;
        }
        double intercept = trend.getIntercept();
        double slope = trend.getSlope();
        double[] raw = new double[samples.length];
        Arrays.setAll(
                raw,
                i -> Float.isFinite(samples[i])
                        ? (samples[i] - intercept - slope * i) * Fourier.tukey(i, raw.length, TAPER)
                        : 0);
        Fourier.forward(raw);
        double binHz = rateHz / raw.length;
        double[] work = new double[length];
        for (int bin = 1; bin < Math.min(length, raw.length - 1) / 2; bin++) {
            double hz = bin * binHz;
            if (band.applyAsDouble(hz) > 0) {
                double turn = -2 * Math.PI * hz * lateS - phase.applyAsDouble(hz);
                work[2 * bin] = raw[2 * bin] * Math.cos(turn) - raw[2 * bin + 1] * Math.sin(turn);
                work[2 * bin + 1] = raw[2 * bin] * Math.sin(turn) + raw[2 * bin + 1] * Math.cos(turn);
            }
        }
        // Whitened first as well, or the microseism's peak alone would decide every sign.
        whiten(work, band, binHz);
        Fourier.inverse(work);
        Arrays.setAll(
                work,
                i -> Float.isFinite(samples[(int) ((long) i * samples.length / length)])
                        ? Math.signum(work[i]) * Fourier.tukey(i, length, TAPER)
                        : 0);
        Fourier.forward(work);
        whiten(work, band, binHz);
        return work;
    }

    private static void whiten(double[] spectrum, DoubleUnaryOperator band, double binHz) {
        double[] amplitudes = new double[spectrum.length / 2];
        Arrays.setAll(amplitudes, bin -> bin == 0 ? 0 : Math.hypot(spectrum[2 * bin], spectrum[2 * bin + 1]));
        for (int bin = 0; bin < amplitudes.length; bin++) {
            double level = Math.sqrt(Stats.power(amplitudes, bin - SMOOTHING_BINS, bin + SMOOTHING_BINS + 1));
            double gain = level > 0 ? band.applyAsDouble(bin * binHz) / level : 0;
            spectrum[2 * bin] *= gain;
            spectrum[2 * bin + 1] *= gain;
        }
    }
}
