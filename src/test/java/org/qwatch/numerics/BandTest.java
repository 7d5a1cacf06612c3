package org.qwatch.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BandTest {
    private static final double RATE_HZ = 100;

    private static double warped(double hz) {
        return Math.tan(Math.PI * hz / RATE_HZ);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 5, 9, 16, 30})
    void aSinePassesAsThroughTwoButterworthFiltersAtEachEdge(double hz) {
        float[] sine = new float[2000];
        for (int i = 0; i < sine.length; i++) {
            sine[i] = (float) Math.sin(2 * Math.PI * hz * i / RATE_HZ);
        }
        double[] passed = new Band(5, 16).filter(sine, 0, sine.length, RATE_HZ);
        double gain = 1 / (1 + Math.pow(warped(5) / warped(hz), 4)) / (1 + Math.pow(warped(hz) / warped(16), 4));

        assertThat(Math.sqrt(2 * Stats.power(passed, 1000, 2000))).isCloseTo(gain, withinPercentage(0.1));
    }
}
