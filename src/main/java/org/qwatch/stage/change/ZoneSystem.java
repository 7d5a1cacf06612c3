package org.qwatch.stage.change;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import org.qwatch.numerics.Stats;

/**
 * The generalised least squares that gives each zone's change as a parameter of its own. Its unknowns are, in order:
 *
 * <ol>
 *   <li>the change in 1/Q of each zone, and of the rest of the volume;
 *   <li>the steady 1/Q of each of those, which shows when hypocentres move and rays spend more or less time there;
 *   <li>a drift of each station, the floor that no number of events removes.
 * </ol>
 *
 * All but the zones' changes are nuisances, held by priors, whose doubt passes into the zones' errors.
 */
final class ZoneSystem {
    /** Priors, as standard deviations. Those called free are too wide to matter. */
    private static final double FREE_INVERSE_Q = 0.3;

    private static final double FREE_MS = 500;
    private static final double PINNED = 1e-9;
    private static final double REST_CHANGE = 0.004;
    private static final double STEADY_ZONE = 0.03;
    private static final double STEADY_REST = 0.01;

    /** A zone whose error is above this is not resolved at all. */
    private static final double UNRESOLVED = 0.1;

    private final int zones;
    private final int dense;
    private final double driftMs;
    private final Map<String, Integer> stations = new HashMap<>();
    private final double[][] normal;
    private final double[] pull;
    private double squares;
    private int data;

    /** Leaves out every path of the given stations. */
    ZoneSystem(List<CellSums.Block> blocks, int zones, double driftS, Set<String> without) {
        this.zones = zones;
        dense = 2 * (zones + 1);
        driftMs = 1e3 * driftS;
        for (CellSums.Block block : blocks) {
            for (CellSums.Path path : block.paths()) {
                if (!without.contains(path.station())) {
                    stations.putIfAbsent(path.station(), dense + stations.size());
                }
            }
        }
        normal = new double[dense + stations.size()][dense + stations.size()];
        pull = new double[normal.length];
        blocks.forEach(this::add);
    }

    Set<String> stations() {
        return new TreeSet<>(stations.keySet());
    }

    private void add(CellSums.Block block) {
        List<CellSums.Path> paths = block.paths();
        int count = paths.size();
        int[] columns = new int[count];
        Arrays.setAll(columns, i -> stations.getOrDefault(paths.get(i).station(), -1));
        double[][] precision = block.precision();
        int kept = count;
        for (int i = 0; i < count; i++) {
            if (columns[i] < 0) {
                precision = without(precision, i);
                kept--;
            }
        }
        data += Math.max(0, kept - 1);
        double[] weighted = new double[dense];
        for (int i = 0; i < count; i++) {
            if (columns[i] < 0) {
                continue;
            }
            double change = 0;
            Arrays.fill(weighted, 0);
            for (int j = 0; j < count; j++) {
                if (columns[j] >= 0) {
                    change += precision[i][j] * paths.get(j).changeMs();
                    normal[columns[i]][columns[j]] += precision[i][j];
                    double[] regressors = paths.get(j).regressors();
                    for (int a = 0; a < dense; a++) {
                        weighted[a] += precision[i][j] * 1e3 * regressors[a];
                    }
                }
            }
            squares += paths.get(i).changeMs() * change;
            pull[columns[i]] += change;
            for (int a = 0; a < dense; a++) {
                double regressor = 1e3 * paths.get(i).regressors()[a];
                pull[a] += regressor * change;
                normal[a][columns[i]] += weighted[a];
                normal[columns[i]][a] += weighted[a];
                for (int b = 0; b < dense; b++) {
                    normal[a][b] += regressor * weighted[b];
                }
            }
        }
    }

    /** Returns the precision of the other values once one is no longer observed. */
    private static double[][] without(double[][] precision, int index) {
        double[][] rest = new double[precision.length][precision.length];
        for (int i = 0; i < rest.length; i++) {
            for (int j = 0; j < rest.length; j++) {
                rest[i][j] = precision[i][j] - precision[i][index] * precision[index][j] / precision[index][index];
            }
        }
        return rest;
    }

    /**
     * Solves with some changes held at zero and some stations free to have changed by any amount.
     *
     * @param changing which zones may have changed; the index after the last zone is the rest of the volume
     */
    Fit fit(IntPredicate changing, Set<String> free) {
        double[] priors = new double[normal.length];
        Arrays.fill(priors, driftMs);
        for (int zone = 0; zone <= zones; zone++) {
            priors[zone] = !changing.test(zone) ? PINNED : zone < zones ? FREE_INVERSE_Q : REST_CHANGE;
            priors[zones + 1 + zone] = zone < zones ? STEADY_ZONE : STEADY_REST;
        }
        stations.forEach((station, column) -> priors[column] = free.contains(station) ? FREE_MS : driftMs);
        double[][] matrix = new double[normal.length][];
        for (int i = 0; i < matrix.length; i++) {
            matrix[i] = normal[i].clone();
            matrix[i][i] += 1 / (priors[i] * priors[i]);
        }
        return new Fit(Symmetric.inverse(matrix), priors);
    }

    Fit fit() {
        return fit(zone -> true, Set.of());
    }

    /** A solution. Its errors grow, but never shrink, to match what it leaves unexplained. */
    final class Fit {
        private final double[][] covariance;
        private final double[] priors;
        private final double[] values;
        private final double misfit;
        private final int freedom;

        private Fit(double[][] covariance, double[] priors) {
            this.covariance = covariance;
            this.priors = priors;
            values = Symmetric.times(covariance, pull);
            misfit = squares - Symmetric.dot(values, pull);
            freedom = data
                    - (int) Arrays.stream(priors)
                            .filter(prior -> prior == FREE_INVERSE_Q || prior == FREE_MS)
                            .count();
        }

        Estimate zone(int zone) {
            double sigma = Math.sqrt(covariance[zone][zone]);
            return sigma > UNRESOLVED ? Estimate.NONE : new Estimate(values[zone], sigma * inflation(misfit, freedom));
        }

        /** Returns a station's change in seconds, were it alone set free. That takes no new solution, only a rank-one update. */
        Estimate station(String station) {
            Integer column = stations.get(station);
            if (column == null) {
                return Estimate.NONE;
            }
            double held = 1 / Stats.square(priors[column]) - 1 / (FREE_MS * FREE_MS);
            double release = 1 / (1 - held * covariance[column][column]);
            double sigmaMs = Math.sqrt(covariance[column][column] * release + driftMs * driftMs);
            double explained = held * release * values[column] * values[column];
            return sigmaMs > FREE_MS / 5
                    ? Estimate.NONE
                    : new Estimate(
                            values[column] * release / 1e3,
                            sigmaMs * inflation(misfit - explained, freedom - (held > 0 ? 1 : 0)) / 1e3);
        }

        /** Returns how much a zone's estimate rests on a station, for ranking them. */
        double reliance(int zone, String station) {
            int column = requireNonNull(stations.get(station));
            return Math.abs(covariance[zone][column]);
        }

        /** Two degrees of freedom that fit as expected are added, so that a handful of data cannot swing the factor. */
        private double inflation(double chiSquared, int degrees) {
            return Math.sqrt(Math.max(1, (chiSquared + 2) / (Math.max(0, degrees) + 2)));
        }
    }
}
