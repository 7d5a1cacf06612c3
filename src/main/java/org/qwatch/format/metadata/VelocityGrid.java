package org.qwatch.format.metadata;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qwatch.format.text.Column;
import org.qwatch.format.text.InputException;
import org.qwatch.format.text.Limit;
import org.qwatch.format.text.Table;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.GriddedModel;
import org.qwatch.model.earth.Lattice;
import org.qwatch.model.earth.LayeredModel;
import org.qwatch.model.earth.LocalFrame;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Point;

/** A 3-D velocity model as its file gives it: one row for each node of a regular grid, in any order. */
public final class VelocityGrid {
    private static final Column LATITUDE = Column.named("latitude", "lat", "latitude_deg");
    private static final Column LONGITUDE = Column.named("longitude", "lon", "long", "longitude_deg");
    private static final Column EAST = Column.named("east_km", "east", "x_km", "x");
    private static final Column NORTH = Column.named("north_km", "north", "y_km", "y");
    private static final Column DEPTH = Column.named("depth_km", "depth");
    private static final Column VP = VelocityTable.VP;
    private static final Column VS = VelocityTable.VS;

    private record Node(double x, double y, double depthKm, float vpKmS, float vsKmS) {}

    private final Path file;
    private final boolean inDegrees;
    private final double[] xs;
    private final double[] ys;
    private final double[] depthsKm;
    private final float[] vpKmS;
    private final float[] vsKmS;

    /** Whether a file has speeds and a horizontal coordinate. One is enough, so that a broken grid is never read as layers. */
    public static boolean recognises(Path file) {
        return Stream.of(LATITUDE, LONGITUDE, EAST, NORTH).anyMatch(column -> has(file, column));
    }

    /** Reads a file, or throws an {@link InputException}. */
    public VelocityGrid(Path file) {
        this.file = file;
        inDegrees = has(file, LATITUDE) || has(file, LONGITUDE);
        List<Node> nodes = read(file, inDegrees);
        xs = axis(nodes, Node::x);
        ys = axis(nodes, Node::y);
        depthsKm = axis(nodes, Node::depthKm);
        if ((double) xs.length * ys.length * depthsKm.length > 2.0 * nodes.size()) {
            throw new InputException(file + ": the " + nodes.size() + " rows are not a regular grid, for they have "
                    + xs.length + " by " + ys.length + " by " + depthsKm.length
                    + " different coordinates; resample the model along east, north and depth");
        }
        vpKmS = new float[xs.length * ys.length * depthsKm.length];
        vsKmS = new float[vpKmS.length];
        for (Node node : nodes) {
            int level = Arrays.binarySearch(depthsKm, node.depthKm());
            int at = (level * ys.length + Arrays.binarySearch(ys, node.y())) * xs.length
                    + Arrays.binarySearch(xs, node.x());
            if (vpKmS[at] > 0) {
                throw new InputException(file + ": two rows are at " + place(at) + "; remove one");
            }
            vpKmS[at] = node.vpKmS();
            vsKmS[at] = node.vsKmS();
        }
        for (int at = 0; at < vpKmS.length; at++) {
            if (vpKmS[at] == 0) {
                throw new InputException(file + ": no row is at " + place(at)
                        + "; give every node of the grid, with the speeds of the rock below for those in the air");
            }
        }
    }

    /** Returns the mean speeds at each depth. */
    public List<LayeredModel.Row> means() {
        return IntStream.range(0, depthsKm.length)
                .mapToObj(level -> new LayeredModel.Row(depthsKm[level], mean(vpKmS, level), mean(vsKmS, level)))
                .toList();
    }

    /** Places the model under a volcano, which it must reach. */
    public GriddedModel model(LocalFrame frame, Grid region) {
        Lattice p = new Lattice(xs, ys, depthsKm, vpKmS);
        Lattice s = new Lattice(xs, ys, depthsKm, vsKmS);
        double x = inDegrees ? near(xs[0], frame.longitude()) : 0;
        double y = inDegrees ? frame.latitude() : 0;
        if (misses(xs, x) || misses(ys, y)) {
            throw new InputException(file + ": the grid, from " + place(0) + " to " + place(vpKmS.length - 1)
                    + ", does not lie under the volcano; "
                    + (inDegrees
                            ? "check the signs and order of the columns"
                            : "count km from the volcano's position"));
        }
        return inDegrees
                ? new GriddedModel(projected(p, frame), projected(s, frame), region)
                : new GriddedModel(p, s, region);
    }

