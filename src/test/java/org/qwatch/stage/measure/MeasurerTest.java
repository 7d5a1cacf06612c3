package org.qwatch.stage.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.qwatch.Bench;
import org.qwatch.Replayed;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.measurement.EventClass;
import org.qwatch.model.measurement.LogSpectrum;
import org.qwatch.model.measurement.MeasuredEvent;
import org.qwatch.model.measurement.Measurement;
import org.qwatch.model.measurement.Outcome;
import org.qwatch.model.measurement.PathMeasurement;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;
import org.qwatch.numerics.Stats;
import org.qwatch.simulate.Plan;
import org.qwatch.simulate.Scenario;
import org.qwatch.simulate.Simulation;

class MeasurerTest {
    private static final Point SOURCE = new Point(0, 0, 4);

    private static ChannelId z(int station) {
        return Bench.id(station, "HHZ");
    }

    private static double pS(int station) {
        return Bench.pS(20, SOURCE, station);
    }

    private static Map<String, PathMeasurement> paths(Replayed replayed) {
        return replayed.measurements().get(0).paths().stream()
                .filter(path -> path.phase() == Phase.P)
                .collect(Collectors.toMap(path -> path.channel().station(), path -> path));
    }

    @Test
    void eachFlawRejectsOnlyThePathThatItTouches() throws IOException {
        Bench bench = new Bench(60, 100, "HHZ")
                .quake(20, SOURCE, 8000)
                .alter(z(0), pS(0) + 0.4, pS(0) + 0.41, sample -> Double.NaN)
                .alter(z(1), pS(1) - 0.9, pS(1) - 0.89, sample -> 3000)
                .alter(z(2), 0, 60, sample -> Stats.clamp(sample, -500, 500))
                .pulse(z(3), pS(3) + 0.45, 60_000)
                .alter(z(4), 35, 45, sample -> 0)
                .alter(z(5), 14, 14.01, sample -> 9000);
        Map<String, PathMeasurement> paths = paths(bench.replay());

        assertThat(Stream.of("S0", "S1", "S2", "S3")
                        .map(station -> paths.get(station).outcome()))
                .containsExactly(Outcome.GAP, Outcome.SPIKE, Outcome.CLIPPED, Outcome.OTHER_EVENT);
        assertThat(Stream.of("S4", "S5", "S6", "S7").map(paths::get))
                .allMatch(path -> path.fit() != null && !path.calibrated());
    }

    @Test
    void aWindowShrinksToEndBeforeSAndRaisesItsBand() throws IOException {
        Point shallow = Bench.station(0).plus(0, -1, 0.5);
        Map<String, PathMeasurement> paths =
                paths(new Bench(60, 100, "HHZ").quake(20, shallow, 8000).replay());

        assertThat(paths.get("S0").outcome()).isEqualTo(Outcome.SHORT_WINDOW);
        assertThat(paths.values())
                .filteredOn(path -> path.fit() != null)
                .hasSizeGreaterThan(5)
                .allSatisfy(path -> {
                    double sS = 20 + shallow.distanceKm(Bench.FRAME.point(path.receiver())) / Bench.VS;
                    assertThat(path.view().signalStartUs()
                                    + Time.micros(path.view().windowS()))
                            .isLessThan(Bench.timeUs(sS + 0.02));
                    assertThat(path.fit().lowHz() * path.view().windowS()).isGreaterThanOrEqualTo(1.95);
                })
                .anyMatch(path -> path.view().windowS() < 1);
    }

    @Test
    void ofTwoSensorsTheSeismometerIsUsedUnlessItClips() throws IOException {
        Bench bench = new Bench(60, 100, "HHZ", "HNZ")
                .quake(20, SOURCE, 8000)
                .alter(z(2), 0, 60, sample -> Stats.clamp(sample, -500, 500));
        Replayed replayed = bench.replay();

        assertThat(replayed.measurements()).hasSize(1);
        assertThat(paths(replayed).values())
                .hasSize(8)
                .allMatch(path ->
                        path.channel().code().equals(path.channel().station().equals("S2") ? "HNZ" : "HHZ"));
    }

    @ParameterizedTest
    @CsvSource({"1,2,0", "40,60,0.01"})
    void valuesOnTheirBoundsAreFlagged(double minCornerHz, double maxCornerHz, double boundS) throws IOException {
        MeasureSettings capped = new MeasureSettings(
                1,
                0.5,
                0.3,
                2,
                2.5,
                2,
                40,
                8,
                false,
                true,
                2,
                3,
                0,
                minCornerHz,
                maxCornerHz,
                0.01,
                MeasureSettings.Corner.JOINT);
        Replayed replayed = Replayed.of(
                Bench.pipeline(capped, Methods.DEFAULTS),
                new Bench(60, 100, "HHZ").quake(20, SOURCE, 8000).traces(400).iterator());

        assertThat(replayed.accepted(Phase.P))
                .isNotEmpty()
                .allMatch(path -> path.fit().cornerAtBound()
                        && path.fit().atBound()
                        && path.fit().tstarS() == boundS);
    }

