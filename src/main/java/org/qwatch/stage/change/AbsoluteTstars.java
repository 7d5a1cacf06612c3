package org.qwatch.stage.change;

import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.numerics.Rows;
import org.qwatch.numerics.Stats;
import org.qwatch.numerics.Symmetric;
import org.qwatch.stage.change.ChangeState.Leg;

/**
 * The window's calibrated t* of one phase, as a mean for each path. They tell 1/Q itself, which is far less sure
 * than its change, as site and source do not cancel.
 */
final class AbsoluteTstars {
    /** What a site leaves in an absolute t*, however many events are averaged. */
    static final double SITE_S = 0.006;
    /** What a wrong source shape leaves in all of them alike. */
    private static final double SOURCE_S = 0.01;
    /** What one path has to itself and no number of its events removes. */
    private static final double PATH_S = 0.003;

    private static final double FREE_INVERSE_Q = 0.3;
    private static final double UNRESOLVED = 0.02;
    /** A path's weighted mean over the window, with its rays' seconds in each zone and last in the rest. */
    record Mean(Point source, String station, Point receiver, double tstarS, double variance, double[] seconds) {}

    private AbsoluteTstars() {}

    static List<Mean> means(Window window, Phase phase) {
        return window.paths(phase, member -> !Double.isNaN(member.leg().tstarS())).stream()
                .map(AbsoluteTstars::mean)
                .toList();
    }

    private static Mean mean(List<Window.Member> members) {
        Leg first = members.get(0).leg();
        double weights = members.stream()
                .mapToDouble(member -> 1 / Stats.square(member.leg().sigmaS()))
                .sum();
        double tstarS = 0;
        double[] seconds = new double[first.seconds().length];
        for (Window.Member member : members) {
            double share = 1 / Stats.square(member.leg().sigmaS()) / weights;
            tstarS += share * member.leg().tstarS();
            Rows.add(seconds, seconds.length, member.leg().seconds(), share);
        }
        return new Mean(Window.centre(members), first.station(), first.receiver(), tstarS, 1 / weights, seconds);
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
        double misfit = (products[data][data] - Rows.dot(values, pull)) / Math.max(1, means.size() - offset);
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
