package org.qwatch.simulate;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Ray;
import org.qwatch.model.earth.Zone;
import org.qwatch.model.network.Station;

/**
 * Where everything lies on a simulated volcano: Sierra Negra's network, or one drawn at random.
 *
 * @param stations nearest the first zone first
 * @param zones that the monitor is given: the one for intrusions, and a neighbour that must stay quiet
 * @param body whose 1/Q changes
 * @param clusters of earthquakes
 * @param patches of rock that have always differed from the rest, unknown to the monitor
 */
public record VolcanoGeometry(
        List<Station> stations, List<Zone> zones, Zone body, List<Point> clusters, List<Patch> patches) {
    private static final int CLUSTERS = 6;

    /** A steady departure from the background's 1/Q. */
    public record Patch(Zone shape, double inverseQ) {}

    static VolcanoGeometry of(Plan plan) {
        SplittableRandom random = plan.random(9);
        List<Zone> zones = List.of(SierraNegra.CALDERA, SierraNegra.NORTHEAST);
        List<Station> stations = SierraNegra.STATIONS;
        List<Patch> patches = new ArrayList<>();
        Zone body = SierraNegra.CALDERA;
        if (plan.randomGeometry()) {
            Point axis = around(new Point(0, 0, 0), random.nextDouble(0, 1.5), random);
            double topKm = random.nextDouble(-0.5, 0.5);
            Point beside = around(axis, random.nextDouble(4.1, 5), random);
            zones = List.of(
                    new Zone("caldera", axis, 2, topKm, topKm + random.nextDouble(2.5, 3.5)),
                    new Zone("neighbour", beside, 2, topKm, topKm + 3));
            stations = stations(axis, random);
            // Nobody draws a zone exactly on its body.
            body = new Zone(
                    "body",
                    around(axis, random.nextDouble(0, 0.3), random),
                    2,
                    topKm,
                    zones.get(0).bottomKm());
            for (int i = 0; i < 8; i++) {
                double top = random.nextDouble(-1, 5);
                Point at = around(axis, random.nextDouble(0, 9), random);
                patches.add(new Patch(
                        new Zone("patch", at, random.nextDouble(1, 2.5), top, top + random.nextDouble(1, 3)),
                        random.nextDouble(-0.003, 0.012)));
            }
        }
        Point axis = zones.get(0).axis();
        List<Point> clusters = new ArrayList<>();
        int count = plan.randomGeometry() ? random.nextInt(3, CLUSTERS + 1) : CLUSTERS;
        SplittableRandom places = plan.randomGeometry() ? random : plan.random(1);
        for (int i = 0; i < count; i++) {
            double azimuth = 2 * Math.PI * (i + places.nextDouble()) / count;
            double km = places.nextDouble(1.5, 3.5);
            clusters.add(axis.plus(km * Math.sin(azimuth), km * Math.cos(azimuth), places.nextDouble(2.5, 5)));
        }
        if (plan.scenario() == Scenario.FLANK) {
            body = flank(zones, stations, clusters, random);
        }
        return new VolcanoGeometry(stations, zones, body, clusters, patches);
    }

    /** Half of them stand on the edifice, and half around its foot. */
    private static List<Station> stations(Point axis, SplittableRandom random) {
        double heightM = random.nextDouble(800, 2200);
        List<Point> points = new ArrayList<>();
        while (points.size() < SierraNegra.STATIONS.size()) {
            Point point = around(
                    new Point(0, 0, 0),
                    points.size() < 5 ? random.nextDouble(0.5, 5) : random.nextDouble(5, 13),
                    random);
            if (points.stream().allMatch(other -> other.horizontalKm(point) > 1.5)) {
                points.add(point);
            }
        }
        points.sort(Comparator.comparingDouble(axis::horizontalKm));
        List<Station> stations = new ArrayList<>();
        for (Point point : points) {
            Location at = SierraNegra.FRAME.location(point);
            double elevationM = Math.rint(heightM * Math.exp(-point.horizontalKm(new Point(0, 0, 0)) / 7));
            stations.add(new Station(
                    "SN.R" + stations.size(), Location.atElevation(at.latitude(), at.longitude(), elevationM)));
        }
        return stations;
    }

    /** Of some places clear of every zone, takes the one that the third best station sees longest. No method sees without rays. */
    private static Zone flank(List<Zone> zones, List<Station> stations, List<Point> clusters, SplittableRandom random) {
        List<Zone> tried = new ArrayList<>();
        while (tried.size() < 6) {
            Point at = around(zones.get(0).axis(), random.nextDouble(4.3, 5.5), random);
            if (at.horizontalKm(zones.get(1).axis()) > 4.3) {
                tried.add(new Zone("flank", at, 2, 0, 3.5));
            }
        }
        return tried.stream()
                .max(Comparator.comparingDouble(zone -> stations.stream()
                        .mapToDouble(station -> clusters.stream()
                                .mapToDouble(cluster -> zone.secondsInside(new Ray(
                                        List.of(new Ray.Leg(cluster, SierraNegra.FRAME.point(station.location()), 1)))))
                                .sum())
                        .sorted()
                        .toArray()[stations.size() - 3]))
                .orElseThrow();
    }

    private static Point around(Point centre, double km, SplittableRandom random) {
        double azimuth = random.nextDouble(2 * Math.PI);
        return centre.plus(km * Math.sin(azimuth), km * Math.cos(azimuth), 0);
    }

    public Point middleOfBody() {
        return body.axis().plus(0, 0, (body.topKm() + body.bottomKm()) / 2);
    }

    /** Returns how much of the body a diffuse wavefield around a point feels: 1 above it, and less over some kilometres. */
    double nearness(Point point) {
        return Math.exp(-Math.pow(point.horizontalKm(body.axis()) / (2.5 * body.radiusKm()), 2));
    }
}
