package org.qwatch.numerics;

import java.util.Arrays;

/**
 * Discrete prolate spheroidal sequences: the tapers that leak least outside a band. They are the eigenvectors of a
 * tridiagonal matrix (Slepian 1978), whose largest eigenvalues are found by bisection and whose vectors follow by inverse
 * iteration; a full decomposition would cost the cube of the length.
 */
final class Slepian {
    private Slepian() {}

    /** Returns the first tapers of a length and time-bandwidth product, each with unit energy. */
    static double[][] tapers(int length, double timeBandwidth, int count) {
        double[] diagonal = new double[length];
        double[] beside = new double[length];
        for (int i = 0; i < length; i++) {
            diagonal[i] = Stats.square((length - 1 - 2 * i) / 2.0) * Math.cos(2 * Math.PI * timeBandwidth / length);
            beside[i] = i * (length - i) / 2.0;
        }
        double[][] tapers = new double[count][];
        for (int k = 0; k < count; k++) {
            double low = -(double) length * length;
            double high = -low;
            for (int step = 0; step < 64; step++) {
                double middle = (low + high) / 2;
                if (Arrays.stream(pivots(diagonal, beside, middle))
                                .filter(pivot -> pivot > 0)
                                .count()
                        > k) {
                    low = middle;
                } else {
                    high = middle;
                }
            }
            tapers[k] = vector(beside, pivots(diagonal, beside, high + 1e-7));
        }
        return tapers;
    }

    /** Returns D of the shifted matrix's L D L', which has as many positive entries as eigenvalues lie above the shift. */
    private static double[] pivots(double[] diagonal, double[] beside, double shift) {
        double[] pivots = new double[diagonal.length];
        for (int i = 0; i < pivots.length; i++) {
            double pivot = diagonal[i] - shift - (i == 0 ? 0 : beside[i] * beside[i] / pivots[i - 1]);
            pivots[i] = pivot == 0 ? 1e-300 : pivot;
        }
        return pivots;
    }

    private static double[] vector(double[] beside, double[] pivots) {
        int length = pivots.length;
        double[] vector = new double[length];
        Arrays.setAll(vector, i -> length - i);
        for (int pass = 0; pass < 3; pass++) {
            for (int i = 1; i < length; i++) {
                vector[i] -= beside[i] / pivots[i - 1] * vector[i - 1];
            }
            for (int i = length - 1; i >= 0; i--) {
                vector[i] = (vector[i] - (i + 1 < length ? beside[i + 1] * vector[i + 1] : 0)) / pivots[i];
            }
            double norm = Math.sqrt(Stats.power(vector, 0, length) * length);
            Arrays.setAll(vector, i -> vector[i] / norm);
        }
        return vector;
    }
}
