package org.qwatch.solve;

import java.util.Arrays;

/** A sparse matrix, built row by row. */
final class SparseRows {
    private final int[] ends;
    private final int[] columns;
    private final double[] values;
    private int rows;
    private int size;

    SparseRows(int mostRows, int mostEntries) {
        ends = new int[mostRows];
        columns = new int[mostEntries];
        values = new double[mostEntries];
    }

    void add(int column, double value) {
        columns[size] = column;
        values[size++] = value;
    }

    void endRow() {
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
