package org.qwatch.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SincTest {
    private static double[] sine(double cyclesPerSample) {
        return IntStream.range(0, 400)
                .mapToDouble(i -> Math.sin(2 * Math.PI * cyclesPerSample * i))
                .toArray();
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 1.1, 2, 2.5})
    void aSineIsReadBetweenItsSamples(double step) {
        double cycles = 0.2 / step;
        double[] values = Sinc.forStep(step).read(sine(cycles), 40.37, step, 100);
        for (int i = 0; i < values.length; i++) {
            assertThat(values[i]).isCloseTo(Math.sin(2 * Math.PI * cycles * (40.37 + i * step)), within(0.01));
        }
    }

    @Test
    void whatWouldAliasIsKeptOut() {
        assertThat(Stats.power(Sinc.forStep(2).read(sine(0.4), 40, 2, 100), 0, 100))
                .isLessThan(1e-4);
    }

    @Test
    void beyondItsEndsTheRecordIsZero() {
        assertThat(Sinc.forStep(1).read(new double[] {1, 2, 3}, -2, 1, 7))
                .containsExactly(new double[] {0, 0, 1, 2, 3, 0, 0}, within(1e-12));
    }
}
