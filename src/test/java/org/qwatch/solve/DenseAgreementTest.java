package org.qwatch.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qwatch.earth.Grid;

/** Checks the sparse solver against the same equations written out in full and solved by QR decomposition. */
class DenseAgreementTest {
    private static final int SIDE = 4;
    private static final int CELLS = 2 * SIDE * SIDE;
    private static final int RAYS = 60;
    private static final int TERMS = 3;
    private static final Grid GRID = new Grid(2, 1, List.of(0.0, 1.0), 2);
    private static final CellInversion.Prior PRIOR = new CellInversion.Prior(0.01, 0.03, 0.01);
    private static final Lsqr.Limits LIMITS = new Lsqr.Limits(1000, 1e-12, 1e12);

    private final List<CellInversion.Row> rows = new ArrayList<>();
    private final double[] residualsS = new double[RAYS];

    /** Rays that share a group have one more unknown, which is free. */
    private void draw(long seed, int groups) {
        SplittableRandom random = new SplittableRandom(seed);
        for (int ray = 0; ray < RAYS; ray++) {
            int[] cells = IntStream.concat(IntStream.of(ray % CELLS), random.ints(5, 0, CELLS))
                    .distinct()
                    .sorted()
                    .toArray();
            double[] seconds = random.doubles(cells.length, 0.05, 0.3).toArray();
            rows.add(new CellInversion.Row(
                    new Grid.Crossing(cells, seconds, seconds),
                    random.nextDouble(0.002, 0.008),
                    groups == 0 ? CellInversion.NO_GROUP : ray % groups,
                    List.of(new CellInversion.Term(ray % TERMS, random.nextDouble(0.5, 1)))));
            residualsS[ray] = 0.01 * random.nextGaussian();
        }
    }

    private RealMatrix dense(int groups) {
        RealMatrix matrix = new Array2DRowRealMatrix(RAYS + 2 * CELLS + TERMS, CELLS + TERMS + groups);
        for (int ray = 0; ray < RAYS; ray++) {
            CellInversion.Row row = rows.get(ray);
            for (int i = 0; i < row.crossing().cells().length; i++) {
                matrix.setEntry(ray, row.crossing().cells()[i], row.crossing().seconds()[i] / row.sigmaS());
            }
            matrix.setEntry(ray, CELLS + ray % TERMS, row.terms().get(0).share() / row.sigmaS());
            if (groups > 0) {
                matrix.setEntry(ray, CELLS + TERMS + row.group(), 1 / row.sigmaS());
            }
        }
        for (int cell = 0; cell < CELLS; cell++) {
            for (int other = 0; other < CELLS; other++) {
                if (GRID.layer(cell) == GRID.layer(other) && GRID.centre(cell).distanceKm(GRID.centre(other)) == 1) {
                    matrix.addToEntry(RAYS + cell, cell, 0.25 / PRIOR.roughness());
                    matrix.addToEntry(RAYS + cell, other, -0.25 / PRIOR.roughness());
                }
            }
        }
        for (int column = 0; column < CELLS + TERMS; column++) {
            matrix.setEntry(RAYS + CELLS + column, column, 1 / (column < CELLS ? PRIOR.size() : PRIOR.termS()));
        }
        return matrix;
    }

    private RealVector target() {
        RealVector target = new ArrayRealVector(RAYS + 2 * CELLS + TERMS);
        IntStream.range(0, RAYS)
                .forEach(ray ->
                        target.setEntry(ray, residualsS[ray] / rows.get(ray).sigmaS()));
        return target;
    }

    private double[] solve(double leastInCells) {
        double[] least = new double[CELLS + TERMS];
        Arrays.setAll(least, i -> i < CELLS ? leastInCells : Double.NEGATIVE_INFINITY);
        return new CellInversion(GRID, rows, PRIOR).solve(residualsS, new double[least.length], least, LIMITS);
    }

    @ParameterizedTest
    @CsvSource({"1, 0", "2, 0", "3, 7", "4, 20"})
    void agreesWithADenseSolution(long seed, int groups) {
        draw(seed, groups);
        double[] expected =
                new QRDecomposition(dense(groups)).getSolver().solve(target()).toArray();
        assertThat(solve(Double.NEGATIVE_INFINITY))
                .containsExactly(Arrays.copyOf(expected, CELLS + TERMS), within(1e-9));
    }

    /** At the bounded optimum, the misfit is level along each free unknown and rises from each one on its bound. */
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5})
    void findsTheOptimumUnderABound(long seed) {
        draw(seed, 0);
        double least = -0.003;
        double[] model = solve(least);
        RealMatrix matrix = dense(0);
        RealVector slope =
                matrix.preMultiply(matrix.operate(new ArrayRealVector(model)).subtract(target()));
        assertThat(Arrays.copyOf(model, CELLS)).contains(least);
        for (int i = 0; i < model.length; i++) {
            if (model[i] == least) {
                assertThat(slope.getEntry(i)).isPositive();
            } else {
                assertThat(i >= CELLS || model[i] > least).isTrue();
                assertThat(slope.getEntry(i)).isCloseTo(0, within(1e-5));
            }
        }
    }
}
