package org.qwatch.stage.measure;

import java.util.Arrays;

/** Estimates of t* that are known only up to a constant, NaN where there is none. */
final class Relative {
    private Relative() {}

    static double[] unknown(int count) {
        double[] none = new double[count];
        Arrays.fill(none, Double.NaN);
        return none;
    }

    /** Shifts estimates so that their mean equals a reference's, over the paths that both have. */
    static double[] levelled(double[] estimates, double[] reference) {
        double sum = 0;
        int count = 0;
        for (int i = 0; i < estimates.length; i++) {
            if (!Double.isNaN(reference[i] - estimates[i])) {
                sum += reference[i] - estimates[i];
                count++;
            }
        }
        double shift = count < 2 ? Double.NaN : sum / count;
        return Arrays.stream(estimates).map(estimate -> estimate + shift).toArray();
    }
}
