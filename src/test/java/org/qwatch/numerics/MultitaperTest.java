package org.qwatch.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MultitaperTest {
    /** The sequences are by definition the leading eigenvectors of the sinc kernel (Slepian 1978). */
    @ParameterizedTest
    @CsvSource({"100,2,3", "50,1.5,2", "41,4,7"})
    void tapersAreEigenvectorsOfTheSincKernel(int length, double timeBandwidth, int count) {
        double band = timeBandwidth / length;
        RealMatrix kernel = new Array2DRowRealMatrix(length, length);
        for (int i = 0; i < length; i++) {
            for (int j = 0; j < length; j++) {
                kernel.setEntry(i, j, i == j ? 2 * band : Math.sin(2 * Math.PI * band * (i - j)) / (Math.PI * (i - j)));
            }
        }
        double[] concentrations = new EigenDecomposition(kernel).getRealEigenvalues();
        double[][] tapers = Slepian.tapers(length, timeBandwidth, count);
        for (int k = 0; k < count; k++) {
            RealVector taper = new ArrayRealVector(tapers[k]);
            assertThat(taper.getNorm()).isCloseTo(1, within(1e-9));
            assertThat(kernel.operate(taper).getDistance(taper.mapMultiply(concentrations[k])))
                    .isLessThan(1e-7);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {40, 62.5, 100, 125, 250})
    void aSineLandsOnItsFrequencyWithItsEnergyAtAnyRate(double rateHz) {
        int length = (int) rateHz;
        double[] sine = IntStream.range(0, length)
                .mapToDouble(i -> 3 * Math.sin(2 * Math.PI * 9 * i / rateHz))
                .toArray();
        double[] power = Multitaper.of(length, 2, rateHz).power(sine, 0, 14);
        double total = Arrays.stream(power).sum();

        // Parseval: twice the one-sided sum is the integral of the square, less what the rounded ends remove.
        assertThat(2 * total).isBetween(0.85 * 4.5, 4.5);
        assertThat(IntStream.range(0, power.length)
                                .mapToDouble(hz -> hz * power[hz])
                                .sum()
                        / total)
                .isCloseTo(9, within(0.15));
    }

    @Test
    void aBandFiltersAsItsResponseSays() {
        Band band = new Band(2, 10);
        for (double hz : new double[] {0.5, 2, 5, 20}) {
            float[] sine = new float[4000];
            for (int i = 0; i < sine.length; i++) {
                sine[i] = (float) Math.sin(2 * Math.PI * hz * i / 100);
            }
            double gain = Math.sqrt(2 * Stats.power(band.filter(sine, 0, sine.length, 100), 2000, 4000));
            assertThat(gain).isCloseTo(band.response(hz, 100).abs(), withinPercentage(0.1));
        }
        assertThat(Band.above(2).response(2, 100).abs()).isCloseTo(0.5, within(1e-9));
    }

    @Test
    void minimumPhaseIsThatOfACausalFilter() {
        DoubleFunction<Complex> filter = turn ->
                Complex.ONE.subtract(new Complex(0, -turn).exp().multiply(0.6)).reciprocal();
        double[] phase = Fourier.minimumPhase(IntStream.rangeClosed(0, 64)
                .mapToDouble(bin -> Math.log(filter.apply(Math.PI * bin / 64).abs()))
                .toArray());
        for (int bin = 0; bin < 64; bin++) {
            assertThat(phase[bin]).isCloseTo(filter.apply(Math.PI * bin / 64).getArgument(), within(1e-9));
        }
    }
}
