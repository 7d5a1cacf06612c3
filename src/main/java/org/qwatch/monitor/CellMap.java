package org.qwatch.monitor;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.qwatch.earth.Grid;
import org.qwatch.earth.Phase;
import org.qwatch.earth.Point;
import org.qwatch.earth.Ray;
import org.qwatch.earth.Volcano;
import org.qwatch.signal.Stats;
import org.qwatch.solve.CellInversion;
import org.qwatch.solve.Lsqr;

/**
 * The map: a rolling inversion for 1/Q from the window's calibrated paths, and one for its change from the contrasts. A
 * path is traced once, from its source cell's centre, and each inversion starts from its last result.
 */
final class CellMap {
    private static final CellInversion.Prior PRIOR = new CellInversion.Prior(0.004, 0.012);
    private static final Lsqr.Limits LIMITS = new Lsqr.Limits(25, 1e-3, 1e7);

    /** What site and source leave in an absolute t*, however many events are averaged. */
    private static final double SITE_S = 0.006;

    private static final double UNIT = 0x1p20;

    /** One calibrated t* in the window. */
    record Absolute(long timeUs, int cell, String station, double tstarS, double sigmaS) {}

    record Receiver(String station, Point point) {}

    record State(List<Absolute> window, List<Receiver> receivers, List<Snapshot.Cell> last) {
        static final State EMPTY = new State(List.of(), List.of(), List.of());
    }

    private record Key(int cell, String station) {}

    /** Whole numbers, for the reason given in {@link CellSums}. */
    private record Sum(long weight, long value) {}

    private record Traced(Point source, Point receiver, Grid.Crossing crossing, double seconds) {}

    private static final Comparator<Key> ORDER =
            Comparator.comparingInt(Key::cell).thenComparing(Key::station);

    private final Volcano volcano;
    private final SourceCells sources;
    private final Deque<Absolute> window = new ArrayDeque<>();
    private final Map<Key, Sum> sums = new TreeMap<>(ORDER);
    private final Map<String, Point> receivers = new TreeMap<>();
    private Map<Key, Traced> rays = new HashMap<>();
    private List<Snapshot.Cell> last;

    CellMap(Volcano volcano, SourceCells sources, State state) {
        this.volcano = volcano;
        this.sources = sources;
        state.window().forEach(this::add);
        state.receivers().forEach(receiver -> place(receiver.station(), receiver.point()));
        last = state.last();
    }

    State state() {
        return new State(
                List.copyOf(window),
                receivers.entrySet().stream()
                        .map(entry -> new Receiver(entry.getKey(), entry.getValue()))
                        .toList(),
                last);
    }

    void place(String station, Point receiver) {
        receivers.put(station, receiver);
    }

    void add(Absolute absolute) {
        window.add(absolute);
        sum(absolute, 1);
    }

    private void sum(Absolute absolute, int sign) {
        double weight = UNIT / Stats.square(absolute.sigmaS());
        sums.merge(
                new Key(absolute.cell(), absolute.station()),
                new Sum(sign * Math.round(weight), sign * Math.round(weight * absolute.tstarS())),
                (a, b) ->
                        a.weight() + b.weight() == 0 ? null : new Sum(a.weight() + b.weight(), a.value() + b.value()));
    }

    List<Snapshot.Cell> step(long windowStartUs, Assessment assessment) {
        while (!window.isEmpty() && window.element().timeUs() < windowStartUs) {
            sum(window.remove(), -1);
        }
        Map<Key, Traced> used = new HashMap<>();
        Model absolute = absolute(used);
        Model change = change(assessment, used);
        rays = used;
        int[] counts = new int[used.isEmpty() ? 0 : volcano.grid().cells()];
        for (Traced ray : used.values()) {
            for (int cell : ray.crossing().cells()) {
                counts[cell]++;
            }
        }
        last = IntStream.range(0, counts.length)
                .filter(cell -> counts[cell] > 0)
                .mapToObj(cell -> new Snapshot.Cell(cell, counts[cell], absolute.at(cell), change.at(cell)))
                .toList();
        return last;
    }

    private record Model(int[] cells, double[] values) {
        double at(int cell) {
            int column = Arrays.binarySearch(cells, cell);
            return column < 0 ? Double.NaN : values[column];
        }
    }

    private Model absolute(Map<Key, Traced> used) {
        List<CellInversion.Row> rows = new ArrayList<>();
        double[] tstars = new double[sums.size()];
        double[] seconds = new double[sums.size()];
        double fit = 0;
        double norm = 0;
        for (Map.Entry<Key, Sum> entry : sums.entrySet()) {
            Traced ray = trace(entry.getKey(), used);
            double variance = UNIT / entry.getValue().weight() + SITE_S * SITE_S;
            tstars[rows.size()] =
                    entry.getValue().value() / (double) entry.getValue().weight();
            seconds[rows.size()] = ray.seconds();
            fit += tstars[rows.size()] * ray.seconds() / variance;
            norm += ray.seconds() * ray.seconds() / variance;
            rows.add(new CellInversion.Row(ray.crossing(), Math.sqrt(variance), CellInversion.NO_GROUP));
        }
        double background = fit / norm;
        Arrays.setAll(tstars, i -> tstars[i] - background * seconds[i]);
        return solve(rows, tstars, background, 0, Snapshot.Cell::inverseQ);
    }

    private Model change(Assessment assessment, Map<Key, Traced> used) {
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

    private Model solve(
            List<CellInversion.Row> rows,
            double[] residualsS,
            double background,
            double least,
            ToDoubleFunction<Snapshot.Cell> previous) {
        CellInversion inversion = new CellInversion(volcano.grid(), rows, PRIOR);
        int[] cells = inversion.cells();
        double[] start = new double[cells.length];
        for (Snapshot.Cell cell : last) {
            int column = Arrays.binarySearch(cells, cell.index());
            if (column >= 0 && !Double.isNaN(previous.applyAsDouble(cell))) {
                start[column] = previous.applyAsDouble(cell) - background;
            }
        }
        double[] bounds = new double[cells.length];
        Arrays.fill(bounds, least - background);
        double[] values = inversion.solve(residualsS, start, bounds, LIMITS);
        Arrays.setAll(values, column -> values[column] + background);
        return new Model(cells, values);
    }

    private Traced trace(Key key, Map<Key, Traced> used) {
        Point source = sources.centre(key.cell());
        Point receiver = requireNonNull(receivers.get(key.station()));
        Traced traced = used.getOrDefault(key, rays.get(key));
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
