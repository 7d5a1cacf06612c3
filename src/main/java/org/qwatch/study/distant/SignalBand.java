package org.qwatch.study.distant;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;
import org.qwatch.numerics.Band;
import org.qwatch.numerics.Stats;

/**
 * Where an event's wave is, over all its stations.
 *
 * @param onset the sample near which the energy rises; a wrong origin time or depth moves it at all stations alike
 * @param band in cycles per sample, in which the typical station stands above its noise
 */
record SignalBand(int onset, Band band) {
    private static final int UNIT = ArrayTrace.UNIT;
    private static final int SEARCH = 6 * UNIT;
    private static final int WINDOW = 5 * UNIT;
    private static final int BINS = 1024;

    /** In amplitude. The second serves where the first leaves less than an octave. */
    private static final double[] LEAST_SNR = {3, 1.8};

    /** Far below the spectrum's peak, a window holds only what leaks from there. */
    private static final double LEAST_SHARE_OF_PEAK = 1e-4;

    /**
     * A high-pass draws what came before into the first swing. So where the unfiltered wave stands this far above its
     * noise, the corner is put at a small share of the lowest frequency that a window can judge.
     */
    private static final double OPEN_SNR = 5;

    private static final double OPEN_SHARE = 0.05;

    /** Returns null if no octave stands above the noise. */
    static @Nullable SignalBand of(List<ArrayTrace> traces) {
        List<ArrayTrace> passed = traces.stream()
                .map(trace -> trace.filtered(Band.above(0.25 / UNIT)))
                .toList();
        int onset = onset(passed);
        List<double[]> signals = new ArrayList<>();
        List<double[]> ratios = new ArrayList<>();
        for (ArrayTrace trace : passed) {
            double[] signal = trace.spectrum(onset - UNIT, WINDOW, BINS);
            double[] noise = trace.noiseSpectrum(onset - UNIT, WINDOW, BINS);
            double total = StatUtils.sum(signal);
            signals.add(DoubleStream.of(signal).map(power -> power / total).toArray());
            ratios.add(IntStream.range(0, signal.length)
                    .mapToDouble(bin -> around(signal, bin) / around(noise, bin))
                    .toArray());
        }
        double[] signal = medians(signals);
        double[] ratio = medians(ratios);
        double floor = LEAST_SHARE_OF_PEAK * StatUtils.max(signal);
        int lowest = BINS / (2 * WINDOW);
        int highest = (int) (BINS * Math.min(0.2, 0.7 * Stats.median(traces, ArrayTrace::nyquist)));
        for (double snr : LEAST_SNR) {
            int low = 1;
            int high = 1;
            for (int bin = lowest, start = lowest; bin <= highest; bin++) {
                if (!(ratio[bin] > snr * snr && signal[bin] > floor)) {
                    start = bin + 1;
                } else if (bin - start > high - low && bin >= 2 * start) {
                    low = start;
                    high = bin;
                }
            }
            if (high > low) {
                boolean open = low == lowest
                        && Stats.median(
                                        traces,
                                        trace -> trace.power(onset, onset + 2 * UNIT) / trace.power(0, onset - UNIT))
                                > Stats.square(OPEN_SNR);
                return new SignalBand(onset, new Band((open ? OPEN_SHARE : 1) * low / BINS, high / (double) BINS));
            }
        }
        return null;
    }

    /** Returns where the typical station's power most exceeds what came before. */
    private static int onset(List<ArrayTrace> traces) {
        int first = Math.max(ArrayTrace.CENTRE - SEARCH, (int) Stats.median(traces, ArrayTrace::from) + 2 * UNIT);
        int last = Math.min(ArrayTrace.CENTRE + SEARCH, (int) Stats.median(traces, ArrayTrace::to) - 2 * UNIT);
        int best = ArrayTrace.CENTRE;
        double most = 0;
        for (int at = first; at <= last; at += UNIT / 4) {
            int here = at;
            double rise = Stats.median(traces, trace -> {
                double after = trace.power(here, here + 2 * UNIT);
                // The floor keeps a record that was tapered to nothing from seeming to rise at its start.
                return after / (trace.power(here - 8 * UNIT, here) + 0.02 * trace.power(first, last + 2 * UNIT));
            });
            if (rise > most) {
                most = rise;
                best = at;
            }
        }
        return best;
    }

    /** Sums over the bins that one window cannot tell apart. */
    private static double around(double[] power, int bin) {
        int reach = Math.max(BINS / (2 * WINDOW), bin / 5);
        return Arrays.stream(power, Math.max(0, bin - reach), Math.min(power.length, bin + reach + 1))
                .sum();
    }

    private static double[] medians(List<double[]> rows) {
        return IntStream.range(0, BINS / 2)
                .mapToDouble(bin -> Stats.median(rows, row -> row[bin]))
                .toArray();
    }
}
