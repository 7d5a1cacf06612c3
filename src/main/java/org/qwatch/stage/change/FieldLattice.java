package org.qwatch.stage.change;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.util.FastMath;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Ray;
import org.qwatch.model.earth.Volcano;
import org.qwatch.numerics.Stats;
import org.qwatch.stage.change.ChangeState.Geometry;
import org.qwatch.stage.change.ChangeState.Reading;
import org.qwatch.stage.change.ChangeState.Region;
import org.qwatch.stage.change.ChangeState.Sample;

/**
 * The nodes of the steady field and the regions of the scan. Both are finest around the baseline's earthquakes and
 * widen outward, where rays are few, so that a bounded number covers any network.
 */
final class FieldLattice {
    static final int MOST_REGIONS = 128;

    /** Interpolated linearly, nodes this far apart make a field that is correlated over 1.5 km. */
    private static final double SPACING_KM = 2.5;

    /** The lattice is even for about this many spacings from its centre. */
    private static final double EVEN = 3;

    /** A region's radius, and its distance from the next, in spacings. Neighbours overlap. */
    private static final double REGION = 0.8;

    private static final int REACH = 8;
    private static final int SIDE = 64;
    private static final double LEAST_RELIEF_KM = 0.5;

    /** A node that a ray spends less than this near is left out of its row. */
    private static final double LEAST_SECONDS = 0.01;

    private FieldLattice() {}

    /** Lays the lattice out for some stations, and keeps the regions that a baseline's rays see best. */
    static Geometry of(Volcano volcano, List<Point> stations, List<Sample> baseline) {
        Grid grid = volcano.grid();
        List<Point> sources = baseline.stream().map(Sample::source).toList();
        Point centre = sources.isEmpty()
                ? new Point(0, 0, grid.topKm())
                : new Point(Stats.median(sources, Point::eastKm), Stats.median(sources, Point::northKm), grid.topKm());
        double spacingKm = Math.min(SPACING_KM, grid.halfWidthKm() / 4);
        var depths = stations.stream().mapToDouble(Point::depthKm).summaryStatistics();
        return new Geometry(
                centre,
                spacingKm,
                Stats.median(stations, Point::depthKm),
                Math.max(LEAST_RELIEF_KM, depths.getMax() - depths.getMin()),
                regions(volcano, centre, spacingKm, baseline));
    }

    private static List<Region> regions(Volcano volcano, Point centre, double spacingKm, List<Sample> baseline) {
        List<Region> all = new ArrayList<>();
        for (int i = -REACH; i <= REACH; i++) {
            for (int j = -REACH; j <= REACH; j++) {
                for (int k = 0; k <= REACH; k++) {
                    double[] at = {REGION * i / EVEN, REGION * j / EVEN, REGION * (k + 0.5) / EVEN};
                    double km = EVEN * spacingKm;
                    Point point = centre.plus(km * Math.sinh(at[0]), km * Math.sinh(at[1]), km * Math.sinh(at[2]));
                    double stretch = Math.cbrt(Math.cosh(at[0]) * Math.cosh(at[1]) * Math.cosh(at[2]));
                    if (volcano.grid().cell(point) >= 0) {
                        all.add(new Region(point, REGION * spacingKm * stretch));
                    }
                }
            }
        }
        Map<String, double[]> squares = new HashMap<>();
        for (int n = 0; n < baseline.size(); n += 1 + baseline.size() / 60) {
            for (Reading reading : baseline.get(n).readings()) {
                if (reading.phase() == Phase.P) {
                    Ray ray = volcano.velocity()
                            .ray(
                                    Phase.P,
                                    baseline.get(n).source(),
                                    reading.sensor().receiver());
                    double[] sums = squares.computeIfAbsent(
                            reading.sensor().channel().stationId(), id -> new double[all.size()]);
                    for (int r = 0; r < sums.length; r++) {
                        sums[r] += Stats.square(seconds(all.get(r), ray));
                    }
                }
            }
        }
        // What one station alone sees cannot be told from that station, so a region ranks by the others.
        Map<Region, Double> seen = new HashMap<>();
        for (int r = 0; r < all.size(); r++) {
            int region = r;
            double[] sums = squares.values().stream()
                    .mapToDouble(each -> each[region])
                    .sorted()
                    .toArray();
            double others = 0;
            for (int i = 0; i < sums.length - 1; i++) {
                others += sums[i];
            }
            seen.put(all.get(r), others);
        }
        ToDoubleFunction<Region> rank = region -> -seen.getOrDefault(region, 0.0) / Stats.square(region.radiusKm());
        return all.stream()
                .sorted(Comparator.comparingDouble(rank)
                        .thenComparingDouble(region -> region.centre().distanceKm(centre)))
                .limit(MOST_REGIONS)
                .toList();
    }

    /** Returns the time that a ray spends in a region. */
    static double seconds(Region region, Ray ray) {
        double seconds = 0;
        Point centre = region.centre();
        for (Ray.Leg leg : ray.legs()) {
            double east = leg.to().eastKm() - leg.from().eastKm();
            double north = leg.to().northKm() - leg.from().northKm();
            double down = leg.to().depthKm() - leg.from().depthKm();
            double x = leg.from().eastKm() - centre.eastKm();
            double y = leg.from().northKm() - centre.northKm();
            double z = leg.from().depthKm() - centre.depthKm();
            double a = east * east + north * north + down * down;
            double b = x * east + y * north + z * down;
            double room = b * b - a * (x * x + y * y + z * z - Stats.square(region.radiusKm()));
            if (room > 0) {
                double root = Math.sqrt(room);
                seconds += leg.seconds() * Math.max(0, Math.min(1, (root - b) / a) - Math.max(0, (-root - b) / a));
            }
        }
        return seconds;
    }

    /** Returns the t* that a unit of 1/Q at each node adds to a ray. */
    static Map<Integer, Double> nodes(Geometry geometry, Ray ray) {
        Map<Integer, Double> nodes = new TreeMap<>();
        for (Ray.Leg leg : ray.legs()) {
            int pieces = 1 + (int) (3 * leg.from().distanceKm(leg.to()) / geometry.spacingKm());
            for (int piece = 0; piece < pieces; piece++) {
                Point point = leg.from().toward(leg.to(), (piece + 0.5) / pieces);
                double east = index(geometry, point.eastKm() - geometry.centre().eastKm());
                double north =
                        index(geometry, point.northKm() - geometry.centre().northKm());
                double down =
                        index(geometry, point.depthKm() - geometry.centre().depthKm());
                for (int corner = 0; corner < 8; corner++) {
                    int i = (int) east + (corner & 1);
                    int j = (int) north + ((corner >> 1) & 1);
                    int k = (int) down + (corner >> 2);
                    double share = (1 - Math.abs(east - i)) * (1 - Math.abs(north - j)) * (1 - Math.abs(down - k));
                    nodes.merge((i * SIDE + j) * SIDE + k, share * leg.seconds() / pieces, Double::sum);
                }
            }
        }
        nodes.values().removeIf(seconds -> seconds < LEAST_SECONDS);
        return nodes;
    }

    private static double index(Geometry geometry, double km) {
        return SIDE / 2.0 + EVEN * FastMath.asinh(km / (EVEN * geometry.spacingKm()));
    }
}
