package org.qwatch.study.inversion;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.inversion.CellInversion;
import org.qwatch.numerics.Lsqr;
import org.qwatch.numerics.Stats;

/**
 * Damped, smoothed least squares on a grid, as every study poses it: rows of time in cells with some terms, solved for
 * a value in each cell. The value is 1/Q for t*, and the logarithm of slowness for travel times. Threads may solve at
 * once.
 */
public final class CellSystem {

    /**
     * A solution.
     *
     * @param cells a value in every cell, 0 where no row passes
     * @param norm the length of the smoothing and damping rows, in the cells' unit
     */
    public record Model(double[] cells, double[] terms, double norm) {

        public static Model zero(int cells) {
            return new Model(new double[cells], new double[0], 0);
        }

        /** Returns what the model leaves of a datum. A term that it lacks counts as 0. */
        public double residualS(double seconds, Grid.Crossing crossing, List<CellInversion.Term> shares) {
            double left = seconds - through(crossing, cell -> cells[cell]);
            for (CellInversion.Term term : shares) {
                left -= term.index() < terms.length ? term.share() * terms[term.index()] : 0;
            }
            return left;
        }
    }

    private final CellInversion inversion;
    private final double size;

    public CellSystem(Grid grid, List<CellInversion.Row> rows, CellInversion.Prior prior) {
        inversion = new CellInversion(grid, rows, prior);
        size = prior.size();
    }

    /** Returns the roughness at which smoothing outweighs the damping to a size in features shorter than a length. */
    public static double roughness(double size, double cellKm, double smoothingKm) {
        return size * Stats.square(cellKm / smoothingKm / 2);
    }

    /** Returns the sum along a ray of its time in each cell, times the cell's value. */
    public static double through(Grid.Crossing crossing, IntToDoubleFunction value) {
        double sum = 0;
        for (int i = 0; i < crossing.cells().length; i++) {
            sum += crossing.seconds()[i] * value.applyAsDouble(crossing.cells()[i]);
        }
        return sum;
    }

    /** Solves without a bound, which makes the answer linear in the data. It has as many cells as the start. */
    public Model solve(double[] dataS, Model start, Lsqr.Limits limits) {
        return solve(dataS, start, cell -> Double.NEGATIVE_INFINITY, limits);
    }

    Model solve(double[] dataS, Model start, IntToDoubleFunction leastInCell, Lsqr.Limits limits) {
        int[] crossed = inversion.cells();
        double[] first = new double[inversion.unknowns()];
        double[] least = new double[first.length];
        Arrays.fill(least, Double.NEGATIVE_INFINITY);
        for (int i = 0; i < crossed.length; i++) {
            first[i] = start.cells()[crossed[i]];
            least[i] = leastInCell.applyAsDouble(crossed[i]);
        }
        System.arraycopy(
                start.terms(), 0, first, crossed.length, Math.min(start.terms().length, first.length - crossed.length));
        double[] solved = inversion.solve(dataS, first, least, limits);
        double[] cells = new double[start.cells().length];
        for (int i = 0; i < crossed.length; i++) {
            cells[crossed[i]] = solved[i];
        }
        return new Model(
                cells, Arrays.copyOfRange(solved, crossed.length, solved.length), size * inversion.strain(solved));
    }
}
