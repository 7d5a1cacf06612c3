package org.qwatch.numerics;

/** Arithmetic on the rows of dense matrices, in loops that the JIT vectorises. */
public final class Rows {
    private Rows() {}

    public static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    public static double sum(double[] row) {
        double sum = 0;
        for (double value : row) {
            sum += value;
        }
        return sum;
    }

    public static void scale(double[] row, double factor) {
        for (int i = 0; i < row.length; i++) {
            row[i] *= factor;
        }
    }

    /** Adds the first {@code count} rows, each times its factor, to the first {@code length} values of another. */
    public static void add(double[] into, int length, double[][] rows, double[] factors, int count) {
        int j = 0;
        for (; j + 3 <= count; j += 3) {
            add(into, length, rows[j], factors[j], rows[j + 1], factors[j + 1], rows[j + 2], factors[j + 2]);
        }
        for (; j < count; j++) {
            add(into, length, rows[j], factors[j]);
        }
    }

    public static void add(double[] into, int length, double[] row, double factor) {
        for (int i = 0; i < length; i++) {
            into[i] += factor * row[i];
        }
    }

    private static void add(
            double[] into, int length, double[] a, double p, double[] b, double q, double[] c, double r) {
        for (int i = 0; i < length; i++) {
            into[i] += p * a[i] + q * b[i] + r * c[i];
        }
    }

    /** Replaces a matrix by L⁻¹ times it, where L is lower triangular. */
    public static void solve(double[][] lower, double[][] rows) {
        double[] factors = new double[rows.length];
        for (int i = 0; i < rows.length; i++) {
            for (int j = 0; j < i; j++) {
                factors[j] = -lower[i][j];
            }
            add(rows[i], rows[i].length, rows, factors, i);
            scale(rows[i], 1 / lower[i][i]);
        }
    }

    /** Copies one column of a matrix, times a factor. */
    public static void column(double[][] rows, int column, double factor, double[] into) {
        for (int j = 0; j < rows.length; j++) {
            into[j] = factor * rows[j][column];
        }
    }
}
