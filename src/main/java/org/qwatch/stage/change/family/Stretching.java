package org.qwatch.stage.change.family;

import java.util.Arrays;
import org.qwatch.model.measurement.Snippet;
import org.qwatch.model.status.Repeating.Change;
import org.qwatch.numerics.Sinc;
import org.qwatch.numerics.Stats;

/**
 * A repeat laid on its stack. A uniform change of velocity delays each wave in proportion to its travel time, so
 *
 * <pre>
 * repeat(t + τ + ε t) = a · stack(t),   dv/v = −ε
 * </pre>
 *
 * (Sens-Schönfelder and Wegler 2006). The shift τ is free, so neither an origin time nor a clock's offset matters. A coarse
 * search over ε is refined by Gauss–Newton steps on the coda, each part weighted by how well it can match.
 *
 * @param aligned the repeat on the stack's time base, as far as both reach
 */
record Stretching(double[] aligned, Change dvOverV) {
    private static final Sinc SINC = Sinc.forStep(1);
    private static final int BLOCK = 25;
    private static final int LEAST_CODA = 3 * Snippet.RATE_HZ;
    private static final double CODA_DELAY_S = 0.5;

    private static final double TRIAL_STRETCH = 0.003;
    private static final int TRIALS = 4;

    /** Even a perfect repeat leaves about this share of the coda's power unmatched. */
    private static final double UNMATCHED = 0.1;

    /** Samples for each independent one, in a band some 8 Hz wide. */
    private static final double OVERSAMPLING = 3;

    static Stretching of(double[] stack, double[] repeat, double lag, double sDelayS) {
        int count = Math.min(stack.length, (int) (repeat.length - Math.max(0, lag)) - 4);
        int from = Snippet.PICK + (int) ((sDelayS + CODA_DELAY_S) * Snippet.RATE_HZ);
        if (count - from < LEAST_CODA) {
            return new Stretching(SINC.read(repeat, lag, 1, count), Change.UNKNOWN);
        }
        double[] weights = weights(stack, repeat, from, count);
        double pivot = centroid(stack);
        double stretch = coarse(stack, repeat, weights, from, lag, pivot);
        double start = lag - stretch * pivot;
        double sigma = Double.NaN;
        double[] aligned = SINC.read(repeat, start, 1 + stretch, count);
        for (int pass = 0; pass < 2; pass++) {
            double cross = 0;
            double power = 0;
            for (int i = from; i < count; i++) {
                cross += weights[i] * aligned[i] * stack[i];
                power += weights[i] * stack[i] * stack[i];
            }
            double gain = cross / power;
            double[] sums = new double[6];
            for (int i = from; i < count - 3; i++) {
                double slope = gain * derivative(stack, i);
                double residual = gain * stack[i] - aligned[i];
                double weighted = weights[i] * slope;
                sums[0] += weighted * slope;
                sums[1] += weighted * slope * i;
                sums[2] += weighted * slope * i * i;
                sums[3] += weighted * residual;
                sums[4] += weighted * residual * i;
                sums[5] += weights[i] * residual * residual;
            }
            double leverage = sums[2] - sums[1] * sums[1] / sums[0];
            double more = (sums[4] - sums[1] * sums[3] / sums[0]) / leverage;
            if (!(gain > 0 && Math.abs(more) < TRIAL_STRETCH)) {
                return new Stretching(SINC.read(repeat, lag, 1, count), Change.UNKNOWN);
            }
            stretch += more;
            start += (sums[3] - more * sums[1]) / sums[0];
            sigma = Math.sqrt(OVERSAMPLING * sums[5] / (count - from) / leverage);
            aligned = SINC.read(repeat, start, 1 + stretch, count);
        }
        return new Stretching(aligned, new Change(-stretch, sigma));
    }

    private static double derivative(double[] values, int i) {
        return 0.85 * (values[i + 1] - values[i - 1])
                - 0.26 * (values[i + 2] - values[i - 2])
                + 0.06 * (values[i + 3] - values[i - 3]);
    }

    private static double[] weights(double[] stack, double[] repeat, int from, int count) {
        double noise = Stats.power(repeat, 0, Snippet.PICK - BLOCK / 2)
                * Stats.power(stack, 0, count)
                / Stats.power(repeat, 0, count);
        double[] weights = new double[count];
        for (int start = from; start < count; start += BLOCK) {
            double weight = 1
                    / (UNMATCHED * Stats.power(stack, start - BLOCK / 2, start + 3 * BLOCK / 2)
                            + noise
                            + Double.MIN_NORMAL);
            Arrays.fill(weights, start, Math.min(count, start + BLOCK), weight);
        }
        return weights;
    }

    /** The correlation's lag belongs to the middle of the energy that it was found on. */
    private static double centroid(double[] stack) {
        double sum = 0;
        double moment = 0;
        for (int i = 0; i < Math.min(stack.length, Snippet.LENGTH / 2 + Snippet.PICK / 2); i++) {
            sum += stack[i] * stack[i];
            moment += stack[i] * stack[i] * i;
        }
        return moment / sum;
    }

    private static double coarse(
            double[] stack, double[] repeat, double[] weights, int from, double lag, double pivot) {
        double best = 0;
        double most = 0;
        for (int trial = -TRIALS; trial <= TRIALS; trial++) {
            double sum = 0;
            for (int i = Math.max(Snippet.PICK, from); i < weights.length; i++) {
                double position = i + lag + trial * TRIAL_STRETCH * (i - pivot);
                int whole = Math.max(0, Math.min(repeat.length - 2, (int) position));
                sum += weights[i]
                        * stack[i]
                        * (repeat[whole] + (position - whole) * (repeat[whole + 1] - repeat[whole]));
            }
            best = sum > most ? trial * TRIAL_STRETCH : best;
            most = Math.max(most, sum);
        }
        return best;
    }
}
