package org.qwatch.numerics;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;

/** Real Fourier transforms by JTransforms, with one plan kept for each length. */
public final class Fourier {
    private static final Map<Integer, DoubleFFT_1D> PLANS = new ConcurrentHashMap<>();
    private static final Map<Taper, double[]> TAPERS = new ConcurrentHashMap<>();

    private record Taper(int length, double share) {
        double[] values() {
            return IntStream.range(0, length)
                    .mapToDouble(i -> tukey(i, length, share))
                    .toArray();
        }
    }

    private Fourier() {}

    /**
     * Transforms in place. Afterwards bin k, for 0 &lt; k &lt; (length - 1) / 2, has its real part at 2k and its
     * imaginary part at 2k + 1; the mean's bin is at 0 and, for an even length, Nyquist's at 1.
     */
    public static void forward(double[] values) {
        plan(values.length).realForward(values);
    }

    /** Undoes {@link #forward}. */
    public static void inverse(double[] values) {
        plan(values.length).realInverse(values, true);
    }

    /** Returns one value of a taper whose ends, each a share of its length, are half cosines. A share of 0.5 is Hann's. */
    public static double tukey(int index, int length, double share) {
        double fromEnd = (Math.min(index, length - 1 - index) + 0.5) / (share * length);
        return fromEnd >= 1 ? 1 : (1 - Math.cos(Math.PI * fromEnd)) / 2;
    }

    /**
     * Returns the phase that makes a log amplitude spectrum causal with the least delay, by folding its cepstrum. Both
     * run over the bins from 0 to Nyquist.
     */
    public static double[] minimumPhase(double[] logAmplitude) {
        int half = logAmplitude.length - 1;
        double[] work = new double[2 * half];
        for (int bin = 0; bin < half; bin++) {
            work[2 * bin] = logAmplitude[bin];
        }
        work[1] = logAmplitude[half];
        inverse(work);
        for (int i = 1; i < half; i++) {
            work[i] *= 2;
            work[half + i] = 0;
        }
        forward(work);
        double[] phase = new double[half + 1];
        for (int bin = 1; bin < half; bin++) {
            phase[bin] = work[2 * bin + 1];
        }
        return phase;
    }

    /** Multiplies the first {@code length} values by a {@link #tukey} taper. */
    public static void taper(double[] values, int length, double share) {
        Taper key = new Taper(length, share);
        double[] known = TAPERS.get(key);
        double[] taper = known != null ? known : TAPERS.computeIfAbsent(key, Taper::values);
        for (int i = 0; i < length; i++) {
            values[i] *= taper[i];
        }
    }

    /** Returns the power per bin under a {@link #tukey} taper, in no particular unit. The argument is overwritten. */
    public static double[] power(double[] values, double taperShare) {
        taper(values, values.length, taperShare);
        forward(values);
        double[] power = new double[(values.length - 1) / 2];
        for (int bin = 1; bin < power.length; bin++) {
            power[bin] = values[2 * bin] * values[2 * bin] + values[2 * bin + 1] * values[2 * bin + 1];
        }
        return power;
    }

    private static DoubleFFT_1D plan(int length) {
        // Unlike get, computeIfAbsent may lock though the key is there.
        DoubleFFT_1D plan = PLANS.get(length);
        return plan != null ? plan : PLANS.computeIfAbsent(length, key -> new DoubleFFT_1D(key));
    }
}
