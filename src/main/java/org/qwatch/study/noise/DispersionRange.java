package org.qwatch.study.noise;

import java.util.List;
import java.util.stream.Stream;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.network.Network;

/**
 * What is looked for: Rayleigh waves of some periods, between two group velocities.
 *
 * @param periodsS in ascending order
 */
public record DispersionRange(List<Double> periodsS, double slowestKmS, double fastestKmS) {
    /** The configured model may be a mere guess, so the range about its Vs is wide. */
    private static final double SLOWEST = 0.3;

    private static final double FASTEST = 1.3;

    /** Returns the range that suits a model's Vs, from just under the ground to a third of the longest wavelength down. */
    public static DispersionRange around(Volcano volcano, Network network, List<Double> periodsS) {
        Point ground =
                ground(network.stations().stream().map(each -> volcano.frame().point(each.location())));
        double topKmS = volcano.velocity().speedKmS(Phase.S, ground);
        double deepKmS = topKmS;
        for (int i = 0; i < 3; i++) {
            deepKmS = Math.max(
                    deepKmS,
                    volcano.velocity()
                            .speedKmS(Phase.S, ground.plus(0, 0, deepKmS * periodsS.get(periodsS.size() - 1) / 3)));
        }
        return new DispersionRange(periodsS, SLOWEST * topKmS, FASTEST * deepKmS);
    }

    /** Returns the point under the volcano at the stations' mean elevation. */
    static Point ground(Stream<Point> stations) {
        return new Point(0, 0, stations.mapToDouble(Point::depthKm).average().orElse(0));
    }

    double shortestS() {
        return periodsS.get(0);
    }

    double longestS() {
        return periodsS.get(periodsS.size() - 1);
    }
}
