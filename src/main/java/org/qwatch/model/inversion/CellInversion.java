package org.qwatch.model.inversion;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.qwatch.model.earth.Grid;
import org.qwatch.numerics.Lsqr;
import org.qwatch.numerics.SparseRows;

/**
 * The weighted, smoothed inversion of t* for 1/Q (Rodd 2016, equation 4.9), over the cells that rays cross. It finds the
 * departure from a background. Its rows are the rays, then a Laplacian within each layer, then a damping of each cell.
 * Rays of one group share a free term, which is projected out (Evans and Zucca 1988, equations 3 to 11).
 * Damped terms are further unknowns, after the cells. Travel times obey the same equation, with the logarithm of
 * slowness for 1/Q. Cells numbered past the grid's last are those of a second field on it, and so on.
 */
public final class CellInversion {
    /** The group of a ray that has no free term. */
    public static final int NO_GROUP = -1;

    private static final int MOST_BOUND_PASSES = 8;

    /** A ray's share in an unknown t* outside the cells, such as a station's. Terms are numbered from 0. */
    public record Term(int index, double share) {}

    /** A ray, the error of its t*, its group (a small number from 0, or {@link #NO_GROUP}) and its terms. */
    public record Row(Grid.Crossing crossing, double sigmaS, int group, List<Term> terms) {
        public Row(Grid.Crossing crossing, double sigmaS, int group) {
            this(crossing, sigmaS, group, List.of());
        }
    }

    /**
     * What the model is expected to look like, as standard deviations of 1/Q. Smaller values hold it more firmly.
     *
     * @param roughness of a cell about the mean of its neighbours
     * @param size of a cell about the background
     * @param termS of a term about zero, in seconds
     * @param stepDown of a cell about the one above it; infinite leaves the layers independent
     */
    public record Prior(double roughness, double size, double termS, double stepDown) {
        public Prior(double roughness, double size, double termS) {
            this(roughness, size, termS, Double.POSITIVE_INFINITY);
        }

        /** For rays without terms. */
        public Prior(double roughness, double size) {
            this(roughness, size, Double.POSITIVE_INFINITY);
        }
    }

    private final List<Row> rows;
    private final int[] cells;
    private final int unknowns;
    private final SparseRows matrix;
    private final double[] columnLengths;
    private final int[] groups;
    private final double[] weights;
    private final double[] groupWeights;

    public CellInversion(Grid grid, List<Row> rows, Prior prior) {
        this.rows = rows;
        int last = rows.stream()
                .flatMapToInt(row -> IntStream.of(row.crossing().cells()))
                .max()
                .orElse(0);
        boolean[] crossed = new boolean[(1 + last / grid.cells()) * grid.cells()];
        int entries = 0;
        int terms = 0;
        for (Row row : rows) {
            for (int cell : row.crossing().cells()) {
                crossed[cell] = true;
            }
            for (Term term : row.terms()) {
                terms = Math.max(terms, term.index() + 1);
            }
            entries += row.crossing().cells().length + row.terms().size();
        }
        cells = IntStream.range(0, crossed.length).filter(cell -> crossed[cell]).toArray();
        unknowns = cells.length + terms;
        matrix = new SparseRows(rows.size() + 2 * cells.length + unknowns, entries + 7 * cells.length + unknowns);
        int[] columns = new int[crossed.length];
        for (int column = 0; column < cells.length; column++) {
            columns[cells[column]] = column;
        }
        groups = rows.stream().mapToInt(Row::group).toArray();
        weights = rows.stream().mapToDouble(row -> 1 / row.sigmaS()).toArray();
        groupWeights = new double[Arrays.stream(groups).max().orElse(NO_GROUP) + 1];
        for (int i = 0; i < groups.length; i++) {
            Grid.Crossing crossing = rows.get(i).crossing();
            for (int k = 0; k < crossing.cells().length; k++) {
                matrix.add(columns[crossing.cells()[k]], weights[i] * crossing.seconds()[k]);
            }
            for (Term term : rows.get(i).terms()) {
                matrix.add(cells.length + term.index(), weights[i] * term.share());
            }
            matrix.endRow();
            if (groups[i] != NO_GROUP) {
                groupWeights[groups[i]] += weights[i] * weights[i];
            }
        }
        for (int column = 0; column < cells.length; column++) {
            int beside = 0;
            for (int neighbour : grid.neighbours(cells[column])) {
                if (crossed[neighbour]) {
                    matrix.add(columns[neighbour], -0.25 / prior.roughness());
                    beside++;
                }
            }
            matrix.add(column, 0.25 * beside / prior.roughness());
            matrix.endRow();
            matrix.add(column, 1 / prior.size());
            matrix.endRow();
        }
        for (int column = cells.length; column < unknowns; column++) {
            matrix.add(column, 1 / prior.termS());
            matrix.endRow();
        }
        if (Double.isFinite(prior.stepDown())) {
            for (int column = 0; column < cells.length; column++) {
                int above = cells[column] - grid.side() * grid.side();
                if (grid.layer(cells[column] % grid.cells()) > 0 && crossed[above]) {
                    matrix.add(columns[above], -1 / prior.stepDown());
                    matrix.add(column, 1 / prior.stepDown());
                    matrix.endRow();
                }
            }
        }
        columnLengths = matrix.columnLengths(unknowns);
    }

