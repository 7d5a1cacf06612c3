package org.qwatch.stage.change;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.qwatch.numerics.Rows;

/**
 * A Kalman filter for constants, run on many series of data at once. With design H, covariance P and noise R,
 *
 * <pre>
 * S = H P Hᵀ + R = L Lᵀ,   W = L⁻¹ H P,   g = L⁻¹ (d − H μ),   P ← P − Wᵀ W,   μ ← μ + Wᵀ g
 * </pre>
 *
 * for each series d and its estimate μ. Run on the signature of a change, it tells how much of that change is left in
 * the innovations (Willsky and Jones 1976).
 */
final class KalmanFilter {
    /** One row of H, by its entries that are not zero. */
    record Row(int[] terms, double[] weights) {}

    private final int capacity;
    private final List<double[]> covariance = new ArrayList<>();
    private final List<double[]> estimates = new ArrayList<>();
    private int series;

    /** Takes P as a lower triangle, and one row of estimates for each term. */
    KalmanFilter(int capacity, int series, List<double[]> triangle, List<double[]> saved) {
        this.capacity = capacity;
        this.series = series;
        for (int i = 0; i < triangle.size(); i++) {
            covariance.add(Arrays.copyOf(triangle.get(i), capacity));
            estimates.add(saved.get(i).clone());
            for (int j = 0; j < i; j++) {
                covariance.get(j)[i] = triangle.get(i)[j];
            }
        }
    }

    List<double[]> triangle() {
        List<double[]> triangle = new ArrayList<>();
        covariance.forEach(row -> triangle.add(Arrays.copyOf(row, triangle.size() + 1)));
        return triangle;
    }

    /** Returns the rows themselves, one for each term, for the caller to edit. */
    List<double[]> estimates() {
        return estimates;
    }

    void widen(int newSeries) {
        series = newSeries;
        estimates.replaceAll(row -> Arrays.copyOf(row, newSeries));
    }

    /**
     * Makes a term {@code share} times another, plus a part of its own. A term that had its number is forgotten, which is
     * exact for all the others.
     *
     * @param like the other term; ignored where the share is 0
     */
    void set(int term, int like, double share, double variance) {
        if (term == covariance.size()) {
            covariance.add(new double[capacity]);
            estimates.add(new double[series]);
        }
        int from = share == 0 ? term : like;
        double own = share * share * covariance.get(from)[from] + variance;
        for (int j = 0; j < covariance.size(); j++) {
            double value = j == term ? own : share * covariance.get(from)[j];
            covariance.get(term)[j] = value;
            covariance.get(j)[term] = value;
        }
        Arrays.setAll(estimates.get(term), i -> share * estimates.get(from)[i]);
    }

    /** Returns H P. */
    double[][] spread(List<Row> rows) {
        double[][] spread = new double[rows.size()][covariance.size()];
        for (int i = 0; i < spread.length; i++) {
            add(spread[i], covariance, rows.get(i), 1);
        }
        return spread;
    }

    /** Turns each path's data, one value for each series, into d − H μ. */
    void subtractPredictions(List<Row> rows, double[][] data) {
        for (int i = 0; i < data.length; i++) {
            add(data[i], estimates, rows.get(i), -1);
        }
    }

    /** Takes H P and d − H μ, whitens both in place, and learns from them. */
    void update(double[][] root, double[][] spread, double[][] innovations) {
        Rows.solve(root, spread);
        Rows.solve(root, innovations);
        double[] gains = new double[spread.length];
        for (int term = 0; term < covariance.size(); term++) {
            Rows.column(spread, term, 1, gains);
            Rows.add(estimates.get(term), series, innovations, gains, gains.length);
            Rows.column(spread, term, -1, gains);
            Rows.add(covariance.get(term), covariance.size(), spread, gains, gains.length);
        }
    }

    private static void add(double[] into, List<double[]> matrix, Row row, double sign) {
        double[][] picked = new double[row.terms().length][];
        double[] factors = new double[picked.length];
        for (int k = 0; k < picked.length; k++) {
            picked[k] = matrix.get(row.terms()[k]);
            factors[k] = sign * row.weights()[k];
        }
        Rows.add(into, into.length, picked, factors, picked.length);
    }
}
