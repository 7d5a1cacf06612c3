package org.qwatch.model.earth;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.qwatch.numerics.Stats;

/**
 * The ground's elevation on a square lattice centred on the volcano, row by row from the south-west corner. Immutable. Beyond
 * the lattice the edge extends outward.
 */
public final class Surface {
    private final double halfWidthKm;
    private final int side;
    private final float[] elevationsM;

    /** Samples a function of km east and north at {@code side} nodes each way. NaN stands for no data. */
    public Surface(double halfWidthKm, int side, DoubleBinaryOperator elevationM) {
        this.halfWidthKm = halfWidthKm;
        this.side = side;
        elevationsM = new float[side * side];
        for (int node = 0; node < elevationsM.length; node++) {
            elevationsM[node] = (float) elevationM.applyAsDouble(km(node % side), km(node / side));
        }
    }

    private double km(int index) {
        return halfWidthKm * (2.0 * index / (side - 1) - 1);
    }

    /** Returns the elevation, linear between nodes; NaN where the model has none. */
    public double elevationM(double eastKm, double northKm) {
        double x = Stats.clamp((eastKm / halfWidthKm + 1) / 2, 0, 1) * (side - 1);
        double y = Stats.clamp((northKm / halfWidthKm + 1) / 2, 0, 1) * (side - 1);
        int column = Math.min((int) x, side - 2);
        int row = Math.min((int) y, side - 2);
        int at = row * side + column;
        double south = elevationsM[at] + (x - column) * (elevationsM[at + 1] - elevationsM[at]);
        double north = elevationsM[at + side] + (x - column) * (elevationsM[at + side + 1] - elevationsM[at + side]);
        return south + (y - row) * (north - south);
    }

    /** Returns the ground's depth over a point; minus infinity where it is not known, so that nothing is above it. */
    public double depthKm(Point point) {
        double elevationM = elevationM(point.eastKm(), point.northKm());
        return Double.isNaN(elevationM) ? Double.NEGATIVE_INFINITY : -elevationM / 1000;
    }

    /** Returns the elevations on a lattice of another size, row by row from the south-west corner. */
    public List<float[]> rows(int nodes) {
        Surface sampled = new Surface(halfWidthKm, nodes, this::elevationM);
        return IntStream.range(0, nodes)
                .mapToObj(row -> Arrays.copyOfRange(sampled.elevationsM, row * nodes, (row + 1) * nodes))
                .toList();
    }

    public double halfWidthKm() {
        return halfWidthKm;
    }

    /** Changes with the elevations, to the metre. */
    @Override
    public String toString() {
        int[] metres = new int[elevationsM.length];
        Arrays.setAll(metres, node -> Math.round(elevationsM[node]));
        return "Surface " + Arrays.hashCode(metres);
    }
}
