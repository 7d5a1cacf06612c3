package org.qwatch.study.waves;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.qwatch.numerics.Stats;

/**
 * A grid point's part in a source or a receiver that lies between the points.
 *
 * @param weight the weights of one place sum to 1
 */
record NodeWeight(int row, int column, float weight) {
    private static final int SIDE = 4;

    /** Of the Gaussian that weights the fit near the surface, in cells. */
    private static final double REACH = 0.5;

    /**
     * Returns the taps of cubic interpolation or, where some of its points are in the air, of a plane fitted to the others.
     *
     * @param row fractional, counted in the field's own points, as is the column
     * @param ground a density or modulus at those points, which is 0 in the air
     */
    static List<NodeWeight> around(double row, double column, float[][] ground) {
        List<NodeWeight> taps = new ArrayList<>();
        int top = (int) Math.floor(row) - 1;
        int left = (int) Math.floor(column) - 1;
        for (int j = 0; j < SIDE; j++) {
            for (int i = 0; i < SIDE; i++) {
                if (ground[top + j][left + i] > 0) {
                    taps.add(new NodeWeight(
                            top + j, left + i, (float) (lagrange(j, row - top) * lagrange(i, column - left))));
                }
            }
        }
        return taps.size() == SIDE * SIDE || taps.isEmpty() ? taps : plane(taps, row, column, ground);
    }

    private static double lagrange(int point, double at) {
        double weight = 1;
        for (int other = 0; other < SIDE; other++) {
            weight *= other == point ? 1 : (at - other) / (point - other);
        }
        return weight;
    }

    private static List<NodeWeight> plane(List<NodeWeight> points, double row, double column, float[][] ground) {
        Function<NodeWeight, RealVector> basis =
                tap -> new ArrayRealVector(new double[] {1, tap.row - row, tap.column - column});
        ToDoubleFunction<NodeWeight> trust = tap -> ground[tap.row][tap.column]
                * Math.exp(-(Stats.square(tap.row - row) + Stats.square(tap.column - column)) / (2 * REACH * REACH));
        RealMatrix normal = new Array2DRowRealMatrix(3, 3);
        for (NodeWeight tap : points) {
            normal = normal.add(
                    basis.apply(tap).outerProduct(basis.apply(tap)).scalarMultiply(trust.applyAsDouble(tap)));
        }
        // Points in one line fix no plane, so its slopes are damped a little.
        normal.addToEntry(1, 1, 1e-4 * normal.getEntry(0, 0));
        normal.addToEntry(2, 2, 1e-4 * normal.getEntry(0, 0));
        RealVector value = new QRDecomposition(normal).getSolver().solve(new ArrayRealVector(new double[] {1, 0, 0}));
        return points.stream()
                .map(tap -> new NodeWeight(
                        tap.row, tap.column, (float) (trust.applyAsDouble(tap) * value.dotProduct(basis.apply(tap)))))
                .toList();
    }
}
