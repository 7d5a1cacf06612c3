package org.qwatch.model.earth;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;

/**
 * The cells of the inversion: square columns centred on the volcano, cut into layers. Cells are numbered west to east,
 * then south to north, then downward.
 */
public record Grid(double halfWidthKm, double cellKm, List<Double> layerTopsKm, double bottomKm) {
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

    /** Returns the cell that holds a point, or -1 beside or below the grid. The top layer extends upward. */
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
        return (layer * side + (int) row) * side + (int) column;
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
