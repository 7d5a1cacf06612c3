package org.qwatch.study.inversion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.inversion.CellInversion;
import org.qwatch.numerics.Lsqr;
import org.qwatch.numerics.Stats;

/**
 * The damped inversion of residuals for departures from the background (Rodd 2016, equation 4.9). With offset and
 * average (Evans and Zucca 1988) it is the mean of nine inversions on blocks of three by three cells, each shifted by a
 * cell; otherwise the blocks are the cells. Threads may solve at once.
 */
final class Blocks {
    /** The expected size of a station's or an event's term. */
    static final double TERM_S = 0.01;

    /**
     * A solution.
     *
     * @param cells the departure in every cell of the grid
     * @param norm the length of the smoothing and damping rows, in 1/Q
     */
    record Departure(double[] cells, double[] termsS, double norm) {}

    /** One inversion, with the column in it of each crossed cell. */
    private record View(CellInversion inversion, Grid blocks, int[] columns) {}

    private final Grid grid;
    private final List<Equation> equations;
    private final int[] crossed;
    private final double size;
    private final List<View> views = new ArrayList<>();

    /** A departure of 1/Q costs as much as a residual of that many times {@code dampingS}. */
    Blocks(Grid grid, List<Equation> equations, Method method, double dampingS) {
        this.grid = grid;
        this.equations = equations;
        crossed = equations.stream()
                .flatMapToInt(each -> IntStream.of(each.crossing().cells()))
                .sorted()
                .distinct()
                .toArray();
        int width = method.offsetAndAverage() ? 3 : 1;
        int side = (grid.side() + 2 * (width - 1)) / width;
        double blockKm = width * grid.cellKm();
        Grid blocks = new Grid(side * blockKm / 2, blockKm, grid.layerTopsKm(), grid.bottomKm());
        size = Equation.typicalErrorS(equations) / dampingS;
        CellInversion.Prior prior =
                new CellInversion.Prior(size * Stats.square(blockKm / method.smoothingKm() / 2), size, TERM_S);
        for (int offset = 0; offset < width * width; offset++) {
            int east = offset % width;
            int north = offset / width;
            IntUnaryOperator block =
                    cell -> (grid.layer(cell) * side + (cell / grid.side() % grid.side() + north) / width) * side
                            + (cell % grid.side() + east) / width;
            CellInversion inversion = new CellInversion(
                    blocks, equations.stream().map(each -> each.row(block)).toList(), prior);
            int[] columns = IntStream.of(crossed)
                    .map(cell -> Arrays.binarySearch(inversion.cells(), block.applyAsInt(cell)))
                    .toArray();
            views.add(new View(inversion, blocks, columns));
        }
    }

    /** Solves without a bound, which makes the answer linear in the residuals. */
    Departure solve(double[] residualsS, Lsqr.Limits limits) {
        return solve(residualsS, layer -> Double.NEGATIVE_INFINITY, limits);
    }

    Departure solve(double[] residualsS, IntToDoubleFunction leastInLayer, Lsqr.Limits limits) {
        double[] cells = new double[grid.cells()];
        CellInversion first = views.get(0).inversion();
        double[] termsS = new double[first.unknowns() - first.cells().length];
        double norm = 0;
        for (View view : views) {
            int[] blocks = view.inversion().cells();
            double[] least = new double[view.inversion().unknowns()];
            Arrays.setAll(
                    least,
                    i -> i < blocks.length
                            ? leastInLayer.applyAsDouble(view.blocks().layer(blocks[i]))
                            : Double.NEGATIVE_INFINITY);
            double[] model = view.inversion().solve(residualsS, new double[least.length], least, limits);
            for (int i = 0; i < crossed.length; i++) {
                cells[crossed[i]] += model[view.columns()[i]] / views.size();
            }
            for (int i = 0; i < termsS.length; i++) {
                termsS[i] += model[blocks.length + i] / views.size();
            }
            norm += size * view.inversion().strain(model) / views.size();
        }
        return new Departure(cells, termsS, norm);
    }

    /** Returns what a solution leaves of the residuals. */
    double[] unexplainedS(double[] residualsS, Departure departure) {
        double[] left = residualsS.clone();
        for (int i = 0; i < left.length; i++) {
            left[i] -= equations.get(i).through(cell -> departure.cells()[cell]);
            for (CellInversion.Term term : equations.get(i).terms()) {
                left[i] -= term.share() * departure.termsS()[term.index()];
            }
        }
        return left;
    }
}
