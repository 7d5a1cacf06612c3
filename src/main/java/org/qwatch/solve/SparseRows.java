package org.qwatch.solve;

import java.util.Arrays;

/** A sparse matrix, built row by row. */
final class SparseRows {
    private int[] ends = new int[64];
    private int[] columns = new int[256];
    private double[] values = new double[256];
    private int rows;
    private int size;

    void add(int column, double value) {
        if (size == values.length) {
            columns = Arrays.copyOf(columns, 2 * size);
            values = Arrays.copyOf(values, 2 * size);
        }
        columns[size] = column;
        values[size++] = value;
    }

    void endRow() {
        if (rows == ends.length) {
            ends = Arrays.copyOf(ends, 2 * rows);
        }
        ends[rows++] = size;
    }

    int rows() {
        return rows;
    }

    void multiply(double[] x, double[] y) {
        for (int row = 0, at = 0; row < rows; row++) {
            double sum = 0;
            for (int end = ends[row]; at < end; at++) {
                sum += values[at] * x[columns[at]];
            }
            y[row] = sum;
        }
    }

    void multiplyTransposed(double[] y, double[] x) {
        Arrays.fill(x, 0);
        for (int row = 0, at = 0; row < rows; row++) {
            double factor = y[row];
            for (int end = ends[row]; at < end; at++) {
                x[columns[at]] += values[at] * factor;
            }
        }
    }

    double[] columnLengths(int count) {
        double[] lengths = new double[count];
        for (int at = 0; at < size; at++) {
            lengths[columns[at]] += values[at] * values[at];
        }
        Arrays.setAll(lengths, column -> Math.sqrt(lengths[column]));
        return lengths;
    }
}
