package org.qwatch.study.velocity;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.qwatch.model.earth.Grid;

/** Sums how a travel time depends on each value of a {@link Perturbation}. One thread fills it, row after row. */
final class SensitivityKernel implements Perturbation.Shares {
    /** Entries below this share of a row's largest cost time and change nothing. */
    private static final double NEGLIGIBLE = 0.002;

    private static final double[] NO_LENGTHS = {};

    private final double[] seconds;
    private final BitSet touched = new BitSet();

    SensitivityKernel(Perturbation perturbation) {
        seconds = new double[perturbation.values().length];
    }

    @Override
    public void add(int node, double share) {
        seconds[node] += share;
        touched.set(node);
    }

    /** Returns the row, and starts the next. */
    Grid.Crossing take() {
        int[] all = touched.stream().toArray();
        double least = NEGLIGIBLE
                * IntStream.of(all)
                        .mapToDouble(node -> Math.abs(seconds[node]))
                        .max()
                        .orElse(0);
        int[] nodes = IntStream.of(all)
                .filter(node -> Math.abs(seconds[node]) > least)
                .toArray();
        double[] row = IntStream.of(nodes).mapToDouble(node -> seconds[node]).toArray();
        for (int node : all) {
            seconds[node] = 0;
        }
        touched.clear();
        return new Grid.Crossing(nodes, row, NO_LENGTHS);
    }
}
