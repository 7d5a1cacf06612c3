package org.qwatch.stage.change;

import java.util.Arrays;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.CholeskyDecomposition;

/** Small symmetric, positive definite matrices. */
final class Symmetric {
    private Symmetric() {}

    /** Inverts by Cholesky's method, trusting the upper triangle. */
    static double[][] inverse(double[][] matrix) {
        return new CholeskyDecomposition(new Array2DRowRealMatrix(matrix, false), Double.POSITIVE_INFINITY, 0)
                .getSolver()
                .getInverse()
                .getData();
    }

    static double[] times(double[][] matrix, double[] vector) {
        double[] product = new double[matrix.length];
        Arrays.setAll(product, row -> dot(matrix[row], vector));
        return product;
    }

    static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }
}
