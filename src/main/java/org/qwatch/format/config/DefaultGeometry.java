package org.qwatch.format.config;

import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Zone;

/** Fills in a grid and a zone that suit the network, where the configuration is silent. */
final class DefaultGeometry {
    private static final double[] ROUND_CELLS_KM = {0.1, 0.25, 0.5, 1, 2, 4, 5, 10, 20, 25};
    private static final int MOST_COLUMNS = 48;
    private static final double MARGIN = 1.15;

    /** Layer tops as shares of the grid's height: thin near the surface, where rays are many. */
    private static final double[] LAYER_TOPS = {0, 0.1, 0.22, 0.38, 0.62};

    private DefaultGeometry() {}

    static Grid grid(Config.Cells given, List<Point> stations) {
        double reachKm = stations.stream()
                .mapToDouble(station -> Math.max(Math.abs(station.eastKm()), Math.abs(station.northKm())))
                .max()
                .orElse(0);
        double halfWidthKm = Objects.requireNonNullElse(given.halfWidthKm(), Math.max(3, Math.ceil(MARGIN * reachKm)));
        double cellKm = Objects.requireNonNullElse(
                given.cellKm(),
                DoubleStream.of(ROUND_CELLS_KM)
                        .filter(size -> 2 * halfWidthKm / size <= MOST_COLUMNS)
                        .findFirst()
                        .orElse(halfWidthKm / 20));
        double highestKm = stations.stream().mapToDouble(Point::depthKm).min().orElse(0);
        List<Double> tops = given.layerTopsKm();
        double deepestTopKm = tops.isEmpty() ? highestKm : tops.get(tops.size() - 1);
        double bottomKm = Objects.requireNonNullElse(
                given.bottomKm(), Math.ceil(Math.max(deepestTopKm + 5, Math.min(40, Math.max(10, halfWidthKm)))));
        if (tops.isEmpty()) {
            double topKm = Math.floor(2 * Math.min(highestKm, bottomKm - 0.5) - 0.5) / 2;
            tops = DoubleStream.of(LAYER_TOPS)
                    .map(share -> topKm + Math.floor(2 * share * (bottomKm - topKm)) / 2)
                    .distinct()
                    .boxed()
                    .toList();
        }
        return new Grid(halfWidthKm, cellKm, tops, bottomKm);
    }

    /** Returns a zone under the volcano's position, a fifth of the grid across. */
    static Zone zone(Grid grid) {
        double radiusKm = Math.max(1.5, Math.rint(2 * grid.halfWidthKm() / 5) / 2);
        double bottomKm = Math.min(grid.bottomKm(), grid.topKm() + Math.max(3.5, 1.5 * radiusKm));
        return new Zone("summit", new Point(0, 0, 0), radiusKm, grid.topKm(), bottomKm);
    }
}
