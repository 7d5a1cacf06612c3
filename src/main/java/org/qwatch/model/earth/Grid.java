package org.qwatch.model.earth;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The cells of the inversion: square columns centred on the volcano, cut into layers. Cells are numbered west to east,
 * then south to north, then downward.
 *
 * @param surface the ground, if there is an elevation model
 */
public record Grid(
        double halfWidthKm,
        double cellKm,
        List<Double> layerTopsKm,
        double bottomKm,
        @Nullable Surface surface) {
    public Grid(double halfWidthKm, double cellKm, List<Double> layerTopsKm, double bottomKm) {
        this(halfWidthKm, cellKm, layerTopsKm, bottomKm, null);
    }

    /** The cells that a ray crosses, in ascending order, with the time and the length that it spends in each. */
    public record Crossing(int[] cells, double[] seconds, double[] lengthsKm) {}

    /** Returns the number of columns along one side, rounded up to cover the half-width. */
    public int side() {
        return (int) Math.ceil(2 * halfWidthKm / cellKm - 1e-9);
    }

    public int layers() {
        return layerTopsKm.size();
    }

    public int cells() {
        return side() * side() * layers();
    }

    public double topKm() {
        return layerTopsKm.get(0);
    }

    /** Returns the least depth that an earthquake may have at a place: the grid's top, or the ground if that is lower. */
    public double ceilingKm(Point place) {
        return surface == null ? topKm() : Math.max(topKm(), surface.depthKm(place));
    }

    /** Whether a cell lies above the ground at its centre and all its corners. The bottom layer never does. */
    public boolean isAir(int cell) {
        if (surface == null || layer(cell) == layers() - 1) {
            return false;
        }
        Point centre = centre(cell);
        double groundKm = surface.depthKm(centre);
        for (int corner = 0; corner < 4; corner++) {
            groundKm = Math.min(
                    groundKm,
                    surface.depthKm(centre.plus((corner % 2 - 0.5) * cellKm, (corner < 2 ? -0.5 : 0.5) * cellKm, 0)));
        }
        return layerBottomKm(layer(cell)) <= groundKm;
    }

    public double layerBottomKm(int layer) {
        return layer + 1 < layers() ? layerTopsKm.get(layer + 1) : bottomKm;
    }

    public int layer(int cell) {
        return cell / (side() * side());
    }

    public Point centre(int cell) {
        int side = side();
        int layer = layer(cell);
        int row = (cell / side) % side;
        return new Point(
                (cell % side + 0.5 - side / 2.0) * cellKm,
                (row + 0.5 - side / 2.0) * cellKm,
                (layerTopsKm.get(layer) + layerBottomKm(layer)) / 2);
    }

    /** Returns the cell that holds a point, or -1 beside or below the grid. The top cell of rock extends upward. */
    public int cell(Point point) {
        int side = side();
        double column = Math.floor(point.eastKm() / cellKm + side / 2.0);
        double row = Math.floor(point.northKm() / cellKm + side / 2.0);
        if (!(column >= 0 && column < side && row >= 0 && row < side && point.depthKm() <= bottomKm)) {
            return -1;
        }
        int layer = layers() - 1;
        while (layer > 0 && point.depthKm() < layerTopsKm.get(layer)) {
            layer--;
        }
        int cell = (layer * side + (int) row) * side + (int) column;
        while (isAir(cell)) {
            cell += side * side;
        }
        return cell;
    }

    /** Returns the up to four cells beside a cell in its layer. */
    public int[] neighbours(int cell) {
        int side = side();
        int column = cell % side;
        int row = (cell / side) % side;
        int[] beside = {
            column > 0 ? cell - 1 : -1,
            column < side - 1 ? cell + 1 : -1,
            row > 0 ? cell - side : -1,
            row < side - 1 ? cell + side : -1
        };
        int count = 0;
        for (int neighbour : beside) {
            if (neighbour >= 0) {
                beside[count++] = neighbour;
            }
        }
        return Arrays.copyOf(beside, count);
    }

    /** Cuts a ray at every cell wall. What lies outside the grid is left out. */
    public Crossing cross(Ray ray) {
        record Stay(double seconds, double km) {}
        Map<Integer, Stay> stays = new TreeMap<>();
        for (Ray.Leg leg : ray.legs()) {
            double[] walls = walls(leg.from(), leg.to());
            double km = leg.from().distanceKm(leg.to());
            for (int i = 1; i < walls.length; i++) {
                double share = walls[i] - walls[i - 1];
                int cell = cell(leg.from().toward(leg.to(), walls[i] - share / 2));
                if (cell >= 0 && share * km > 1e-9) {
                    stays.merge(
                            cell,
                            new Stay(share * leg.seconds(), share * km),
                            (a, b) -> new Stay(a.seconds() + b.seconds(), a.km() + b.km()));
                }
            }
        }
        return new Crossing(
                stays.keySet().stream().mapToInt(Integer::intValue).toArray(),
                stays.values().stream().mapToDouble(Stay::seconds).toArray(),
                stays.values().stream().mapToDouble(Stay::km).toArray());
    }

    /** Returns the fractions of a straight leg at which it meets a wall, sorted, with 0 and 1. */
    private double[] walls(Point from, Point to) {
        DoubleStream.Builder walls = DoubleStream.builder().add(0).add(1);
        addSideWalls(from.eastKm(), to.eastKm(), walls);
        addSideWalls(from.northKm(), to.northKm(), walls);
        for (int layer = 0; layer < layers(); layer++) {
            double fraction = (layerBottomKm(layer) - from.depthKm()) / (to.depthKm() - from.depthKm());
            if (fraction > 0 && fraction < 1) {
                walls.add(fraction);
            }
        }
        double[] sorted = walls.build().toArray();
        Arrays.sort(sorted);
        return sorted;
    }

    private void addSideWalls(double fromKm, double toKm, DoubleStream.Builder walls) {
        double from = fromKm / cellKm + side() / 2.0;
        double to = toKm / cellKm + side() / 2.0;
        double last = Math.min(Math.max(from, to), side() + 0.5);
        for (int wall = (int) Math.max(0, Math.floor(Math.min(from, to)) + 1); wall < last; wall++) {
            walls.add((wall - from) / (to - from));
        }
    }
}
