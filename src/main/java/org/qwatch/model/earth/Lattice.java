package org.qwatch.model.earth;

import java.util.Arrays;
import java.util.List;

/**
 * Values at the nodes of a box, interpolated linearly. Beyond a face, the face's values hold.
 *
 * <p>Each axis ascends, evenly or not, and may have a single node. Values run along x first, then y, then depth.
 */
public final class Lattice {
    private final double[] xs;
    private final double[] ys;
    private final double[] depthsKm;
    private final float[] values;

    public Lattice(double[] xs, double[] ys, double[] depthsKm, float[] values) {
        this.xs = xs;
        this.ys = ys;
        this.depthsKm = depthsKm;
        this.values = values;
    }

    public double at(double x, double y, double depthKm) {
        return between(values, xs.length, ys.length, position(xs, x), position(ys, y), position(depthsKm, depthKm));
    }

    /** Interpolates at a position that is counted in nodes and lies inside the box. */
    static double between(float[] values, int columns, int rows, double column, double row, double level) {
        int at = (rows * (int) level + (int) row) * columns + (int) column;
        double east = column - (int) column;
        double north = row - (int) row;
        double down = level - (int) level;
        double upper = onLevel(values, at, columns, east, north);
        return down == 0 ? upper : upper + down * (onLevel(values, at + columns * rows, columns, east, north) - upper);
    }

    /** Returns a number that changes with any node or value. */
    long checksum() {
        long sum = Arrays.hashCode(values);
        for (double[] axis : List.of(xs, ys, depthsKm)) {
            for (double node : axis) {
                sum = 31 * sum + Math.round(node * 1e6);
            }
        }
        return sum;
    }

    private static double onLevel(float[] values, int at, int columns, double east, double north) {
        double south = onRow(values, at, east);
        return north == 0 ? south : south + north * (onRow(values, at + columns, east) - south);
    }

    private static double onRow(float[] values, int at, double east) {
        return east == 0 ? values[at] : values[at] + east * (values[at + 1] - values[at]);
    }

    /** Returns where a value lies on an axis, counted in nodes and kept between its ends. */
    public static double position(double[] axis, double value) {
        int found = Arrays.binarySearch(axis, value);
        if (found >= 0) {
            return found;
        }
        int next = -found - 1;
        if (next == 0 || next == axis.length) {
            return Math.max(0, next - 1);
        }
        return next - 1 + (value - axis[next - 1]) / (axis[next] - axis[next - 1]);
    }
}
