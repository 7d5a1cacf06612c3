package org.qwatch.study.velocity;

import java.util.stream.IntStream;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.Lattice;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.numerics.Stats;
import org.qwatch.study.inversion.CellSystem;

/**
 * Departures from a reference model at the centres of a grid's cells, linear between them and constant beyond. The
 * first field is the logarithm of P slowness. The second is that of Vp/Vs, so S follows P unless the data part them.
 *
 * @param values the first field in every cell, then the second in units of {@link #RATIO_SHARE}
 */
record Perturbation(Grid grid, double[] depthsKm, double[] values) {
    /** How much Vp/Vs is expected to vary, as a share of how much Vp does. */
    static final double RATIO_SHARE = 0.8;

    /** Takes a node's share in something. */
    interface Shares {
        void add(int node, double share);
    }

    static Perturbation none(Grid grid) {
        double[] depthsKm = IntStream.range(0, grid.layers())
                .mapToDouble(
                        layer -> grid.centre(layer * grid.side() * grid.side()).depthKm())
                .toArray();
        return new Perturbation(grid, depthsKm, new double[2 * grid.cells()]);
    }

    Perturbation with(double[] newValues) {
        return new Perturbation(grid, depthsKm, newValues);
    }

    /** Returns what the reference speed is multiplied by. */
    double factor(Phase phase, Point point) {
        double[] sum = {0};
        spread(phase, point, 1, (node, share) -> sum[0] += share * values[node]);
        return Math.exp(-sum[0]);
    }

    /** Returns the departure in the logarithm of slowness at a cell's centre. */
    double slower(Phase phase, int cell) {
        return values[cell] + (phase == Phase.S ? RATIO_SHARE * values[grid.cells() + cell] : 0);
    }

    /** Returns the time that it adds to a path, to first order. */
    double delayS(Grid.Crossing kernel) {
        return CellSystem.through(kernel, node -> values[node]);
    }

    /** Shares an amount among the values that make a phase's slowness at a point. */
    void spread(Phase phase, Point point, double amount, Shares shares) {
        int side = grid.side();
        int cells = values.length / 2;
        double x = Stats.clamp(point.eastKm() / grid.cellKm() + (side - 1) / 2.0, 0, side - 1);
        double y = Stats.clamp(point.northKm() / grid.cellKm() + (side - 1) / 2.0, 0, side - 1);
        double z = Lattice.position(depthsKm, point.depthKm());
        for (int corner = 0; corner < 8; corner++) {
            int east = corner & 1;
            int north = (corner >> 1) & 1;
            int down = corner >> 2;
            double share = weight(x, east) * weight(y, north) * weight(z, down);
            if (share > 0) {
                int node = (((int) z + down) * side + (int) y + north) * side + (int) x + east;
                shares.add(node, amount * share);
                if (phase == Phase.S) {
                    shares.add(cells + node, RATIO_SHARE * amount * share);
                }
            }
        }
    }

    private static double weight(double position, int next) {
        double past = position - (int) position;
        return next == 1 ? past : 1 - past;
    }
}
