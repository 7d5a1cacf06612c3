package org.qwatch.view.check;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.earth.Zone;
import org.qwatch.stage.Pipeline;

/**
 * How well the stations could see a zone, from rays traced to trial earthquakes under the network.
 *
 * <p>The monitor gives each event a free term, so it sees only the differences between stations in the time that their
 * rays spend inside the zone; and an alarm must survive the loss of any one station. The figures are a best case: many
 * events, with errors down to the drift floor.
 *
 * @param trials the trial earthquakes
 * @param crossing those with a ray through the zone
 * @param revealing those from which a change of interest would be significant
 * @param smallestChange in 1/Q, from the best of them; infinite if none shows any
 * @param best where that one lies
 */
record ZoneSight(
        int trials,
        int crossing,
        int revealing,
        double smallestChange,
        @Nullable Point best) {
    private static final int NEAREST_STATIONS = 24;
    private static final int STEPS = 3;

    static ZoneSight of(Zone zone, Pipeline pipeline) {
        Volcano volcano = pipeline.volcano();
        List<Point> stations = pipeline.network().get().stations().stream()
                .map(station -> volcano.frame().point(station.location()))
                .sorted(Comparator.comparingDouble(zone.axis()::horizontalKm))
                .limit(NEAREST_STATIONS)
                .toList();
        List<Point> sources = sources(zone, volcano.grid(), stations);
        int index = volcano.zones().indexOf(zone);
        int crossing = 0;
        int revealing = 0;
        double smallest = Double.POSITIVE_INFINITY;
        Point best = null;
        for (Point source : sources) {
            double[] seconds = stations.stream()
                    .mapToDouble(
                            station -> volcano.secondsByZone(volcano.velocity().ray(Phase.P, source, station))[index])
                    .toArray();
            double change =
                    pipeline.monitor().significance() * pipeline.monitor().driftS() / contrastS(seconds);
            crossing += DoubleStream.of(seconds).anyMatch(inside -> inside > 0) ? 1 : 0;
            revealing += change <= pipeline.monitor().changeOfInterest() ? 1 : 0;
            if (change < smallest) {
                smallest = change;
                best = source;
            }
        }
        return new ZoneSight(sources.size(), crossing, revealing, smallest, best);
    }

    /** Returns a lattice in every layer, over the part of the grid that the stations surround, and under the zone. */
    private static List<Point> sources(Zone zone, Grid grid, List<Point> stations) {
        var east = stations.stream().mapToDouble(Point::eastKm).summaryStatistics();
        var north = stations.stream().mapToDouble(Point::northKm).summaryStatistics();
        List<Point> sources = new ArrayList<>();
        for (int layer = 0; layer < grid.layers(); layer++) {
            double depthKm = (grid.layerTopsKm().get(layer) + grid.layerBottomKm(layer)) / 2;
            sources.add(new Point(zone.axis().eastKm(), zone.axis().northKm(), depthKm));
            for (int i = 0; i <= 2 * STEPS; i++) {
                for (int j = 0; j <= 2 * STEPS; j++) {
                    sources.add(new Point(
                            east.getMin() + (east.getMax() - east.getMin()) * i / (2 * STEPS),
                            north.getMin() + (north.getMax() - north.getMin()) * j / (2 * STEPS),
                            depthKm));
                }
            }
        }
        return sources.stream().filter(source -> grid.cell(source) >= 0).toList();
    }

    /** Returns the root sum of squares about the mean, without the station that adds most to it. */
    private static double contrastS(double[] seconds) {
        if (seconds.length < 3) {
            return 0;
        }
        double mean = DoubleStream.of(seconds).average().orElseThrow();
        var squares = DoubleStream.of(seconds).map(s -> (s - mean) * (s - mean)).summaryStatistics();
        double left = squares.getSum() - squares.getMax() * seconds.length / (seconds.length - 1);
        return left > 1e-12 ? Math.sqrt(left) : 0;
    }
}
