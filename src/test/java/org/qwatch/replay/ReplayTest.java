package org.qwatch.replay;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qwatch.Bench;
import org.qwatch.Replayed;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;

class ReplayTest {
    /** A step of current in the calibration coil sets the mass swinging, at one station or at all. */
    @ParameterizedTest
    @ValueSource(ints = {1, 8})
    void calibrationPulsesGiveNoTstarAndHideNoLaterEvent(int stations) throws IOException {
        Bench bench = new Bench(120, 100, "HHZ").quake(80, new Point(0, 0, 3), 3000);
        for (int station = 0; station < stations; station++) {
            double[] samples = bench.channels.get(Bench.id(station, "HHZ"));
            for (int i = 0; i < 1000; i++) {
                double swing = 1e5 * Math.exp(-4.4 * i / 100) * Math.sin(4.4 * i / 100);
                samples[2000 + i] += swing;
                samples[4500 + i] -= swing;
            }
        }
        Replayed replayed = bench.replay();

        assertThat(replayed.measurements())
                .filteredOn(found -> found.paths().stream().anyMatch(path -> path.fit() != null))
                .singleElement()
                .matches(found -> Math.abs(found.event().originUs() - Bench.timeUs(80)) < 200_000);
    }

    /** Whatever three channels record, at whatever rate, the event is found and the other five stations are measured. */
    @Property(tries = 40, seed = "6")
    void oneBadChannelNeverStopsAnother(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        double rateHz = new double[] {40, 50, 62.5, 100, 200}[random.nextInt(5)];
        Bench bench = new Bench(50, rateHz, "HHZ", "HHN", "HHE").quake(20, new Point(0, 0, 4), 20_000);
        List<DoubleUnaryOperator> faults = List.of(
                sample -> Double.NaN,
                sample -> 0,
                sample -> 1e37 * random.nextGaussian(),
                sample -> 1e-40 * sample,
                sample -> Math.signum(sample),
                sample -> sample + 1e6,
                sample -> random.nextInt(50) == 0 ? Double.NEGATIVE_INFINITY : sample);
        for (int fault = 0; fault < 8; fault++) {
            double fromS = 10 + 15 * random.nextDouble();
            bench.alter(
                    Bench.id(random.nextInt(3), "HH" + "ZZNE".charAt(random.nextInt(4))),
                    fromS,
                    fromS + Math.exp(6 * random.nextDouble() - 3),
                    faults.get(random.nextInt(faults.size())));
        }
        Replayed replayed = bench.replay();

        assertThat(replayed.accepted(Phase.P).stream()
                        .map(path -> path.channel().station()))
                .contains("S3", "S4", "S5", "S6", "S7");
        assertThat(replayed.accepted(Phase.P))
                .allMatch(
                        path -> Double.isFinite(path.fit().tstarS() + path.fit().sigmaS()));
    }
}
