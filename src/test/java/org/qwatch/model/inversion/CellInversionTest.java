package org.qwatch.model.inversion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Ray;
import org.qwatch.numerics.Lsqr;

class CellInversionTest {
    private static final Grid GRID = new Grid(2, 1, List.of(0.0, 1.0), 2);
    private static final CellInversion.Prior PRIOR = new CellInversion.Prior(0.02, 0.05);
    private static final Lsqr.Limits EXACT = new Lsqr.Limits(500, 1e-12, 1e12);
    private static final int GROUPS = 4;

    private static List<CellInversion.Row> rows(Random random, boolean grouped) {
        Supplier<Double> across = () -> 3.9 * (random.nextDouble() - 0.5);
        return IntStream.range(0, 60)
                .mapToObj(i -> {
                    Point from = new Point(across.get(), across.get(), 1.9);
                    Point to = new Point(across.get(), across.get(), 0);
                    Ray ray = new Ray(List.of(new Ray.Leg(from, to, from.distanceKm(to) / 4)));
                    return new CellInversion.Row(
                            GRID.cross(ray),
                            0.001 + 0.003 * random.nextDouble(),
                            grouped ? i % GROUPS : CellInversion.NO_GROUP);
                })
                .toList();
    }

    /** The same problem written out in full, with a column for each group's free term. */
    private static RealMatrix dense(List<CellInversion.Row> rows, int[] cells, int groups) {
        RealMatrix matrix = new Array2DRowRealMatrix(rows.size() + 2 * cells.length, cells.length + groups);
        for (int i = 0; i < rows.size(); i++) {
            CellInversion.Row row = rows.get(i);
            for (int k = 0; k < row.crossing().cells().length; k++) {
                matrix.setEntry(
                        i,
                        Arrays.binarySearch(cells, row.crossing().cells()[k]),
                        row.crossing().seconds()[k] / row.sigmaS());
            }
            if (groups > 0) {
                matrix.setEntry(i, cells.length + row.group(), 1 / row.sigmaS());
            }
        }
        for (int a = 0; a < cells.length; a++) {
            matrix.setEntry(rows.size() + cells.length + a, a, 1 / PRIOR.size());
            for (int b = 0; b < cells.length; b++) {
                if (GRID.layer(cells[a]) == GRID.layer(cells[b])
                        && GRID.centre(cells[a]).horizontalKm(GRID.centre(cells[b])) == 1) {
                    matrix.addToEntry(rows.size() + a, a, 0.25 / PRIOR.roughness());
                    matrix.addToEntry(rows.size() + a, b, -0.25 / PRIOR.roughness());
                }
            }
        }
        return matrix;
    }

    private static RealVector target(List<CellInversion.Row> rows, double[] data, int length) {
        return new ArrayRealVector(IntStream.range(0, length)
                .mapToDouble(i -> i < data.length ? data[i] / rows.get(i).sigmaS() : 0)
                .toArray());
    }

    @Property(tries = 20, seed = "1")
    void agreesWithADenseSolutionFromAnyStart(@ForAll long seed, @ForAll boolean grouped) {
        Random random = new Random(seed);
        List<CellInversion.Row> rows = rows(random, grouped);
        CellInversion inversion = new CellInversion(GRID, rows, PRIOR);
        int count = inversion.cells().length;
        double[] data = random.doubles(rows.size(), -0.01, 0.01).toArray();
        RealMatrix matrix = dense(rows, inversion.cells(), grouped ? GROUPS : 0);
        double[] expected = new QRDecomposition(matrix)
                .getSolver()
                .solve(target(rows, data, matrix.getRowDimension()))
                .toArray();

        double[] found = inversion.solve(
                data,
                random.doubles(count, -0.02, 0.02).toArray(),
                DoubleStream.generate(() -> -1).limit(count).toArray(),
                EXACT);

        assertThat(found).containsExactly(Arrays.copyOf(expected, count), within(1e-8));
    }

    @Property(tries = 10, seed = "3")
    void dampedTermsAgreeWithADenseSolution(@ForAll long seed) {
        Random random = new Random(seed);
        List<CellInversion.Row> grouped = rows(random, true);
        List<CellInversion.Row> rows = grouped.stream()
                .map(row -> new CellInversion.Row(
                        row.crossing(),
                        row.sigmaS(),
                        CellInversion.NO_GROUP,
                        List.of(new CellInversion.Term(row.group(), 1))))
                .toList();
        double termS = 0.001;
        CellInversion inversion =
                new CellInversion(GRID, rows, new CellInversion.Prior(PRIOR.roughness(), PRIOR.size(), termS));
        int count = inversion.unknowns();
        double[] data = random.doubles(rows.size(), -0.01, 0.01).toArray();
        RealMatrix free = dense(grouped, inversion.cells(), GROUPS);
        RealMatrix matrix = new Array2DRowRealMatrix(free.getRowDimension() + GROUPS, count);
        matrix.setSubMatrix(free.getData(), 0, 0);
        for (int term = 0; term < GROUPS; term++) {
            matrix.setEntry(free.getRowDimension() + term, count - GROUPS + term, 1 / termS);
        }
        RealVector expected =
                new QRDecomposition(matrix).getSolver().solve(target(rows, data, matrix.getRowDimension()));

        double[] found = inversion.solve(
                data,
                new double[count],
                DoubleStream.generate(() -> -1).limit(count).toArray(),
                EXACT);

        assertThat(found).containsExactly(expected.toArray(), within(1e-8));
    }

    /** At the bounded optimum the gradient is zero in free cells, and points out of bounds in the others. */
    @Property(tries = 20, seed = "2")
    void meetsTheConditionsOfABoundedOptimum(@ForAll long seed) {
        Random random = new Random(seed);
        List<CellInversion.Row> rows = rows(random, false);
        CellInversion inversion = new CellInversion(GRID, rows, PRIOR);
        int count = inversion.cells().length;
        double[] data = random.doubles(rows.size(), -0.008, 0.012).toArray();

        double[] found = inversion.solve(data, new double[count], new double[count], EXACT);

        RealMatrix matrix = dense(rows, inversion.cells(), 0);
        RealVector pull = matrix.preMultiply(
                target(rows, data, matrix.getRowDimension()).subtract(matrix.operate(new ArrayRealVector(found))));
        assertThat(found).contains(0);
        for (int cell = 0; cell < count; cell++) {
            assertThat(found[cell]).isNotNegative();
            assertThat(found[cell] > 0 ? Math.abs(pull.getEntry(cell)) : pull.getEntry(cell))
                    .isLessThan(1e-3);
        }
    }
}
