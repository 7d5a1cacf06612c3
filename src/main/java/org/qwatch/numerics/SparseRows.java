package org.qwatch.numerics;

import java.util.Arrays;

/** A sparse matrix, built row by row. */
public final class SparseRows {
    private final int[] ends;
    private final int[] columns;
    private final double[] values;
    private int rows;
    private int size;

    public SparseRows(int mostRows, int mostEntries) {
        ends = new int[mostRows];
        columns = new int[mostEntries];
        values = new double[mostEntries];
    }

    public void add(int column, double value) {
        columns[size] = column;
        values[size++] = value;
    }

    public void endRow() {
        ends[rows++] = size;
    }

    public int rows() {
        return rows;
    }

    public void multiply(double[] x, double[] y) {
        for (int row = 0, at = 0; row < rows; row++) {
            double sum = 0;
            for (int end = ends[row]; at < end; at++) {
                sum += values[at] * x[columns[at]];
            }
            y[row] = sum;
        }
    }

    public void multiplyTransposed(double[] y, double[] x) {
        Arrays.fill(x, 0);
        for (int row = 0, at = 0; row < rows; row++) {
            double factor = y[row];
            for (int end = ends[row]; at < end; at++) {
                x[columns[at]] += values[at] * factor;
            }
        }
    }

    public double[] columnLengths(int count) {
        double[] lengths = new double[count];
        for (int at = 0; at < size; at++) {
            lengths[columns[at]] += values[at] * values[at];
        }
        Arrays.setAll(lengths, column -> Math.sqrt(lengths[column]));
        return lengths;
    }
}
