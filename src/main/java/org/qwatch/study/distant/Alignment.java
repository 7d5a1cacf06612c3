package org.qwatch.study.distant;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.qwatch.numerics.Rows;
import org.qwatch.numerics.Sinc;
import org.qwatch.numerics.Stats;

/** Lines an event's traces up by cross-correlation, first with the most typical of the clearest and then with their stack. */
final class Alignment {
    private static final int UNIT = ArrayTrace.UNIT;
    private static final int MOST_LAG = 3 * UNIT;
    private static final int CANDIDATES = 5;
    private static final int STACKS = 3;

    /** Below this a trace is another signal, and joins no stack. */
    static final double LEAST_CORRELATION = 0.6;

    /** Upside down and half a cycle late, a narrow band fits almost as well. So a reversal must fit this much better. */
    private static final double REVERSAL_MARGIN = 0.12;

    /**
     * A trace and its place.
     *
     * @param lag how many samples later than the stack it comes
     * @param gain its size against a stack of unit power, negative if it is upside down
     */
    record Aligned(ArrayTrace trace, double lag, double correlation, double gain) {
        /** Returns the trace moved onto the stack, at the stack's size and sign. */
        double[] moved() {
            double[] moved = Sinc.forStep(1).read(trace.samples(), lag, 1, ArrayTrace.LENGTH);
            Arrays.setAll(moved, i -> moved[i] / gain);
            return moved;
        }
    }

    private final int from;
    private final int to;

    Alignment(int onset) {
        from = onset - UNIT;
        to = onset + 3 * UNIT;
    }

    List<Aligned> of(List<ArrayTrace> traces) {
        List<Aligned> aligned = traces.stream()
                .sorted(Comparator.comparingDouble(trace -> -trace.power(from, to) / trace.power(0, from)))
                .limit(Math.min(CANDIDATES, (traces.size() + 1) / 2))
                .map(candidate -> against(traces, candidate.samples()))
                .max(Comparator.comparingDouble(each -> Stats.median(each, Aligned::correlation)))
                .orElseThrow();
        for (int pass = 0; pass < STACKS; pass++) {
            // The typical station sets the stack's time and sign.
            double lag = Stats.median(aligned, Aligned::lag);
            double sign = Stats.median(aligned, Aligned::gain) < 0 ? -1 : 1;
            aligned = against(
                    traces,
                    stack(aligned.stream()
                            .map(each ->
                                    new Aligned(each.trace(), each.lag() - lag, each.correlation(), sign * each.gain()))
                            .toList()));
        }
        return aligned;
    }

    /** Returns the mean of the traces that are alike. */
    static double[] stack(List<Aligned> traces) {
        List<Aligned> alike = traces.stream()
                .filter(each -> each.correlation() >= LEAST_CORRELATION)
                .toList();
        double[] stack = new double[ArrayTrace.LENGTH];
        alike.forEach(each -> Rows.add(stack, stack.length, each.moved(), 1.0 / alike.size()));
        return stack;
    }

    private List<Aligned> against(List<ArrayTrace> traces, double[] reference) {
        double[] window = Arrays.copyOfRange(reference, from, to);
        return traces.stream().map(trace -> against(trace, window)).toList();
    }

    private Aligned against(ArrayTrace trace, double[] window) {
        double[] correlations = new double[2 * MOST_LAG + 1];
        double energy = Rows.dot(window, window);
        // A quiet stretch can have any shape, so a window counts as at least half as loud as the loudest.
        double least = IntStream.rangeClosed(-MOST_LAG, MOST_LAG)
                        .mapToDouble(lag -> Stats.power(trace.samples(), from + lag, to + lag))
                        .max()
                        .orElseThrow()
                * window.length
                / 4;
        int highest = 1;
        int lowest = 1;
        for (int k = 0; k < correlations.length; k++) {
            double[] part = Arrays.copyOfRange(trace.samples(), from + k - MOST_LAG, to + k - MOST_LAG);
            correlations[k] = Rows.dot(part, window) / Math.sqrt(energy * Math.max(least, Rows.dot(part, part)));
            highest = correlations[k] > correlations[highest] ? k : highest;
            lowest = correlations[k] < correlations[lowest] ? k : lowest;
        }
        boolean reversed = -correlations[lowest] > correlations[highest] + REVERSAL_MARGIN;
        int best = reversed ? lowest : highest;
        if (best == 0 || best == correlations.length - 1 || !(Math.abs(correlations[best]) > 0)) {
            return new Aligned(trace, 0, 0, 1);
        }
        double before = correlations[best - 1];
        double after = correlations[best + 1];
        int lag = best - MOST_LAG;
        return new Aligned(
                trace,
                lag + Stats.clamp((before - after) / (2 * (before - 2 * correlations[best] + after)), -0.5, 0.5),
                Math.abs(correlations[best]),
                (reversed ? -1 : 1) * Math.sqrt(Stats.power(trace.samples(), from + lag, to + lag)));
    }
}
