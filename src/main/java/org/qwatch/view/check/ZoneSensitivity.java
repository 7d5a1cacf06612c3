package org.qwatch.view.check;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.earth.Zone;
import org.qwatch.model.waveform.Time;
import org.qwatch.stage.Pipeline;
import org.qwatch.stage.change.DetectionLimit;

/**
 * How well the stations could see a zone, from rays traced to trial earthquakes under the network.
 *
 * <p>The figures come from the monitor's own model and thresholds, for one window of five earthquakes a day on paths that
 * the baseline knew. They allow for the loss of any one station.
 *
 * @param trials the trial earthquakes
 * @param crossing those with a ray through the zone
 * @param revealing those from which a change of interest would be significant
 * @param smallestChange in 1/Q, from the best of them; infinite if none shows any
 * @param best where that one lies
 * @param spread the smallest change with the earthquakes spread in, around and beneath the zone
 * @param events in one window
 */
record ZoneSensitivity(
        int trials,
        int crossing,
        int revealing,
        double smallestChange,
        @Nullable Point best,
        double spread,
        double events) {
    private static final int NEAREST_STATIONS = 24;
    static final double EVENTS_PER_DAY = 5;

    private static final int STEPS = 3;

    static ZoneSensitivity of(Zone zone, Pipeline pipeline) {
        Volcano volcano = pipeline.volcano();
        List<Point> stations = pipeline.network().get().stations().stream()
                .map(station -> volcano.frame().point(station.location()))
                .sorted(Comparator.comparingDouble(zone.axis()::horizontalKm))
                .limit(NEAREST_STATIONS)
                .toList();
        List<Point> sources = sources(zone, volcano.grid(), stations);
        int index = volcano.zones().indexOf(zone);
        DetectionLimit sight = DetectionLimit.of(pipeline.monitorRules());
        double events = EVENTS_PER_DAY * Time.micros(pipeline.monitor().window()) / Time.DAY;
        List<DetectionLimit.Sighting> beneath = new ArrayList<>();
        int crossing = 0;
        int revealing = 0;
        double smallest = Double.POSITIVE_INFINITY;
        Point best = null;
        for (Point source : sources) {
            double[] seconds = stations.stream()
                    .mapToDouble(
                            station -> volcano.secondsByZone(volcano.velocity().ray(Phase.P, source, station))[index])
                    .toArray();
            DetectionLimit.Sighting sighting = new DetectionLimit.Sighting(
                    source,
                    events,
                    IntStream.range(0, seconds.length)
                            .mapToObj(i -> new DetectionLimit.Line(String.valueOf(i), stations.get(i), seconds[i]))
                            .toList());
            double change = sight.detectable(List.of(sighting));
            if (source.horizontalKm(zone.axis()) <= 2 * zone.radiusKm()
                    && source.depthKm() >= zone.topKm()
                    && source.depthKm() <= zone.bottomKm() + 2 * zone.radiusKm()) {
                beneath.add(sighting);
            }
            crossing += DoubleStream.of(seconds).anyMatch(inside -> inside > 0) ? 1 : 0;
            revealing += change <= pipeline.monitor().changeOfInterest() ? 1 : 0;
            if (change < smallest) {
                smallest = change;
                best = source;
            }
        }
        List<DetectionLimit.Sighting> all = beneath.stream()
                .map(each -> new DetectionLimit.Sighting(each.source(), events / beneath.size(), each.lines()))
                .toList();
        return new ZoneSensitivity(sources.size(), crossing, revealing, smallest, best, sight.detectable(all), events);
    }

    /** Returns a lattice in every layer, over the part of the grid that the stations surround, and under and around the zone. */
    private static List<Point> sources(Zone zone, Grid grid, List<Point> stations) {
        var east = stations.stream().mapToDouble(Point::eastKm).summaryStatistics();
        var north = stations.stream().mapToDouble(Point::northKm).summaryStatistics();
        List<Point> sources = new ArrayList<>();
        for (int layer = 0; layer < grid.layers(); layer++) {
            double depthKm = (grid.layerTopsKm().get(layer) + grid.layerBottomKm(layer)) / 2;
            sources.add(new Point(zone.axis().eastKm(), zone.axis().northKm(), depthKm));
            for (int i = 0; i < 6; i++) {
                double km = 1.25 * zone.radiusKm();
                sources.add(zone.axis()
                        .plus(
                                km * Math.sin(i * Math.PI / 3),
                                km * Math.cos(i * Math.PI / 3),
                                depthKm - zone.axis().depthKm()));
            }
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
}
