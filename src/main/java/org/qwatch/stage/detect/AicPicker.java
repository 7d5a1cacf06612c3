package org.qwatch.stage.detect;

import org.jspecify.annotations.Nullable;

/**
 * Where a record turns from one variance to a larger one, by Akaike's criterion (Maeda 1985).
 *
 * @param index the first sample after the change
 * @param spread the standard deviation in samples of the likelihood around it
 */
record AicPicker(int index, double spread) {
    /** Neighbouring samples of a filtered record are not independent; about one in this many counts. */
    private static final double DEPENDENCE = 4;

    /**
     * Searches {@code earliest..latest} for the change, judging by the squared samples in {@code from..to}. Returns null
     * if no split has more energy after it than before.
     */
    static @Nullable AicPicker find(double[] squares, int from, int to, int earliest, int latest) {
        int first = Math.max(earliest, from + 3);
        int last = Math.min(latest, to - 2);
        if (last < first) {
            return null;
        }
        double total = 0;
        double before = 0;
        for (int i = from; i < to; i++) {
            total += squares[i];
            before += i < first ? squares[i] : 0;
        }
        double[] criterion = new double[last - first + 1];
        int best = -1;
        for (int k = first; k <= last; k++) {
            double early = before / (k - from) + 1e-12 * total;
            double late = (total - before) / (to - k);
            before += squares[k];
            criterion[k - first] =
                    late > early ? (k - from) * Math.log(early) + (to - k) * Math.log(late) : Double.POSITIVE_INFINITY;
            if (late > early && (best < 0 || criterion[k - first] < criterion[best])) {
                best = k - first;
            }
        }
        return best < 0 ? null : new AicPicker(first + best, spread(criterion, best));
    }

    private static double spread(double[] criterion, int best) {
        double weights = 0;
        double moment = 0;
        for (int k = 0; k < criterion.length; k++) {
            double exponent = (criterion[best] - criterion[k]) / (2 * DEPENDENCE);
            if (exponent > -12) {
                double weight = Math.exp(exponent);
                weights += weight;
                moment += weight * (k - best) * (k - best);
            }
        }
        return Math.sqrt(moment / weights);
    }
}
