package org.qwatch.model.earth;

import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * Travel times to one receiver depth, filled in as they are asked for. It holds time over straight distance, which is
 * smooth even beside the receiver, on nodes that widen with offset. Threads that race write the same value.
 */
final class TravelTimeTable {
    private static final double TOP_KM = -10;
    private static final double ROW_KM = 0.2;
    private static final int ROWS = 400;
    private static final int COLUMNS = 128;

    /** Column i lies at this many km times i squared. */
    private static final double COLUMN_KM = 0.02;

    private final LayerStack stack;
    private final double receiverKm;
    private final AtomicReferenceArray<float[]> rows = new AtomicReferenceArray<>(ROWS);

    TravelTimeTable(LayerStack stack, double receiverKm) {
        this.stack = stack;
        this.receiverKm = receiverKm;
    }

    double seconds(double offsetKm, double depthKm) {
        double x = Math.sqrt(offsetKm / COLUMN_KM);
        double z = (depthKm - TOP_KM) / ROW_KM;
        if (!(x < COLUMNS - 1 && z >= 0 && z < ROWS - 1)) {
            return stack.seconds(offsetKm, depthKm, receiverKm);
        }
        int column = (int) x;
        int row = (int) z;
        double upper = along(row, column, x - column);
        double lower = along(row + 1, column, x - column);
        return (upper + (z - row) * (lower - upper)) * distanceKm(offsetKm, depthKm);
    }

    private double along(int row, int column, double fraction) {
        float[] nodes = rows.get(row);
        if (nodes == null) {
            nodes = new float[COLUMNS];
            rows.set(row, nodes);
        }
        double near = nodes[column] > 0 ? nodes[column] : fill(nodes, row, column);
        double far = nodes[column + 1] > 0 ? nodes[column + 1] : fill(nodes, row, column + 1);
        return near + fraction * (far - near);
    }

    private float fill(float[] nodes, int row, int column) {
        double offsetKm = Math.max(1e-3, COLUMN_KM * column * column);
        double depthKm = TOP_KM + row * ROW_KM;
        float slowness = (float) (stack.seconds(offsetKm, depthKm, receiverKm) / distanceKm(offsetKm, depthKm));
        nodes[column] = slowness;
        return slowness;
    }

    private double distanceKm(double offsetKm, double depthKm) {
        return Math.sqrt(offsetKm * offsetKm + (depthKm - receiverKm) * (depthKm - receiverKm));
    }
}
