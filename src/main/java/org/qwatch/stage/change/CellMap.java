package org.qwatch.stage.change;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Ray;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.inversion.CellInversion;
import org.qwatch.model.status.Snapshot;
import org.qwatch.numerics.Lsqr;
import org.qwatch.numerics.Stats;
import org.qwatch.stage.change.ChangeState.PathMean;

/**
 * The map: a rolling inversion for 1/Q from the window's calibrated paths, and one for its change from their residuals. It
 * shows where a change lies, and plays no part in an alarm.
 */
final class CellMap {
    private static final CellInversion.Prior PRIOR = new CellInversion.Prior(0.004, 0.012);
    private static final Lsqr.Limits LIMITS = new Lsqr.Limits(40, 1e-3, 1e7);
    private static final double LEAST_TRAVEL_S = 0.01;

    /** A path's mean residual is no surer than this, however many events it has. */
    private static final double PATH_S = 0.002;

    /** Sources are rounded to this, so that a path's ray serves again at the next step. */
    private static final double ROUND_KM = 0.25;

    private record Ends(Point source, Point receiver) {}

    private record Traced(Ray ray, Grid.Crossing crossing) {}

    private final Volcano volcano;
    private Map<Ends, Traced> last = Map.of();
    private Map<Ends, Traced> used = new HashMap<>();

    CellMap(Volcano volcano) {
        this.volcano = volcano;
    }

    Ray ray(PathMean path) {
        return trace(path.source(), path.receiver()).ray();
    }

    List<Snapshot.Cell> cells(List<AbsoluteTstars.Mean> means, List<PathMean> residuals, Window window) {
        last = used;
        used = new HashMap<>();
        double[] absolute = absolute(means);
        double[] change = change(residuals, window);
        Map<Window.Key, Traced> paths = new HashMap<>();
        means.forEach(mean -> paths.put(
                window.key(mean.source(), mean.station(), mean.receiver()), trace(mean.source(), mean.receiver())));
        residuals.forEach(mean -> paths.putIfAbsent(window.path(mean), trace(mean.source(), mean.receiver())));
        int[] counts = new int[used.isEmpty() ? 0 : volcano.grid().cells()];
        for (Traced ray : paths.values()) {
            for (int cell : ray.crossing().cells()) {
                counts[cell]++;
            }
        }
        return IntStream.range(0, counts.length)
                .filter(cell -> counts[cell] > 0)
                .mapToObj(cell -> new Snapshot.Cell(cell, counts[cell], absolute[cell], change[cell]))
                .toList();
    }

    private double[] absolute(List<AbsoluteTstars.Mean> means) {
        List<CellInversion.Row> rows = new ArrayList<>();
        double[] tstars = new double[means.size()];
        double[] seconds = new double[means.size()];
        double fit = 0;
        double norm = 0;
        for (AbsoluteTstars.Mean mean : means) {
            Traced traced = trace(mean.source(), mean.receiver());
            double travelS = traced.ray().seconds();
            // The events lie nearer or further than their mean; what carries over is the mean 1/Q on the way.
            double stretch = Math.max(travelS, LEAST_TRAVEL_S)
                    / Math.max(Arrays.stream(mean.seconds()).sum(), LEAST_TRAVEL_S);
            double variance = stretch * stretch * (mean.variance() + Stats.square(AbsoluteTstars.SITE_S));
            tstars[rows.size()] = stretch * mean.tstarS();
            seconds[rows.size()] = travelS;
            fit += tstars[rows.size()] * travelS / variance;
            norm += travelS * travelS / variance;
            rows.add(new CellInversion.Row(traced.crossing(), Math.sqrt(variance), CellInversion.NO_GROUP));
        }
        double background = fit / norm;
        Arrays.setAll(tstars, i -> tstars[i] - background * seconds[i]);
        return solve(rows, tstars, background, 0);
    }

    /** The paths of one cube of sources share a free term, as their events' errors do. */
    private double[] change(List<PathMean> residuals, Window window) {
        Map<Window.Key, Integer> cubes = new HashMap<>();
        List<CellInversion.Row> rows = new ArrayList<>();
        for (PathMean path : residuals) {
            rows.add(new CellInversion.Row(
                    trace(path.source(), path.receiver()).crossing(),
                    Math.hypot(path.sigmaS(), PATH_S),
                    cubes.computeIfAbsent(window.cube(path), cube -> cubes.size())));
        }
        return solve(rows, residuals.stream().mapToDouble(PathMean::residualS).toArray(), 0, Double.NEGATIVE_INFINITY);
    }

    /** Returns a value for every cell of the grid, NaN where no ray passes. */
    private double[] solve(List<CellInversion.Row> rows, double[] residualsS, double background, double least) {
        CellInversion inversion = new CellInversion(volcano.grid(), rows, PRIOR);
        int[] cells = inversion.cells();
        double[] bounds = new double[cells.length];
        Arrays.fill(bounds, least - background);
        double[] values = inversion.solve(residualsS, new double[cells.length], bounds, LIMITS);
        double[] model = new double[volcano.grid().cells()];
        Arrays.fill(model, Double.NaN);
        for (int column = 0; column < cells.length; column++) {
            model[cells[column]] = values[column] + background;
        }
        return model;
    }

    private Traced trace(Point source, Point receiver) {
        Point rounded = new Point(round(source.eastKm()), round(source.northKm()), round(source.depthKm()));
        return used.computeIfAbsent(new Ends(rounded, receiver), ends -> {
            Traced known = last.get(ends);
            if (known != null) {
                return known;
            }
            Ray ray = volcano.velocity().ray(Phase.P, rounded, receiver);
            return new Traced(ray, volcano.grid().cross(ray));
        });
    }

    private static double round(double km) {
        return ROUND_KM * (double) Math.round(km / ROUND_KM);
    }
}
