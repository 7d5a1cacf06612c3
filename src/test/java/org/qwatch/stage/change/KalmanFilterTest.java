package org.qwatch.stage.change;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.qwatch.numerics.Symmetric;

class KalmanFilterTest {
    private static final int PATHS = 40;
    private static final int TERMS = 5;
    private static final double NOISE = 0.3;

    /** So a change at any onset is estimated as by generalised least squares on the covariance of all paths. */
    @Test
    void productsOfInnovationsEqualThoseUnderTheWholeCovariance() {
        Random random = new Random(1);
        KalmanFilter filter = new KalmanFilter(TERMS, 2, List.of(), List.of());
        for (int term = 0; term < TERMS; term++) {
            filter.set(term, term, 0, 2);
        }
        RealMatrix design = MatrixUtils.createRealMatrix(PATHS, TERMS);
        RealMatrix series = MatrixUtils.createRealMatrix(PATHS, 2);
        double dataByStep = 0;
        double stepByStep = 0;
        for (int path = 0; path < PATHS; path++) {
            double[] weights = random.doubles(TERMS).toArray();
            double[][] values = {{random.nextGaussian(), path >= 25 ? weights[0] : 0}};
            design.setRow(path, weights);
            series.setRow(path, values[0]);
            List<KalmanFilter.Row> rows = List.of(new KalmanFilter.Row(new int[] {0, 1, 2, 3, 4}, weights));
            filter.subtractPredictions(rows, values);
            double[][] spread = filter.spread(rows);
            double variance =
                    NOISE + MatrixUtils.createRealVector(weights).dotProduct(MatrixUtils.createRealVector(spread[0]));
            filter.update(Symmetric.root(new double[][] {{variance}}), spread, values);
            dataByStep += values[0][0] * values[0][1];
            stepByStep += values[0][1] * values[0][1];
        }
        RealMatrix covariance = design.multiply(design.transpose())
                .scalarMultiply(2)
                .add(MatrixUtils.createRealIdentityMatrix(PATHS).scalarMultiply(NOISE));
        RealMatrix expected =
                series.transpose().multiply(MatrixUtils.inverse(covariance)).multiply(series);

        assertThat(dataByStep).isCloseTo(expected.getEntry(0, 1), within(1e-9));
        assertThat(stepByStep).isCloseTo(expected.getEntry(1, 1), within(1e-9));
    }
}
