package org.qwatch.study.velocity;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Surface;
import org.qwatch.model.earth.VelocityModel;
import org.qwatch.model.inversion.CellInversion;
import org.qwatch.numerics.Stats;
import org.qwatch.study.noise.GroupVelocity;
import org.qwatch.study.noise.RockColumn;
import org.qwatch.study.noise.StationPair;

/**
 * Group times between stations as equations on the same nodes as the picks (Villagómez, chapter IV). A path is straight,
 * and crosses each column of the grid at the group velocity of the flat layers under that column's ground.
 */
public final class SurfaceWaves {
    /** Stated errors are widened to the scatter about the model, but no further: beyond that the model is what is wrong. */
    private static final double MOST_WIDENING = 3;

    /** The equations of the paths that a model can carry, and the RMS of their residuals as a share of their times. */
    record Fit(List<StationPair> pairs, List<TravelTimeSystem.Datum> data, double misfit) {}

    private record Wave(double groupKmS, Grid.Crossing kernel) {}

    private record Timed(GroupVelocity measured, Grid.Crossing kernel, double residualS) {}

    private final List<GroupVelocity> paths;
    private final int outside;
    private final Grid grid;
    private final List<Point> stations;

    /** Takes the paths that lie over the grid. There may be none. */
    public SurfaceWaves(List<GroupVelocity> measured, Grid grid) {
        this.grid = grid;
        paths = measured.stream().filter(each -> each.pair().isOver(grid)).toList();
        outside = measured.size() - paths.size();
        stations = paths.stream()
                .flatMap(each -> Stream.of(each.pair().from(), each.pair().to()))
                .distinct()
                .toList();
    }

    public List<GroupVelocity> paths() {
        return paths;
    }

    int outside() {
        return outside;
    }

    Fit fit(VelocityModel model, Perturbation perturbation) {
        if (paths.isEmpty()) {
            return new Fit(List.of(), List.of(), Double.NaN);
        }
        Map<Integer, Set<Double>> wanted = new HashMap<>();
        for (GroupVelocity path : paths) {
            for (int column : path.pair().columns(grid).cells()) {
                wanted.computeIfAbsent(column, key -> new HashSet<>()).add(path.periodS());
            }
        }
        DoubleSummaryStatistics wavelengthsKm = RockColumn.wavelengthsKm(paths);
        Map<Integer, Map<Double, Wave>> waves = wanted.entrySet().parallelStream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey,
                        each -> waves(
                                RockColumn.under(ground(each.getKey()), model::speedKmS, wavelengthsKm),
                                each.getValue(),
                                perturbation)));
        SensitivityKernel kernel = new SensitivityKernel(perturbation);
        List<Timed> timed = paths.stream()
                .map(path -> time(path, waves, kernel))
                .filter(each -> Double.isFinite(each.residualS()))
                .toList();
        double scatter = Math.max(
                1,
                PickErrors.PER_MEDIAN
                        * Stats.median(
                                timed,
                                each -> Math.abs(each.residualS())
                                        / each.measured().errorS()));
        List<TravelTimeSystem.Datum> data = new ArrayList<>();
        for (Timed each : timed) {
            double statedS = each.measured().errorS();
            double errorS = statedS
                    * Math.min(scatter, MOST_WIDENING)
                    * PickErrors.widening(each.residualS() / (scatter * statedS));
            data.add(new TravelTimeSystem.Datum(
                    new CellInversion.Row(each.kernel(), errorS, CellInversion.NO_GROUP),
                    each.residualS() + perturbation.delayS(each.kernel()),
                    Phase.S,
                    each.measured().pair().from(),
                    each.measured().pair().to()));
        }
        return new Fit(
                timed.stream().map(each -> each.measured().pair()).toList(),
                data,
                Math.sqrt(timed.stream()
                        .mapToDouble(each ->
                                Stats.square(each.residualS() / each.measured().seconds()))
                        .average()
                        .orElse(Double.NaN)));
    }

    /** Returns the path's time in the model, NaN if some column holds no such wave. */
    private Timed time(GroupVelocity path, Map<Integer, Map<Double, Wave>> waves, SensitivityKernel kernel) {
        Grid.Crossing columns = path.pair().columns(grid);
        double totalS = 0;
        for (int i = 0; i < columns.cells().length; i++) {
            Wave wave =
                    requireNonNull(requireNonNull(waves.get(columns.cells()[i])).get(path.periodS()));
            double seconds = wave.groupKmS() > 0 ? columns.lengthsKm()[i] / wave.groupKmS() : Double.NaN;
            for (int k = 0; k < wave.kernel().cells().length; k++) {
                kernel.add(wave.kernel().cells()[k], seconds * wave.kernel().seconds()[k]);
            }
            totalS += seconds;
        }
        return new Timed(path, kernel.take(), path.seconds() - totalS);
    }

    private static Map<Double, Wave> waves(RockColumn column, Set<Double> periodsS, Perturbation perturbation) {
        SensitivityKernel kernel = new SensitivityKernel(perturbation);
        Map<Double, Wave> waves = new HashMap<>();
        for (double periodS : periodsS) {
            double groupKmS =
                    column.groupKmS(periodS, (phase, at, share) -> perturbation.spread(phase, at, share, kernel));
            waves.put(periodS, new Wave(groupKmS, kernel.take()));
        }
        return waves;
    }

    /** Returns the top of a column: from the elevation model, or else between the stations, by inverse square distance. */
    private Point ground(int column) {
        Point centre = grid.centre(column);
        Surface surface = grid.surface();
        double depthKm = surface == null ? Double.NaN : surface.depthKm(centre);
        if (!Double.isFinite(depthKm)) {
            ToDoubleFunction<Point> weight = station -> 1 / (Stats.square(station.horizontalKm(centre)) + 1e-6);
            depthKm = stations.stream()
                            .mapToDouble(station -> weight.applyAsDouble(station) * station.depthKm())
                            .sum()
                    / stations.stream().mapToDouble(weight).sum();
        }
        return new Point(centre.eastKm(), centre.northKm(), depthKm);
    }
}
