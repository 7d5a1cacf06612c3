package org.qwatch.study.inversion;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.inversion.CellInversion;
import org.qwatch.numerics.Lsqr;

/**
 * The damped inversion of residuals for departures from the background (Rodd 2016, equation 4.9). With offset and
 * average (Evans and Zucca 1988) it is the mean of nine inversions on blocks of three by three cells, each shifted by a
 * cell; otherwise the blocks are the cells. Threads may solve at once.
 */
final class BlockInversion {
    /** The expected size of a station's or an event's term. */
    static final double TERM_S = 0.01;

    /** One inversion, with the block in it of each crossed cell. */
    private record Offset(CellSystem system, int[] blockOfCrossed) {}

    private final Grid grid;

    private final int[] crossed;
    private final Grid blocks;
    private final List<Offset> offsets = new ArrayList<>();

    /** A departure of 1/Q costs as much as a residual of that many times {@code dampingS}. */
    BlockInversion(Grid grid, List<Equation> equations, InversionSettings method, double dampingS) {
        this.grid = grid;

        crossed = equations.stream()
                .flatMapToInt(each -> IntStream.of(each.crossing().cells()))
                .sorted()
                .distinct()
                .toArray();
        int width = method.offsetAndAverage() ? 3 : 1;
        int side = (grid.side() + 2 * (width - 1)) / width;
        double blockKm = width * grid.cellKm();
        blocks = new Grid(side * blockKm / 2, blockKm, grid.layerTopsKm(), grid.bottomKm());
        double size = Equation.typicalErrorS(equations) / dampingS;
        CellInversion.Prior prior =
                new CellInversion.Prior(CellSystem.roughness(size, blockKm, method.smoothingKm()), size, TERM_S);
        for (int offset = 0; offset < width * width; offset++) {
            int east = offset % width;
            int north = offset / width;
            IntUnaryOperator block =
                    cell -> (grid.layer(cell) * side + (cell / grid.side() % grid.side() + north) / width) * side
                            + (cell % grid.side() + east) / width;
            offsets.add(new Offset(
                    new CellSystem(
                            blocks,
                            equations.stream().map(each -> each.row(block)).toList(),
                            prior),
                    IntStream.of(crossed).map(block).toArray()));
        }
    }

    /** Solves without a bound, which makes the answer linear in the residuals. */
    CellSystem.Model solve(double[] residualsS, Lsqr.Limits limits) {
        return solve(residualsS, layer -> Double.NEGATIVE_INFINITY, limits);
    }

    CellSystem.Model solve(double[] residualsS, IntToDoubleFunction leastInLayer, Lsqr.Limits limits) {
        double[] cells = new double[grid.cells()];
        List<CellSystem.Model> models = offsets.stream()
                .map(offset -> offset.system()
                        .solve(
                                residualsS,
                                CellSystem.Model.zero(blocks.cells()),
                                block -> leastInLayer.applyAsDouble(blocks.layer(block)),
                                limits))
                .toList();
        double[] termsS = new double[models.get(0).terms().length];
        double norm = 0;
        for (int offset = 0; offset < models.size(); offset++) {
            CellSystem.Model model = models.get(offset);
            int[] blockOfCrossed = offsets.get(offset).blockOfCrossed();
            for (int i = 0; i < crossed.length; i++) {
                cells[crossed[i]] += model.cells()[blockOfCrossed[i]] / models.size();
            }
            for (int i = 0; i < termsS.length; i++) {
                termsS[i] += model.terms()[i] / models.size();
            }
            norm += model.norm() / models.size();
        }
        return new CellSystem.Model(cells, termsS, norm);
    }
}
