package org.qwatch.study.inversion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.Point;

/**
 * How the inversion smears an anomaly in a single cell (Rodd 2016, section 4.4.1). A width spans all cells of the
 * spike's layer that come back with at least a half, or a tenth, of the highest value there. A cell that no ray crosses
 * returns nothing, and its figures are NaN.
 *
 * @param recovery the share of the spike that comes back in its own cell
 * @param inLayer the share of the response's energy that stays in the spike's layer
 */
public record Spike(int cell, int rays, Width half, Width tenth, double recovery, double inLayer) {
    private static final double INVERSE_Q = 0.03;
    private static final int PER_LAYER = 4;

    /** An extent on the map. */
    public record Width(double eastKm, double northKm) {}

    /** Returns, in each layer, the resolved cells with the most rays that lie a tenth of the grid apart. */
    static List<Integer> places(Grid grid, RayCoverage coverage) {
        List<Integer> chosen = new ArrayList<>();
        List<Integer> candidates = IntStream.of(coverage.resolved())
                .boxed()
                .sorted(Comparator.comparingInt(grid::layer).thenComparingInt(cell -> -coverage.rays()[cell]))
                .toList();
        for (int cell : candidates) {
            List<Point> others = chosen.stream()
                    .filter(other -> grid.layer(other) == grid.layer(cell))
                    .map(grid::centre)
                    .toList();
            if (others.size() < PER_LAYER
                    && others.stream()
                            .allMatch(other -> other.horizontalKm(grid.centre(cell)) >= grid.halfWidthKm() / 5)) {
                chosen.add(cell);
            }
        }
        return chosen;
    }

    static Spike test(Inversion inversion, RayCoverage coverage, int cell) {
        if (coverage.rays()[cell] == 0) {
            Width none = new Width(Double.NaN, Double.NaN);
            return new Spike(cell, 0, none, none, Double.NaN, Double.NaN);
        }
        Grid grid = inversion.raySet().grid();
        double[] response = inversion
                .respond(Equation.values(inversion.equations(), each -> each.through(at -> at == cell ? INVERSE_Q : 0)))
                .cells();
        int area = grid.side() * grid.side();
        double[] layer = Arrays.copyOfRange(response, grid.layer(cell) * area, (grid.layer(cell) + 1) * area);
        return new Spike(
                cell,
                coverage.rays()[cell],
                width(grid, layer, 0.5),
                width(grid, layer, 0.1),
                response[cell] / INVERSE_Q,
                StatUtils.sumSq(layer) / StatUtils.sumSq(response));
    }

    static Width width(Grid grid, double[] layer, double shareOfPeak) {
        double least = shareOfPeak * StatUtils.max(layer);
        int[] above =
                IntStream.range(0, layer.length).filter(i -> layer[i] >= least).toArray();
        ToDoubleFunction<IntUnaryOperator> span = position -> {
            IntSummaryStatistics range = IntStream.of(above).map(position).summaryStatistics();
            return least > 0 ? (range.getMax() - range.getMin() + 1) * grid.cellKm() : Double.NaN;
        };
        return new Width(span.applyAsDouble(i -> i % grid.side()), span.applyAsDouble(i -> i / grid.side()));
    }
}
