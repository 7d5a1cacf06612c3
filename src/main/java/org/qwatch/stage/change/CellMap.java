package org.qwatch.stage.change;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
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

/**
 * The map: a rolling inversion for 1/Q from the window's calibrated paths, and one for its change from the contrasts. A
 * path is traced once, from its source cell's centre, and each inversion starts from its last result.
 */
public final class CellMap {
    private static final CellInversion.Prior PRIOR = new CellInversion.Prior(0.004, 0.012);
    private static final Lsqr.Limits LIMITS = new Lsqr.Limits(25, 1e-3, 1e7);
    private static final double LEAST_TRAVEL_S = 0.01;

    public record Receiver(String station, Point point) {}

    public record State(List<Receiver> receivers, List<Snapshot.Cell> last) {
        static final State EMPTY = new State(List.of(), List.of());
    }

    private record Key(int cell, String station) {}

    private record Traced(Point source, Point receiver, Grid.Crossing crossing, double seconds) {}

    private final Volcano volcano;
    private final SourceCells sources;

    private final Map<String, Point> receivers = new TreeMap<>();
    private Map<Key, Traced> rays = new HashMap<>();
    private List<Snapshot.Cell> last;

    CellMap(Volcano volcano, SourceCells sources, State state) {
        this.volcano = volcano;
        this.sources = sources;

        state.receivers().forEach(receiver -> place(receiver.station(), receiver.point()));
        last = state.last();
    }

    State state() {
        return new State(
                receivers.entrySet().stream()
                        .map(entry -> new Receiver(entry.getKey(), entry.getValue()))
                        .toList(),
                last);
    }

    void place(String station, Point receiver) {
        receivers.put(station, receiver);
    }

    List<Snapshot.Cell> step(List<Absolutes.Mean> means, Assessment assessment) {
        Map<Key, Traced> used = new HashMap<>();
        double[] absolute = absolute(means, used);
        double[] change = change(assessment, used);
        rays = used;
        int[] counts = new int[used.isEmpty() ? 0 : volcano.grid().cells()];
        for (Traced ray : used.values()) {
            for (int cell : ray.crossing().cells()) {
                counts[cell]++;
            }
        }
        last = IntStream.range(0, counts.length)
                .filter(cell -> counts[cell] > 0)
                .mapToObj(cell -> new Snapshot.Cell(cell, counts[cell], absolute[cell], change[cell]))
                .toList();
        return last;
    }

    private double[] absolute(List<Absolutes.Mean> means, Map<Key, Traced> used) {
        List<CellInversion.Row> rows = new ArrayList<>();
        double[] tstars = new double[means.size()];
        double[] seconds = new double[means.size()];
        double fit = 0;
        double norm = 0;
        for (Absolutes.Mean mean : means) {
            Traced ray = trace(new Key(mean.cell(), mean.station()), used);
            // The events lie nearer or further than their cell's centre; what carries over is the mean 1/Q on the way.
            double stretch = Math.max(ray.seconds(), LEAST_TRAVEL_S)
                    / Math.max(Arrays.stream(mean.seconds()).sum(), LEAST_TRAVEL_S);
            double variance = stretch * stretch * (mean.variance() + Stats.square(Absolutes.SITE_S));
            tstars[rows.size()] = stretch * mean.tstarS();
            seconds[rows.size()] = ray.seconds();
            fit += tstars[rows.size()] * ray.seconds() / variance;
            norm += ray.seconds() * ray.seconds() / variance;
            rows.add(new CellInversion.Row(ray.crossing(), Math.sqrt(variance), CellInversion.NO_GROUP));
        }
        double background = fit / norm;
        Arrays.setAll(tstars, i -> tstars[i] - background * seconds[i]);
        return solve(rows, tstars, background, 0, Snapshot.Cell::inverseQ);
    }

    private double[] change(Assessment assessment, Map<Key, Traced> used) {
        List<CellInversion.Row> rows = new ArrayList<>();
        DoubleStream.Builder changes = DoubleStream.builder();
        for (CellSums.Block block : assessment.blocks()) {
            for (CellSums.Path path : block.paths()) {
                if (!assessment.isOdd(path.station())) {
                    rows.add(new CellInversion.Row(
                            trace(new Key(block.cell(), path.station()), used).crossing(),
                            path.sigmaMs() / 1e3,
                            block.cell()));
                    changes.add(path.changeMs() / 1e3);
                }
            }
        }
        return solve(rows, changes.build().toArray(), 0, Double.NEGATIVE_INFINITY, Snapshot.Cell::inverseQChange);
    }

    /** Returns a value for every cell of the grid, NaN where no ray passes. */
    private double[] solve(
            List<CellInversion.Row> rows,
            double[] residualsS,
            double background,
            double least,
            ToDoubleFunction<Snapshot.Cell> previous) {
        CellInversion inversion = new CellInversion(volcano.grid(), rows, PRIOR);
        int[] cells = inversion.cells();
        double[] model = new double[volcano.grid().cells()];
        Arrays.fill(model, Double.NaN);
        last.forEach(cell -> model[cell.index()] = previous.applyAsDouble(cell));
        double[] start = new double[cells.length];
        Arrays.setAll(start, column -> Double.isNaN(model[cells[column]]) ? 0 : model[cells[column]] - background);
        double[] bounds = new double[cells.length];
        Arrays.fill(bounds, least - background);
        double[] values = inversion.solve(residualsS, start, bounds, LIMITS);
        Arrays.fill(model, Double.NaN);
        for (int column = 0; column < cells.length; column++) {
            model[cells[column]] = values[column] + background;
        }
        return model;
    }

    private Traced trace(Key key, Map<Key, Traced> used) {
        Point source = sources.centre(key.cell());
        Point receiver = requireNonNull(receivers.get(key.station()));
        Traced traced = used.containsKey(key) ? used.get(key) : rays.get(key);
        if (traced == null
                || !traced.source().equals(source)
                || !traced.receiver().equals(receiver)) {
            Ray ray = volcano.velocity().ray(Phase.P, source, receiver);
            traced = new Traced(source, receiver, volcano.grid().cross(ray), ray.seconds());
        }
        used.put(key, traced);
        return traced;
    }
}