    @Test
    void switchingTheSecondOpinionsOffLeavesPAsItWas() throws IOException {
        List<Trace> traces =
                new Bench(60, 100, "HHZ", "HHN", "HHE").quake(20, SOURCE, 8000).traces(400);
        Replayed on = Replayed.of(Bench.pipeline(), traces.iterator());
        Replayed off = Replayed.of(
                Bench.pipeline(MeasureSettings.DEFAULTS, new Methods(false, false, false, false, false, false, false)),
                traces.iterator());

        assertThat(on.accepted(Phase.S)).isNotEmpty();
        assertThat(off.measurements().get(0).kind()).isEqualTo(EventClass.UNCLASSIFIED);
        assertThat(off.measurements().get(0).paths())
                .allMatch(path -> path.phase() == Phase.P
                        && Double.isNaN(path.fit().ratioS())
                        && Double.isNaN(path.fit().waveformS()));
        assertThat(off.measuredEvents())
                .flatMap(MeasuredEvent::levels)
                .isNotEmpty()
                .allMatch(level -> Double.isNaN(level.dsar()) && Double.isNaN(level.rsamCounts()));
        assertThat(off.accepted(Phase.P).stream().map(path -> path.fit().tstarS()))
                .isEqualTo(on.accepted(Phase.P).stream()
                        .map(path -> path.fit().tstarS())
                        .toList());
    }

    @Test
    void aRingingEventWithASharpOnsetIsHybrid() throws IOException {
        Bench bench = new Bench(60, 100, "HHZ").quake(20, SOURCE, 30_000);
        for (int station = 0; station < 8; station++) {
            for (int i = (int) (100 * pS(station)) + 1; i < 6000; i++) {
                double t = i / 100.0 - pS(station);
                bench.channels.get(z(station))[i] +=
                        1500 * Math.exp(-Math.PI * 2.5 * t / 25) * Math.sin(2 * Math.PI * 2.5 * t);
            }
        }
        Measurement measurement = bench.replay().measurements().get(0);

        assertThat(measurement.kind()).isEqualTo(EventClass.HYBRID);
        assertThat(measurement.dominantHz()).isCloseTo(2.5, withinPercentage(3));
        assertThat(measurement.apparentQ()).isCloseTo(25, withinPercentage(10));
        assertThat(measurement.paths()).allMatch(path -> path.outcome() == Outcome.RESONANT_SOURCE);
    }

    @Test
    void roddsPresetFitsHerBandWithOneCorner(@TempDir Path directory) throws IOException {
        Simulation simulation = new Simulation(Plan.of(Scenario.CLEAN, 1).lasting(0.1));
        Path config = simulation.writeSetup(directory);
        Files.copy(Path.of("config/rodd-2016.yaml"), directory.resolve("preset.yaml"));
        Files.writeString(config, "include: [preset.yaml]\n", StandardOpenOption.APPEND);
        Replayed replayed = Replayed.of(Replayed.pipeline(config), simulation.traces());

        assertThat(replayed.accepted(Phase.P))
                .hasSizeGreaterThan(30)
                .allMatch(path -> path.fit().lowHz() == 2
                        && path.fit().highHz() == 15
                        && path.view().windowS() == 1);
    }

    @ParameterizedTest
    @EnumSource(MeasureSettings.Corner.class)
    void exactSpectraGiveBackTheirCornerAndTstar(MeasureSettings.Corner method) {
        CornerSearch search = new CornerSearch(
                new MeasureSettings(1, 0.5, 0.3, 2, 2.5, 2, 30, 8, false, true, 1, 2, -0.2, 1, 60, 0.3, method));
        List<LogSpectrum> spectra = DoubleStream.of(0.01, 0.03, 0.06)
                .mapToObj(tstar -> new LogSpectrum(
                        IntStream.rangeClosed(0, 30)
                                .mapToDouble(f -> Math.log(1e-7
                                        * Math.exp(-Math.PI * Math.pow(f, 1.2) * tstar)
                                        / (1 + Stats.square(f / 7.3))))
                                .toArray(),
                        IntStream.rangeClosed(0, 30)
                                .mapToDouble(f -> f < 2 ? 0 : 1)
                                .toArray()))
                .toList();

        double cornerHz = search.cornerHz(spectra);

        assertThat(cornerHz).isCloseTo(7.3, within(0.02));
        assertThat(search.line(spectra.get(1), search.source(cornerHz)).slope()).isCloseTo(0.03, within(1e-4));
    }
}
