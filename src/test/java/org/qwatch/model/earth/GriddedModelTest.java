package org.qwatch.model.earth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;

class GriddedModelTest {
    private static final Grid REGION = new Grid(15, 0.5, List.of(-1.0, 3.0), 13);
    private static final Point STATION = new Point(3.3, -2.1, -0.8);

    /** The gradient of the speed in 1/s, tilted so that no axis is special. */
    private static final Point GRADIENT = new Point(0.04, -0.03, 0.2);

    private static final Point ORIGIN = new Point(0, 0, 0);

    private static double tilted(Point at) {
        return 4
                + GRADIENT.eastKm() * at.eastKm()
                + GRADIENT.northKm() * at.northKm()
                + GRADIENT.depthKm() * at.depthKm();
    }

    private static GriddedModel model(ToDoubleFunction<Point> vpKmS) {
        double[] across =
                IntStream.rangeClosed(-50, 50).mapToDouble(i -> i / 2.0).toArray();
        double[] down = IntStream.rangeClosed(-6, 50).mapToDouble(i -> i / 2.0).toArray();
        int side = across.length;
        float[] p = new float[side * side * down.length];
        float[] s = new float[p.length];
        for (int i = 0; i < p.length; i++) {
            p[i] = (float)
                    vpKmS.applyAsDouble(new Point(across[i % side], across[i / side % side], down[i / side / side]));
            s[i] = p[i] / 1.75f;
        }
        return new GriddedModel(new Lattice(across, across, down, p), new Lattice(across, across, down, s), REGION);
    }

    private static List<Point> sources() {
        SplittableRandom random = new SplittableRandom(1);
        return IntStream.range(0, 300)
                .mapToObj(i -> i % 5 == 0
                        ? STATION.plus(random.nextDouble(-2, 2), random.nextDouble(-2, 2), random.nextDouble(2))
                        : new Point(random.nextDouble(-15, 15), random.nextDouble(-15, 15), random.nextDouble(-1, 13)))
                .toList();
    }

    /** The time between two points where speed is linear in position. */
    private static double exactS(Point a, Point b) {
        double g = GRADIENT.distanceKm(ORIGIN);
        double x = 1 + Math.pow(g * a.distanceKm(b), 2) / (2 * tilted(a) * tilted(b));
        return Math.log(x + Math.sqrt(x * x - 1)) / g;
    }

    @Test
    void inAUniformMediumRaysAreStraight() {
        GriddedModel model = model(at -> 5);
        for (Point source : sources()) {
            double expected = source.distanceKm(STATION) / 5 * 1.75;
            assertThat(model.timesTo(Phase.S, STATION).applyAsDouble(source))
                    .isCloseTo(expected, withinPercentage(0.01));
            assertThat(model.ray(Phase.S, source, STATION).seconds()).isCloseTo(expected, withinPercentage(0.01));
        }
        assertThat(model.ray(Phase.S, STATION, STATION).seconds()).isZero();
        assertThat(model.ray(Phase.S, new Point(300, 0, 60), STATION).seconds()).isCloseTo(106, within(0.5));
    }

    @Test
    void inATiltedGradientTimesAndCircularRaysMatchTheClosedForm() {
        GriddedModel model = model(GriddedModelTest::tilted);
        double table = 0;
        double traced = 0;
        double astray = 0;
        for (Point source : sources()) {
            double exact = exactS(source, STATION);
            Ray ray = model.ray(Phase.P, source, STATION);
            table = Math.max(table, Math.abs(model.timesTo(Phase.P, STATION).applyAsDouble(source) / exact - 1));
            traced = Math.max(traced, Math.abs(ray.seconds() / exact - 1));
            for (Ray.Leg leg : ray.legs()) {
                astray = Math.max(astray, offArcKm(source, leg.to()) / source.distanceKm(STATION));
            }
        }
        System.out.printf(
                "3-D model, worst of 300: table %.3f%%, ray time %.3f%%, ray off its arc %.3f%% of the distance%n",
                100 * table, 100 * traced, 100 * astray);
        assertThat(List.of(table, traced, astray)).allMatch(error -> error < 0.005);
    }

    /** The true ray is an arc about a centre at zero speed, in the plane of its ends and the gradient. */
    private static double offArcKm(Point source, Point at) {
        Vector3D gradient = vector(GRADIENT);
        Vector3D down = gradient.normalize();
        Vector3D chord = vector(source).subtract(vector(STATION));
        Vector3D along = chord.subtract(chord.dotProduct(down), down).normalize();
        double x = chord.dotProduct(along);
        double stationZ = tilted(STATION) / gradient.getNorm();
        double sourceZ = tilted(source) / gradient.getNorm();
        double centreX = (x * x + sourceZ * sourceZ - stationZ * stationZ) / (2 * x);
        Vector3D offset = vector(at).subtract(vector(STATION));
        double radial = Math.hypot(offset.dotProduct(along) - centreX, tilted(at) / gradient.getNorm())
                - Math.hypot(centreX, stationZ);
        return Math.hypot(radial, offset.dotProduct(along.crossProduct(down)));
    }

    private static Vector3D vector(Point point) {
        return new Vector3D(point.eastKm(), point.northKm(), point.depthKm());
    }

    @Test
    void theFirstArrivalGoesAroundASlowBody() {
        Point body = STATION.plus(0, 0, 5);
        Point source = STATION.plus(0.3, 0.1, 10);
        GriddedModel model = model(at -> at.distanceKm(body) < 2 ? 1.5 : 5);
        Ray ray = model.ray(Phase.P, source, STATION);
        double aroundKm = 2 * Math.sqrt(25 - 4) + 4 * Math.asin(0.4);
        assertThat(ray.legs()).allMatch(leg -> leg.to().distanceKm(body) > 1.8);
        assertThat(ray.seconds()).isCloseTo(aroundKm / 5, withinPercentage(4));
        assertThat(model.timesTo(Phase.P, STATION).applyAsDouble(source)).isCloseTo(aroundKm / 5, withinPercentage(4));
    }
}
