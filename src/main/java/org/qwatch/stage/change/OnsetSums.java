package org.qwatch.stage.change;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.qwatch.numerics.Rows;
import org.qwatch.stage.change.ChangeState.Sums;

/** The products of the whitened {@link Columns} since one onset, and what is needed to doubt them. */
final class OnsetSums {
    /** An event supports a change if it alone shows it by this many errors. */
    private static final double SUPPORTS = 1;

    /** The scatter leans on the baseline's as on this many paths, and one path counts for at most the second. */
    private static final double PRIOR_PATHS = 20;

    private static final double WILDEST_SQUARE = 6;

    /** Events count as alike when they scatter by less than this share of the baseline's variance. */
    private static final double ALIKE = 0.75;

    private final List<double[]> products;
    private int events;
    private int[] supporters;
    private double[] strongest;
    private double differences;
    private double scatter;
    private double precision;

    OnsetSums(Sums state) {
        events = state.events();
        products =
                new ArrayList<>(state.products().stream().map(double[]::clone).toList());
        supporters = state.supporters().clone();
        strongest = state.strongest().clone();
        differences = state.differences();
        scatter = state.scatter();
        precision = state.precision();
    }

    static OnsetSums empty(int columns) {
        OnsetSums sums = new OnsetSums(new Sums(0, List.of(), new int[2 * columns], new double[2 * columns], 0, 0, 0));
        for (int column = 0; column < columns; column++) {
            sums.products.add(new double[column + 1]);
        }
        return sums;
    }

    Sums state() {
        return new Sums(
                events,
                products.stream().map(double[]::clone).toList(),
                supporters.clone(),
                strongest.clone(),
                differences,
                scatter,
                precision);
    }

    int columns() {
        return products.size();
    }

    int events() {
        return events;
    }

    double product(int a, int b) {
        return a >= b ? products.get(a)[b] : products.get(b)[a];
    }

    /** Returns a column's products with all. */
    double[] products(int column) {
        double[] row = Arrays.copyOf(products.get(column), columns());
        for (int i = column + 1; i < row.length; i++) {
            row[i] = products.get(i)[column];
        }
        return row;
    }

    /** Empties a column, which may be one past the last. */
    void clear(int column) {
        if (column == columns()) {
            products.add(new double[column + 1]);
            supporters = Arrays.copyOf(supporters, 2 * columns());
            strongest = Arrays.copyOf(strongest, 2 * columns());
        }
        Arrays.fill(products.get(column), 0);
        products.subList(column, columns()).forEach(row -> row[column] = 0);
        Arrays.fill(supporters, 2 * column, 2 * column + 2, 0);
        Arrays.fill(strongest, 2 * column, 2 * column + 2, 0);
    }

    /** Takes one event, as a row for each path. */
    void add(double[][] whitened) {
        events++;
        double[] data = new double[whitened.length];
        double[] values = new double[whitened.length];
        Rows.column(whitened, Columns.DATA, 1, data);
        for (int column = 0; column < columns(); column++) {
            Rows.column(whitened, column, 1, values);
            double norm = Rows.dot(values, values);
            if (norm > 0) {
                Rows.add(products.get(column), column + 1, whitened, values, values.length);
                double pull = Rows.dot(values, data);
                int side = side(column, pull);
                supporters[side] += pull * pull > SUPPORTS * SUPPORTS * norm ? 1 : 0;
                strongest[side] = Math.max(strongest[side], Math.abs(pull));
            }
        }
    }

    /** Takes the difference between a station's last two innovations, which neither a step nor a ramp inflates. */
    void addScatter(double difference, double noiseVariance) {
        differences++;
        scatter += Math.min(WILDEST_SQUARE, difference * difference / 2);
        precision += 1 / noiseVariance;
    }

    int supporters(int column, double sign) {
        return supporters[side(column, sign)];
    }

    double strongest(int column, double sign) {
        return strongest[side(column, sign)];
    }

    /** Returns the factor by which variances must grow because the paths scatter more than the baseline's did. */
    double inflation() {
        return Math.max(1, ratio());
    }

    /** Returns the variance that like events, as in a swarm, lack in their scatter. They all share it, at each station. */
    double sharedVariance() {
        return differences == 0 ? 0 : Math.max(0, 1 - ratio() / ALIKE) * differences / precision;
    }

    /** Returns the mean inverse variance of a path's noise. */
    double precision() {
        return differences == 0 ? 0 : precision / differences;
    }

    private double ratio() {
        return (scatter + PRIOR_PATHS) / (differences + PRIOR_PATHS);
    }

    private static int side(int column, double sign) {
        return 2 * column + (sign > 0 ? 0 : 1);
    }
}