    /** Returns the cells that rays cross, in ascending order. Models are arrays in this order, then the terms. */
    public int[] cells() {
        return cells;
    }

    /** Returns the length of a model. */
    public int unknowns() {
        return unknowns;
    }

    /** Returns the length of the cells' smoothing and damping rows for a model: how far it strains the prior. */
    public double strain(double[] model) {
        double[] product = new double[matrix.rows()];
        matrix.multiply(model, product);
        double squares = 0;
        for (int row = rows.size(); row < rows.size() + 2 * cells.length; row++) {
            squares += product[row] * product[row];
        }
        return Math.sqrt(squares);
    }

    /**
     * Returns the departure from the background in each cell. Threads may solve at once.
     *
     * @param residualsS each ray's t* less that of the background
     * @param start a model to start from, such as the last one
     * @param least each cell's lower bound: minus the background keeps 1/Q from going negative
     */
    public double[] solve(double[] residualsS, double[] start, double[] least, Lsqr.Limits limits) {
        double[] target = new double[matrix.rows()];
        for (int i = 0; i < rows.size(); i++) {
            target[i] = weights[i] * residualsS[i];
        }
        double[] model = new double[unknowns];
        Arrays.setAll(model, column -> Math.max(start[column], least[column]));
        double[] misfit = new double[target.length];
        double[] pull = new double[unknowns];
        double[] scales = new double[unknowns];
        boolean settled = false;
        for (int pass = 0; pass < MOST_BOUND_PASSES; pass++) {
            matrix.multiply(model, misfit);
            Arrays.setAll(misfit, row -> target[row] - misfit[row]);
            project(misfit);
            matrix.multiplyTransposed(misfit, pull);
            // A cell on its bound is held there while the data pull it further down. The others are scaled to unit
            // length.
            for (int column = 0; column < unknowns; column++) {
                boolean held = model[column] <= least[column] && pull[column] <= 0;
                settled &= held || scales[column] > 0;
                scales[column] = held ? 0 : 1 / columnLengths[column];
            }
            if (settled) {
                break;
            }
            double[] step = Lsqr.solve(scaled(scales), misfit, limits);
            settled = true;
            for (int column = 0; column < unknowns; column++) {
                double moved = model[column] + scales[column] * step[column];
                settled &= moved >= least[column];
                model[column] = Math.max(moved, least[column]);
            }
        }
        return model;
    }

    private Lsqr.Operator scaled(double[] scales) {
        double[] work = new double[unknowns];
        return new Lsqr.Operator() {
            @Override
            public int columns() {
                return unknowns;
            }

            @Override
            public void multiply(double[] x, double[] y) {
                for (int column = 0; column < work.length; column++) {
                    work[column] = scales[column] * x[column];
                }
                matrix.multiply(work, y);
                project(y);
            }

            @Override
            public void multiplyTransposed(double[] y, double[] x) {
                // LSQR passes only vectors that are already projected.
                matrix.multiplyTransposed(y, x);
                for (int column = 0; column < x.length; column++) {
                    x[column] *= scales[column];
                }
            }
        };
    }

    private void project(double[] y) {
        double[] sums = new double[groupWeights.length];
        for (int i = 0; i < groups.length; i++) {
            if (groups[i] != NO_GROUP) {
                sums[groups[i]] += weights[i] * y[i];
            }
        }
        for (int i = 0; i < groups.length; i++) {
            if (groups[i] != NO_GROUP) {
                y[i] -= weights[i] * sums[groups[i]] / groupWeights[groups[i]];
            }
        }
    }
}
