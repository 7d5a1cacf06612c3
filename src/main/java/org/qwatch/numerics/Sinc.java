package org.qwatch.numerics;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Reads a record between its samples, through a sinc kernel under a Hann window. Beyond its ends the record is zero. */
public final class Sinc {
    private static final int PHASES = 256;
    private static final int LOBES = 6;
    private static final Map<Double, Sinc> KERNELS = new ConcurrentHashMap<>();

    private final int half;
    private final double[][] taps;

    private Sinc(double step) {
        half = (int) Math.ceil(LOBES * step);
        taps = new double[PHASES + 1][2 * half];
        for (int phase = 0; phase <= PHASES; phase++) {
            for (int tap = 0; tap < 2 * half; tap++) {
                double x = (tap - half + 1 - phase / (double) PHASES) / step;
                double window = Math.abs(x) < LOBES ? (1 + Math.cos(Math.PI * x / LOBES)) / 2 : 0;
                taps[phase][tap] = window * (x == 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x)) / step;
            }
        }
    }

    /** Returns the kernel for reading every {@code step} samples. Above 1, it keeps out what would alias. */
    public static Sinc forStep(double step) {
        Double rounded = Math.max(1, Math.rint(16 * step) / 16);
        Sinc known = KERNELS.get(rounded);
        return known != null ? known : KERNELS.computeIfAbsent(rounded, Sinc::new);
    }

    /** Returns {@code count} values, from a position on and {@code step} samples apart. */
    public double[] read(double[] samples, double from, double step, int count) {
        double[] values = new double[count];
        for (int i = 0; i < count; i++) {
            double position = from + i * step;
            int whole = (int) Math.floor(position);
            double[] kernel = taps[(int) ((position - whole) * PHASES + 0.5)];
            values[i] = convolve(kernel, samples, whole - half + 1);
        }
        return values;
    }

    /** A kernel is too short for the JIT to unroll it with any gain, so four taps are taken at a time here. */
    private static double convolve(double[] kernel, double[] samples, int first) {
        int end = Math.min(kernel.length, samples.length - first);
        int tap = Math.max(0, -first);
        double sum = 0;
        for (; tap + 4 <= end; tap += 4) {
            int at = first + tap;
            sum += (kernel[tap] * samples[at] + kernel[tap + 1] * samples[at + 1])
                    + (kernel[tap + 2] * samples[at + 2] + kernel[tap + 3] * samples[at + 3]);
        }
        for (; tap < end; tap++) {
            sum += kernel[tap] * samples[first + tap];
        }
        return sum;
    }
}
