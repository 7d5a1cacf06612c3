package org.qwatch.validation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.qwatch.Replayed;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.measurement.Measurement;
import org.qwatch.model.measurement.PathMeasurement;
import org.qwatch.numerics.Stats;
import org.qwatch.simulate.Quake;
import org.qwatch.simulate.SierraNegra;
import org.qwatch.simulate.Simulation;
import org.qwatch.simulate.TruePath;

/** Measured t* and corner frequencies against a simulation's truth. Times are in milliseconds. */
record Accuracy(double accepted, double biasMs, double rmsMs, double coverage, double cornerError) {
    record Pair(Measurement measurement, PathMeasurement path, TruePath truth) {
        double errorMs() {
            return 1e3 * (path.fit().tstarS() - truth.tstarS());
        }
    }

    static List<Pair> pairs(Simulation simulation, Replayed replayed, Phase phase) {
        List<Pair> pairs = new ArrayList<>();
        for (Measurement measurement : replayed.measurements()) {
            Quake quake = nearest(simulation, measurement);
            for (TruePath truth : simulation.paths(quake)) {
                measurement.paths().stream()
                        .filter(path -> path.fit() != null
                                && path.phase() == phase
                                && truth.phase() == phase
                                && path.channel().stationId().equals(truth.station()))
                        .forEach(path -> pairs.add(new Pair(measurement, path, truth)));
            }
        }
        return pairs;
    }

    static Quake nearest(Simulation simulation, Measurement measurement) {
        return Collections.min(
                simulation.quakes(),
                Comparator.comparingLong(
                        quake -> Math.abs(quake.originUs() - measurement.event().originUs())));
    }

    /** The share accepted is of all the true paths, whether or not their event was found. */
    static Accuracy of(Simulation simulation, Replayed replayed, Phase phase) {
        List<Pair> pairs = pairs(simulation, replayed, phase);
        return new Accuracy(
                pairs.size() / (double) (simulation.quakes().size() * SierraNegra.STATIONS.size()),
                pairs.stream().mapToDouble(Pair::errorMs).average().orElseThrow(),
                Math.sqrt(pairs.stream()
                        .mapToDouble(pair -> Stats.square(pair.errorMs()))
                        .average()
                        .orElseThrow()),
                pairs.stream()
                                .filter(pair -> Math.abs(pair.errorMs())
                                        <= 1e3 * pair.path().fit().sigmaS())
                                .count()
                        / (double) pairs.size(),
                Stats.median(
                        pairs,
                        pair -> Math.abs(
                                pair.path().fit().cornerHz() / pair.truth().cornerHz() - 1)));
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "accepted %.0f%%, bias %+.1f ms, RMS %.1f ms, 1 sigma holds %.0f%%, median fc error %.1f%%",
                100 * accepted,
                biasMs,
                rmsMs,
                100 * coverage,
                100 * cornerError);
    }
}
