package org.qwatch.stage.measure;

import java.util.List;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/** The direction in which the ground moved most, on which S is measured (Adams 2009, section 2.2.1). */
final class Polarisation {
    private Polarisation() {}

    /** Projects components onto the main axis of their covariance in a range. */
    static double[] project(List<double[]> components, int from, int to) {
        int count = components.size();
        double[][] covariance = new double[count][count];
        for (int a = 0; a < count; a++) {
            for (int b = 0; b <= a; b++) {
                double[] first = components.get(a);
                double[] second = components.get(b);
                for (int i = from; i < to; i++) {
                    covariance[a][b] += first[i] * second[i];
                }
                covariance[b][a] = covariance[a][b];
            }
        }
        RealMatrix matrix = new Array2DRowRealMatrix(covariance, false);
        double[] projected = new double[components.get(0).length];
        if (matrix.getTrace() > 0) {
            RealVector axis = new EigenDecomposition(matrix.scalarMultiply(1 / matrix.getTrace())).getEigenvector(0);
            for (int a = 0; a < count; a++) {
                double[] component = components.get(a);
                double share = axis.getEntry(a);
                for (int i = 0; i < projected.length; i++) {
                    projected[i] += share * component[i];
                }
            }
        }
        return projected;
    }
}
