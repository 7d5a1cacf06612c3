package org.qwatch.stage.detect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qwatch.Bench;
import org.qwatch.model.onset.Pick;
import org.qwatch.model.waveform.ClipLevels;
import org.qwatch.model.waveform.Cut;
import org.qwatch.model.waveform.Time;
import org.qwatch.numerics.Stats;

/** Onsets whose true time is known, because the test put them there. */
class PickerTest {
    private static final double P_S = 10;
    private static final double S_S = 12.5;

    private final Bench bench = new Bench(20, 100, "HHZ", "HHN", "HHE");

    private Cut.Component component(String code) {
        double[] counts = bench.channels.get(Bench.id(0, code));
        float[] samples = new float[counts.length];
        for (int i = 0; i < samples.length; i++) {
            samples[i] = (float) Math.rint(counts[i]);
        }
        return new Cut.Component(Bench.id(0, code), samples, ClipLevels.UNKNOWN);
    }

    private Cut cut() {
        return new Cut(Bench.START_US, 100, component("HHZ"), List.of(component("HHN"), component("HHE")));
    }

    private Pick p() {
        return Picker.p(cut(), Bench.timeUs(9), Bench.timeUs(11));
    }

    private Pick s() {
        return Picker.s(cut(), Bench.timeUs(P_S), Bench.timeUs(P_S), Bench.timeUs(15));
    }

    @ParameterizedTest
    @ValueSource(doubles = {800, 8000, 800_000})
    void pIsTimedWithinTwoOfItsErrors(double counts) {
        bench.pulse(Bench.id(0, "HHZ"), P_S, counts);

        assertThat(p().errorS()).isLessThan(0.1);
        assertThat(Time.seconds(p().timeUs() - Bench.START_US)).isCloseTo(P_S, within(2 * p().errorS()));
    }

    @Test
    void noiseAndASpikeGiveNoPick() {
        assertThat(p()).isNull();
        bench.alter(Bench.id(0, "HHZ"), P_S, P_S + 0.01, sample -> 5000);
        assertThat(p()).isNull();
    }

    @Test
    void sIsTimedOnTheHorizontals() {
        bench.pulse(Bench.id(0, "HHZ"), P_S, 2000).pulse(Bench.id(0, "HHE"), S_S, 4000);

        assertThat(s().timeUs()).isCloseTo(Bench.timeUs(S_S), within(30_000L));
    }

    @Test
    void theNextEarthquakesPIsNotTakenForS() {
        bench.pulse(Bench.id(0, "HHZ"), P_S, 2000)
                .pulse(Bench.id(0, "HHZ"), S_S, 40_000)
                .pulse(Bench.id(0, "HHE"), S_S, 12_000);

        assertThat(s()).isNull();
    }

    @Test
    void aSlowLoggersRingingAheadOfTheOnsetIsPassedOver() {
        float[] samples = new float[800];
        Random random = new Random(2);
        for (int i = 0; i < samples.length; i++) {
            // A pulse through a linear-phase filter that passes up to 0.9 Nyquist.
            double x = 0.9 * Math.PI * (i - 400.5);
            samples[i] = (float) Math.rint(
                    10 * random.nextGaussian() + 5000 * Math.sin(x) / x * Math.exp(-Stats.square((i - 400.5) / 12)));
        }
        Cut slow = new Cut(
                Bench.START_US, 40, new Cut.Component(Bench.id(0, "BHZ"), samples, ClipLevels.UNKNOWN), List.of());

        assertThat(Picker.p(slow, Bench.timeUs(9), Bench.timeUs(11)).timeUs())
                .isCloseTo(Bench.timeUs(P_S), within(80_000L));
    }
}
