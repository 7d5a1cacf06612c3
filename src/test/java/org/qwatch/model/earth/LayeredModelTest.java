package org.qwatch.model.earth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LayeredModelTest {
    private static final Point STATION = new Point(0, 0, -1.2);

    private static LayeredModel model(LayeredModel.Interpolation interpolation, double... depthAndSpeed) {
        List<LayeredModel.Row> rows = new ArrayList<>();
        for (int i = 0; i < depthAndSpeed.length; i += 2) {
            rows.add(new LayeredModel.Row(depthAndSpeed[i], depthAndSpeed[i + 1], depthAndSpeed[i + 1] / 1.75));
        }
        return new LayeredModel(rows, interpolation);
    }

    @ParameterizedTest
    @CsvSource({"0,4", "3,-2.5", "7,-1.2", "0.1,-1.1", "40,9"})
    void uniformRockGivesStraightRaysFromAboveAndBelow(double offsetKm, double depthKm) {
        LayeredModel model = model(LayeredModel.Interpolation.LAYERS, 0, 4);
        Point source = new Point(0.6 * offsetKm, -0.8 * offsetKm, depthKm);
        double expected = source.distanceKm(STATION) / 4;
        assertThat(model.ray(Phase.P, source, STATION).seconds()).isCloseTo(expected, within(1e-6));
        assertThat(model.timesTo(Phase.S, STATION).applyAsDouble(source)).isCloseTo(1.75 * expected, within(1e-4));
    }

    @Test
    void headWaveOvertakesTheDirectWave() {
        LayeredModel model = model(LayeredModel.Interpolation.LAYERS, 0, 3, 2, 6);
        double expected = 30 / 6.0 + (3.2 + 1) * Math.sqrt(1 / 9.0 - 1 / 36.0);
        assertThat(model.ray(Phase.P, new Point(30, 0, 1), STATION).seconds()).isCloseTo(expected, within(1e-6));
    }

    @ParameterizedTest
    @CsvSource({"0,6", "5,3", "12,0", "30,2", "45,8"})
    void gradientMatchesTheCircularRay(double offsetKm, double depthKm) {
        LayeredModel model = model(LayeredModel.Interpolation.LINEAR, -2, 3, 38, 11);
        Point source = new Point(offsetKm, 0, depthKm);
        double x = 1 + Math.pow(0.2 * source.distanceKm(STATION), 2) / (2 * (3.4 + 0.2 * depthKm) * (3.4 - 0.2 * 1.2));
        double expected = Math.log(x + Math.sqrt(x * x - 1)) / 0.2;
        Ray ray = model.ray(Phase.P, source, STATION);
        assertThat(ray.seconds()).isCloseTo(expected, withinPercentage(0.2));
        assertThat(model.timesTo(Phase.P, STATION).applyAsDouble(source)).isCloseTo(expected, withinPercentage(0.2));
        assertThat(ray.legs().get(ray.legs().size() - 1).to().distanceKm(STATION))
                .isLessThan(1e-5);
    }

    @Test
    void cellsAndZonesShareOutTheRaysTime() {
        Ray ray = model(LayeredModel.Interpolation.LAYERS, 0, 5)
                .ray(Phase.P, new Point(-3, 0.1, 2.8), new Point(3, 0.1, -1.2));
        Grid.Crossing crossing = new Grid(5, 0.5, List.of(-1.0, 0.0, 2.0), 6).cross(ray);
        assertThat(Arrays.stream(crossing.seconds()).sum()).isCloseTo(Math.sqrt(52) / 5, within(1e-6));
        Zone zone = new Zone("z", new Point(0, 0.1, 0), 1.5, 0.8, 9);
        assertThat(zone.secondsInside(ray)).isCloseTo(ray.seconds() / 4, within(1e-6));
    }

    @Test
    void whereZonesOverlapTheSmallerHasTheRay() {
        LayeredModel model = model(LayeredModel.Interpolation.LAYERS, 0, 5);
        Volcano volcano = new Volcano(
                "v",
                new LocalFrame(0, 0),
                model,
                new Grid(5, 0.5, List.of(0.0), 6),
                List.of(
                        new Zone("edifice", new Point(0, 0, 0), 3, 0, 3),
                        new Zone("summit", new Point(0, 0, 0), 1, 0, 3),
                        new Zone("flank", new Point(2, 0, 0), 1.5, 0, 3)));
        assertThat(volcano.secondsByZone(model.ray(Phase.P, new Point(-5, 0, 1), new Point(5, 0, 1))))
                .containsExactly(new double[] {2 / 5.0, 2 / 5.0, 2.5 / 5, 3.5 / 5}, within(1e-6));
    }

    @Test
    void frameHoldsAcrossTheDateLine() {
        LocalFrame frame = new LocalFrame(52, 179.95);
        Point point = frame.point(new Location(52, -179.95, 1));
        assertThat(point.eastKm()).isCloseTo(11.119 * Math.cos(Math.toRadians(52)), within(0.01));
        assertThat(frame.location(point).longitude()).isCloseTo(-179.95, within(1e-9));
    }
}
