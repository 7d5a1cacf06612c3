package org.qwatch.numerics;

import java.util.Arrays;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.CholeskyDecomposition;

/** Small symmetric, positive definite matrices. Only the upper triangle is trusted. */
public final class Symmetric {
    private Symmetric() {}

    public static double[][] inverse(double[][] matrix) {
        return cholesky(matrix).getSolver().getInverse().getData();
    }

    /** Returns the lower triangular L for which L Lᵀ is the matrix. */
    public static double[][] root(double[][] matrix) {
        return cholesky(matrix).getL().getData();
    }

    public static double[] times(double[][] matrix, double[] vector) {
        double[] product = new double[matrix.length];
        Arrays.setAll(product, row -> Rows.dot(matrix[row], vector));
        return product;
    }

    private static CholeskyDecomposition cholesky(double[][] matrix) {
        return new CholeskyDecomposition(new Array2DRowRealMatrix(matrix, false), Double.POSITIVE_INFINITY, 0);
    }
}
