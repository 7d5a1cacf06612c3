package org.qwatch.study.waves;

/**
 * The inner loops. Java 17 vectorises a loop only if it is short and every array has the same index, which is why a
 * field is an array for each row, and why a difference along a row works on shifted copies of it.
 */
final class RowLoops {
    private static final float NEAR = 9 / 8f;
    private static final float FAR = 1 / 24f;

    /**
     * Adding and then taking away this rounds a far smaller velocity to zero. Without that the fringe ahead of each wave
     * is made of subnormal numbers, on which processors are slow. The source's own velocities are of order 1.
     */
    private static final float FLUSH = 1e-12f;

    private RowLoops() {}

    /** As one loop this is too long to be vectorised, and five times slower. */
    static void difference(float[] out, float[] a, float[] b, float[] c, float[] d) {
        for (int i = 0; i < out.length; i++) {
            out[i] = NEAR * (c[i] - b[i]);
        }
        for (int i = 0; i < out.length; i++) {
            out[i] += FAR * (a[i] - d[i]);
        }
    }

    static void accelerate(float[] velocity, float[] buoyancy, float[] alongX, float[] alongZ) {
        for (int i = 0; i < velocity.length; i++) {
            velocity[i] = (velocity[i] + buoyancy[i] * (alongX[i] + alongZ[i]) + FLUSH) - FLUSH;
        }
    }

    /** Replaces two rows with their sum and their difference. */
    static void sumAndDifference(float[] a, float[] b) {
        for (int i = 0; i < a.length; i++) {
            float first = a[i];
            float second = b[i];
            a[i] = first + second;
            b[i] = first - second;
        }
    }

    static void multiply(float[] out, float[] a, float[] b) {
        for (int i = 0; i < out.length; i++) {
            out[i] = a[i] * b[i];
        }
    }

    static void add(float[] sum, float[] a) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += a[i];
        }
    }

    static void addSum(float[] sum, float[] a, float[] b) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += a[i] + b[i];
        }
    }

    static void addDifference(float[] sum, float[] a, float[] b) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += a[i] - b[i];
        }
    }

    /** Adds a mechanism's memory to a change of stress, and moves the memory on by one step. */
    static void relax(float[] change, float[] memory, float decay, float[] gain, float[] strain) {
        for (int i = 0; i < change.length; i++) {
            float old = memory[i];
            memory[i] = decay * old + gain[i] * strain[i];
            change[i] += old;
        }
    }

    /** Passes a derivative through the filter of an absorbing edge. */
    static void absorb(float[] derivative, float[] memory, float decay, float gain) {
        for (int i = 0; i < derivative.length; i++) {
            float next = decay * memory[i] + gain * derivative[i];
            memory[i] = next;
            derivative[i] += next;
        }
    }
}