    /** Resamples on kilometre axes that meet the nodes along the volcano's meridian and parallel. */
    private Lattice projected(Lattice inFile, LocalFrame frame) {
        double[] east = DoubleStream.of(xs)
                .map(longitude -> frame.point(new Location(frame.latitude(), longitude, 0))
                        .eastKm())
                .toArray();
        double[] north = DoubleStream.of(ys)
                .map(latitude -> frame.point(new Location(latitude, frame.longitude(), 0))
                        .northKm())
                .toArray();
        float[] values = new float[vpKmS.length];
        int area = xs.length * ys.length;
        for (int at = 0; at < area; at++) {
            Location column = frame.location(new Point(east[at % xs.length], north[at / xs.length], 0));
            for (int level = 0; level < depthsKm.length; level++) {
                values[level * area + at] =
                        (float) inFile.at(near(xs[0], column.longitude()), column.latitude(), depthsKm[level]);
            }
        }
        return new Lattice(east, north, depthsKm, values);
    }

    private static List<Node> read(Path file, boolean inDegrees) {
        Limit.VELOCITY_GRID_BYTES.checkSize(file, "use a coarser grid");
        List<Node> nodes = new ArrayList<>();
        Table.read(
                file,
                inDegrees ? List.of(LATITUDE, LONGITUDE, DEPTH, VP, VS) : List.of(EAST, NORTH, DEPTH, VP, VS),
                row -> {
                    double x = inDegrees ? row.number(LONGITUDE, -180, 360) : row.number(EAST, -2000, 2000);
                    double y = inDegrees ? row.number(LATITUDE, -90, 90) : row.number(NORTH, -2000, 2000);
                    LayeredModel.Row speeds = VelocityTable.speeds(row, DEPTH);
                    nodes.add(new Node(
                            rounded(
                                    inDegrees && !nodes.isEmpty()
                                            ? near(nodes.get(0).x(), x)
                                            : x),
                            rounded(y),
                            rounded(speeds.depthKm()),
                            (float) speeds.vpKmS(),
                            (float) speeds.vsKmS()));
                    Limit.VELOCITY_NODES.check(nodes.size(), file, "use a coarser grid");
                });
        if (nodes.isEmpty()) {
            throw new InputException(file + ": no rows under the header; give one for each node of the grid");
        }
        return nodes;
    }

    private static boolean has(Path file, Column column) {
        return Table.hasColumns(file, List.of(VP, column));
    }

    private static boolean misses(double[] axis, double value) {
        return axis.length > 1 && (value < axis[0] || value > axis[axis.length - 1]);
    }

    /** Returns a longitude within half a turn of another, so that a grid may span the 180th meridian. */
    private static double near(double other, double longitude) {
        return other + Math.IEEEremainder(longitude - other, 360);
    }

    /** Coordinates that differ only by a program's rounding are one. */
    private static double rounded(double coordinate) {
        return Math.round(coordinate * 1e6) / 1e6;
    }

    private static double[] axis(List<Node> nodes, ToDoubleFunction<Node> coordinate) {
        return nodes.stream().mapToDouble(coordinate).distinct().sorted().toArray();
    }

    private double mean(float[] speeds, int level) {
        int area = xs.length * ys.length;
        double sum = IntStream.range(level * area, (level + 1) * area)
                .mapToDouble(at -> speeds[at])
                .sum();
        return Math.round(1e4 * sum / area) / 1e4;
    }

    private String place(int at) {
        return (inDegrees ? LONGITUDE : EAST).name() + " " + xs[at % xs.length] + ", "
                + (inDegrees ? LATITUDE : NORTH).name() + " " + ys[at / xs.length % ys.length] + ", depth_km "
                + depthsKm[at / xs.length / ys.length];
    }
}
