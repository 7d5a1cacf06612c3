package org.qwatch.study.noise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.inversion.CellInversion;
import org.qwatch.numerics.Lsqr;
import org.qwatch.numerics.Stats;
import org.qwatch.study.inversion.CellSystem;

/**
 * Group velocity at one period over the columns of a grid, from straight paths, damped and smoothed in its logarithm
 * (Villagómez, equations 3.2 to 3.6).
 *
 * @param errorKmS of the mean
 * @param groupKmS NaN where no path crosses, and everywhere if the paths are too few for a map
 */
record GroupVelocityMap(double periodS, int pairs, double meanKmS, double errorKmS, double[] groupKmS, int[] paths) {
    private static final int LEAST_PATHS = 6;
    private static final double SIZE = 0.25;
    private static final Lsqr.Limits LIMITS = new Lsqr.Limits(300, 1e-6, 1e8);

    /** Takes the measurements of one period. */
    static GroupVelocityMap of(List<GroupVelocity> measured, Grid grid) {
        double[] speeds = measured.stream().mapToDouble(GroupVelocity::groupKmS).toArray();
        double meanKmS =
                speeds.length / DoubleStream.of(speeds).map(speed -> 1 / speed).sum();
        double ownKmS = meanKmS * Stats.median(measured, each -> each.errorS() / each.seconds());
        double errorKmS = Math.sqrt((StatUtils.variance(speeds) + ownKmS * ownKmS) / speeds.length);
        double[] map = new double[grid.side() * grid.side()];
        Arrays.fill(map, Double.NaN);
        int[] paths = new int[map.length];
        List<GroupVelocity> over =
                measured.stream().filter(each -> each.pair().isOver(grid)).toList();
        if (over.size() >= LEAST_PATHS) {
            List<CellInversion.Row> rows = new ArrayList<>();
            for (GroupVelocity each : over) {
                Grid.Crossing columns = each.pair().columns(grid);
                IntStream.of(columns.cells()).forEach(cell -> paths[cell]++);
                double[] seconds = DoubleStream.of(columns.lengthsKm())
                        .map(km -> km / meanKmS)
                        .toArray();
                rows.add(new CellInversion.Row(
                        new Grid.Crossing(columns.cells(), seconds, columns.lengthsKm()),
                        each.errorS(),
                        CellInversion.NO_GROUP));
            }
            // A wave does not see what is smaller than about half its length.
            double smoothingKm =
                    Math.max(grid.cellKm(), meanKmS * measured.get(0).periodS() / 2);
            CellSystem system = new CellSystem(
                    grid, rows, new CellInversion.Prior(CellSystem.roughness(SIZE, grid.cellKm(), smoothingKm), SIZE));
            double[] residualsS = over.stream()
                    .mapToDouble(each -> each.pair().distanceKm() / meanKmS * Math.log(meanKmS / each.groupKmS()))
                    .toArray();
            double[] slower = system.solve(residualsS, CellSystem.Model.zero(map.length), LIMITS)
                    .cells();
            Arrays.setAll(map, column -> paths[column] > 0 ? meanKmS * Math.exp(-slower[column]) : Double.NaN);
        }
        return new GroupVelocityMap(measured.get(0).periodS(), measured.size(), meanKmS, errorKmS, map, paths);
    }
}
