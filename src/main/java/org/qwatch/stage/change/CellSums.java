package org.qwatch.stage.change;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qwatch.numerics.Stats;

/**
 * Running sums over the window's events from one source cell, with each event's free term projected out. The sums are
 * whole numbers, so retiring an event undoes adding it exactly, and year ten is as exact as the first day. Times are in
 * milliseconds here, which keeps the numbers near one.
 */
final class CellSums {
    private static final double UNIT = 0x1p32;

    /** A path's error never falls below that of this many events, however many it has. */
    private static final double MOST_INDEPENDENT_EVENTS = 50;

    /** The change in t* per km that hypocentres move within a cell, from small structure that no model holds. */
    private static final double MS_PER_KM_SHIFT = 3;

    /** The free term is given this variance, about one second squared, in place of an infinite one. */
    private static final double FREE_MS2 = 1e6;

    private static final int WEIGHT = 0;
    private static final int PULL = 1;
    private static final int BASELINE = 2;
    private static final int LATE = 3;
    private static final int SHIFT = 4;
    private static final int SECONDS = 7;

    /**
     * One path over the window.
     *
     * @param changeMs against the other paths of the cell
     * @param regressors the mean of its legs' seconds, then of their extra seconds
     */
    record Path(String station, int events, double changeMs, double sigmaMs, double lateShare, double[] regressors) {}

    /** The cell's paths in order of station, and the inverse of the covariance of their changes. */
    record Block(int cell, List<Path> paths, double[][] precision) {}

    private static final class Sums {
        final long[] totals;
        final Map<String, Long> normal = new HashMap<>();
        int events;

        Sums(int regions) {
            totals = new long[SECONDS + 2 * regions];
        }

        double mean(int index) {
            return totals[index] / (double) totals[WEIGHT];
        }
    }

    private final int cell;
    private final Map<String, Sums> paths = new TreeMap<>();
    private @Nullable Block block;

    CellSums(int cell) {
        this.cell = cell;
    }

    /** Adds an event with sign 1, or retires it with sign -1. */
    void add(Contrast contrast, int sign) {
        block = null;
        double total = 0;
        double sum = 0;
        for (Contrast.Leg leg : contrast.legs()) {
            total += weight(leg);
            sum += weight(leg) * 1e3 * leg.changeS();
        }
        for (Contrast.Leg leg : contrast.legs()) {
            int regions = leg.seconds().length;
            Sums sums = paths.computeIfAbsent(leg.station(), station -> new Sums(regions));
            double[] values = new double[sums.totals.length];
            values[WEIGHT] = 1;
            values[PULL] = 1e3 * leg.changeS() - sum / total;
            values[BASELINE] = 1e6 * leg.baselineVariance();
            values[LATE] = leg.late() ? 1 : 0;
            values[SHIFT] = leg.shift().eastKm();
            values[SHIFT + 1] = leg.shift().northKm();
            values[SHIFT + 2] = leg.shift().depthKm();
            System.arraycopy(leg.seconds(), 0, values, SECONDS, regions);
            System.arraycopy(leg.extraSeconds(), 0, values, SECONDS + regions, regions);
            for (int i = 0; i < values.length; i++) {
                sums.totals[i] += sign * Math.round(UNIT * weight(leg) * values[i]);
            }
            for (Contrast.Leg other : contrast.legs()) {
                if (!other.station().equals(leg.station())) {
                    long term = sign * Math.round(UNIT * (weight(leg) * weight(other) / total));
                    sums.normal.merge(other.station(), term, (a, b) -> a + b == 0 ? null : a + b);
                }
            }
            sums.events += sign;
            if (sums.events == 0) {
                paths.remove(leg.station());
            }
        }
    }

    Stream<String> stations() {
        return paths.keySet().stream();
    }

    boolean isEmpty() {
        return paths.isEmpty();
    }

    /** Returns the paths' changes. To their scatter it adds what does not average away however many events come. */
    Block block(double driftS) {
        if (block != null) {
            return block;
        }
        List<String> stations = List.copyOf(paths.keySet());
        List<Sums> all = List.copyOf(paths.values());
        int count = all.size();
        double[][] normal = new double[count][count];
        double[] pull = new double[count];
        for (int i = 0; i < count; i++) {
            normal[i][i] = 1 / FREE_MS2;
            for (int j = 0; j < count; j++) {
                double shared = all.get(i).normal.getOrDefault(stations.get(j), 0L) / UNIT;
                normal[i][j] -= shared;
                normal[i][i] += shared;
            }
            pull[i] = all.get(i).totals[PULL] / UNIT;
        }
        double[][] covariance = Symmetric.inverse(normal);
        double[] changes = Symmetric.times(covariance, pull);
        List<Path> described = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            Sums sums = all.get(i);
            double scatter = UNIT / sums.totals[WEIGHT];
            double shiftKm2 = Stats.square(sums.mean(SHIFT))
                    + Stats.square(sums.mean(SHIFT + 1))
                    + Stats.square(sums.mean(SHIFT + 2));
            double lasting = sums.mean(BASELINE)
                    + Stats.square(500 * driftS)
                    + MS_PER_KM_SHIFT * MS_PER_KM_SHIFT * shiftKm2
                    + Math.max(0, sums.events / MOST_INDEPENDENT_EVENTS - 1) * scatter;
            covariance[i][i] += lasting;
            double[] regressors = IntStream.range(SECONDS, sums.totals.length)
                    .mapToDouble(sums::mean)
                    .toArray();
            described.add(new Path(
                    stations.get(i),
                    sums.events,
                    changes[i],
                    Math.sqrt(scatter + lasting),
                    sums.mean(LATE),
                    regressors));
        }
        block = new Block(cell, described, Symmetric.inverse(covariance));
        return block;
    }

    private static double weight(Contrast.Leg leg) {
        return 1e-6 / leg.variance();
    }
}
