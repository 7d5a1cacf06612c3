package org.qwatch.stage.change;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.qwatch.numerics.Stats;

/**
 * The window's calibrated t* of one phase, as a running mean for each path. They tell 1/Q itself, which is far less sure
 * than its change, as site and source do not cancel.
 */
public final class Absolutes {
    /** What a site leaves in an absolute t*, however many events are averaged. */
    static final double SITE_S = 0.006;
    /** What a wrong source shape leaves in all of them alike. */
    private static final double SOURCE_S = 0.01;
    /** What one path has to itself and no number of its events removes. */
    private static final double PATH_S = 0.003;

    private static final double FREE_INVERSE_Q = 0.3;
    private static final double UNRESOLVED = 0.02;
    private static final double UNIT = 0x1p20;
    private static final int WEIGHT = 0;
    private static final int TSTAR = 1;
    private static final int SECONDS = 2;

    /** One t*, with its ray's seconds as in {@link Sample.Reading}. */
    public record Value(long timeUs, int cell, String station, double tstarS, double sigmaS, double[] seconds) {}

    /** A path's weighted mean over the window. */
    record Mean(int cell, String station, double tstarS, double variance, double[] seconds) {}

    private record Key(int cell, String station) {}

    private final Deque<Value> window = new ArrayDeque<>();
    /** Whole numbers, for the reason given in {@link CellSums}. */
    private final Map<Key, long[]> sums =
            new TreeMap<>(Comparator.comparingInt(Key::cell).thenComparing(Key::station));

    Absolutes(List<Value> state) {
        state.forEach(this::add);
    }

    List<Value> state() {
        return List.copyOf(window);
    }

    void accept(Sample sample) {
        for (Sample.Reading reading : sample.readings()) {
            Estimate tstarS = reading.tstarS();
            if (tstarS.isKnown()) {
                add(new Value(
                        sample.timeUs(),
                        sample.cell(),
                        reading.channel().stationId(),
                        tstarS.value(),
                        tstarS.sigma(),
                        reading.seconds()));
            }
        }
    }

    private void add(Value value) {
        window.add(value);
        sum(value, 1);
    }

    private void sum(Value value, int sign) {
        Key key = new Key(value.cell(), value.station());
        long[] totals = sums.computeIfAbsent(key, first -> new long[SECONDS + value.seconds().length]);
        double weight = UNIT / Stats.square(value.sigmaS());
        totals[WEIGHT] += sign * Math.round(weight);
        totals[TSTAR] += sign * Math.round(weight * value.tstarS());
        for (int region = 0; region < value.seconds().length; region++) {
            totals[SECONDS + region] += sign * Math.round(weight * value.seconds()[region]);
        }
        if (totals[WEIGHT] == 0) {
            sums.remove(key);
        }
    }

    /** Retires the values before a time, and returns the means of the rest. */
    List<Mean> slide(long startUs) {
        while (!window.isEmpty() && window.element().timeUs() < startUs) {
            sum(window.remove(), -1);
        }
        List<Mean> means = new ArrayList<>();
        sums.forEach((key, totals) -> means.add(new Mean(
                key.cell(),
                key.station(),
                totals[TSTAR] / (double) totals[WEIGHT],
                UNIT / totals[WEIGHT],
                Arrays.stream(totals, SECONDS, totals.length)
                        .mapToDouble(total -> total / (double) totals[WEIGHT])
                        .toArray())));
        return means;
    }

    /**
     * Returns each zone's 1/Q by generalised least squares, beside the rest of the volume and an offset for all paths. Each
     * station's site is an error that its paths share.
     */
    static List<Estimate> inverseQ(List<Mean> means, int zones) {
        int offset = zones + 1;
        int data = zones + 2;
        // Products of the regressors and, in the last place, of the data.
        double[][] products = new double[data + 1][data + 1];
        for (List<Mean> station : means.stream()
                .collect(Collectors.groupingBy(Mean::station, TreeMap::new, Collectors.toList()))
                .values()) {
            double[] site = new double[data + 1];
            for (Mean mean : station) {
                double weight = 1 / (mean.variance() + PATH_S * PATH_S);
                double[] row = Arrays.copyOf(mean.seconds(), data + 1);
                row[offset] = 1;
                row[data] = mean.tstarS();
                addOuter(products, weight, row);
                Arrays.setAll(site, i -> site[i] + weight * row[i]);
            }
            addOuter(products, -1 / (site[offset] + 1 / (SITE_S * SITE_S)), site);
        }
        double[][] normal = new double[data][];
        for (int i = 0; i < data; i++) {
            normal[i] = Arrays.copyOf(products[i], data);
            normal[i][i] += 1 / Stats.square(i == offset ? SOURCE_S : FREE_INVERSE_Q);
        }
        double[][] covariance = Symmetric.inverse(normal);
        double[] pull = Arrays.copyOf(products[data], data);
        double[] values = Symmetric.times(covariance, pull);
        double misfit = (products[data][data] - Symmetric.dot(values, pull)) / Math.max(1, means.size() - offset);
        return IntStream.range(0, zones)
                .mapToObj(zone -> new Estimate(
                        Math.max(0, values[zone]), Math.sqrt(covariance[zone][zone] * Math.max(1, misfit))))
                .map(estimate -> estimate.sigma() > UNRESOLVED ? Estimate.NONE : estimate)
                .toList();
    }

    private static void addOuter(double[][] matrix, double factor, double[] row) {
        for (int i = 0; i < row.length; i++) {
            for (int j = 0; j < row.length; j++) {
                matrix[i][j] += factor * row[i] * row[j];
            }
        }
    }
}
