package org.qwatch.study.noise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.Qwatch;
import org.qwatch.SharedData;
import org.qwatch.model.earth.LocalFrame;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.RayleighWaves;
import org.qwatch.model.network.Network;
import org.qwatch.model.network.Station;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Trace;
import org.qwatch.numerics.Stats;

class NoiseTest {
    private static final DispersionRange SEARCH = new DispersionRange(List.of(1.0, 2.0, 3.0), 0.7, 4);

    @TempDir
    Path folder;

    private static List<String[]> rows(Path table) throws IOException {
        return Files.readAllLines(table).stream()
                .skip(1)
                .map(line -> line.split(","))
                .toList();
    }

    /** Correlates two hours at stations 30 km apart. The second hears the first's noise 15 s later, or its own. */
    private static List<MultipleFilter.Reading> heard(boolean shared) {
        LocalFrame frame = new LocalFrame(0, 0);
        Network network = new Network(
                List.of(
                        new Station("XX.A", frame.location(new Point(0, 0, 0))),
                        new Station("XX.B", frame.location(new Point(30, 0, 0)))),
                List.of());
        double[] noise = new Random(1).doubles(160_000, -1, 1).toArray();
        Correlator correlator = new Correlator(network, frame, SEARCH);
        for (int at = 0; at < 72_000; at += 1000) {
            int from = shared ? at : at + 80_000;
            correlator.add(
                    ChannelId.parse("XX.A..BHZ"),
                    new Trace(
                            ChannelId.parse("XX.A..BHZ"),
                            at * 100_000L,
                            10,
                            Arrays.copyOfRange(noise, at + 150, at + 1150)));
            correlator.add(
                    ChannelId.parse("XX.B..BHZ"),
                    new Trace(
                            ChannelId.parse("XX.B..BHZ"),
                            at * 100_000L + 40_000,
                            10,
                            Arrays.copyOfRange(noise, from, from + 1000)));
        }
        return new MultipleFilter(correlator.finish().get(0), SEARCH).read();
    }

    @Test
    void aDelayIsFoundToLessThanASample() {
        assertThat(heard(true)).hasSize(3).allSatisfy(reading -> {
            assertThat(reading.verdict()).isEqualTo(MultipleFilter.Verdict.ACCEPTED);
            assertThat(reading.velocity().seconds()).isCloseTo(15.04, within(0.03));
        });
    }

    @Test
    void unrelatedNoiseGivesNoVelocity() {
        assertThat(heard(false)).hasSize(3).noneMatch(reading -> reading.verdict() == MultipleFilter.Verdict.ACCEPTED);
    }

    @Test
    void rayleighVelocitiesMatchAnotherProgram() throws IOException {
        List<String[]> model = rows(SharedData.path("dispersion/model.csv"));
        List<RayleighWaves.Layer> layers = new ArrayList<>();
        for (int i = 0; i < model.size(); i++) {
            double[] row =
                    Stream.of(model.get(i)).mapToDouble(Double::parseDouble).toArray();
            layers.add(new RayleighWaves.Layer(
                    Double.parseDouble(model.get(Math.min(i + 1, model.size() - 1))[0]) - row[0],
                    row[1],
                    row[2],
                    row[3]));
        }
        double phase = 0;
        double group = 0;
        for (String[] row : rows(SharedData.path("dispersion/rayleigh.csv"))) {
            RayleighWaves mode = new RayleighWaves(layers, Double.parseDouble(row[0]));
            phase = Math.max(phase, Math.abs(mode.phaseKmS() / Double.parseDouble(row[1]) - 1));
            group = Math.max(group, Math.abs(mode.groupKmS() / Double.parseDouble(row[2]) - 1));
        }
        System.out.printf("Largest difference: phase %.4f%%, group %.4f%%%n", 100 * phase, 100 * group);
        assertThat(Math.max(phase, group)).isLessThan(0.001);
    }

    @Test
    void aPoissonHalfSpaceHasRayleighsSpeed() {
        RayleighWaves.Layer rock = new RayleighWaves.Layer(1, Math.sqrt(3), 1, 2);
        assertThat(new RayleighWaves(List.of(rock, rock, rock), 2).groupKmS())
                .isCloseTo(Math.sqrt(2 - 2 / Math.sqrt(3)), within(1e-6));
    }

    @Test
    void feidongAgreesWithItsAuthors() throws IOException {
        Path set = SharedData.path("feidong-noise");
        String periods = IntStream.rangeClosed(10, 50)
                .mapToObj(tenths -> String.valueOf(tenths / 10.0))
                .collect(Collectors.joining(","));
        Qwatch.succeed(
                "noise", set.resolve("qwatch.yaml"), set.resolve("pairs.csv"), "--periods", periods, "--out", folder);
        Map<String, Double> ours = rows(folder.resolve("dispersion.csv")).stream()
                .collect(Collectors.toMap(
                        row -> row[0] + row[1] + Double.parseDouble(row[2]), row -> Double.parseDouble(row[3])));
        double[] apart = rows(set.resolve("reference-dispersion.csv")).stream()
                .filter(row -> row[2].equals("group") && Math.abs(Double.parseDouble(row[3]) - 3) <= 2)
                .mapToDouble(row -> Math.abs(ours.getOrDefault(row[0] + row[1] + Double.parseDouble(row[3]), Double.NaN)
                                / Double.parseDouble(row[4])
                        - 1))
                .toArray();
        long measured = DoubleStream.of(apart).filter(Double::isFinite).count();
        System.out.printf(
                "Feidong: %d of %d, within a median %.2f%%%n", measured, apart.length, 100 * Stats.median(apart));
        assertThat((double) measured).isGreaterThan(0.8 * apart.length);
        assertThat(Stats.median(apart)).isLessThan(0.02);
    }

    @Test
    void swissRecordsGiveCrustalVelocities() throws IOException {
        Path set = SharedData.path("swiss-noise");
        Qwatch.succeed(
                "noise",
                set.resolve("qwatch.yaml"),
                set.resolve("waveforms"),
                "--periods",
                "6,8,10,12,15",
                "--out",
                folder);
        assertThat(rows(folder.resolve("dispersion.csv")))
                .hasSize(5)
                .allSatisfy(row -> assertThat(Double.parseDouble(row[3])).isBetween(2.6, 3.0));
    }
}
