package org.qwatch.study.waves;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.qwatch.format.text.Column;
import org.qwatch.format.text.InputException;
import org.qwatch.format.text.Limit;
import org.qwatch.format.text.Table;

/** The free surface: straight between the points of a profile, and level beyond its ends. */
record Topography(NavigableMap<Double, Double> elevationsM) {
    static final Topography FLAT = new Topography(new TreeMap<>(Map.of(0.0, 0.0)));

    private static final Column X = Column.named("x_m");
    private static final Column ELEVATION = Column.named("elevation_m");

    static Topography read(Path file) {
        Limit.TYPED_TABLE_BYTES.checkSize(file, "thin the profile");
        NavigableMap<Double, Double> points = new TreeMap<>();
        Table.read(file, List.of(X, ELEVATION), row -> {
            if (points.put(row.number(X, -1e7, 1e7) + 0.0, row.number(ELEVATION, -12_000, 9_000)) != null) {
                throw row.error("this x_m comes a second time; give each one elevation");
            }
        });
        if (points.size() < 2) {
            throw new InputException(file + " has fewer than two points; give a row of x_m and elevation_m for each");
        }
        return new Topography(points);
    }

    /** Returns z, which is the elevation with its sign changed. */
    double zM(double xM) {
        Map.Entry<Double, Double> left = elevationsM.floorEntry(xM);
        Map.Entry<Double, Double> right = elevationsM.higherEntry(xM);
        if (left == null || right == null) {
            return 0 - requireNonNull(left == null ? right : left).getValue();
        }
        double share = (xM - left.getKey()) / (right.getKey() - left.getKey());
        return 0 - (left.getValue() + share * (right.getValue() - left.getValue()));
    }

    /** Returns the range of z between x = 0 and a width. */
    DoubleSummaryStatistics range(double widthM) {
        return Stream.concat(Stream.of(0.0, widthM), elevationsM.subMap(0.0, widthM).keySet().stream())
                .mapToDouble(this::zM)
                .summaryStatistics();
    }
}
