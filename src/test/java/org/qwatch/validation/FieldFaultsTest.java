package org.qwatch.validation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qwatch.Bench;
import org.qwatch.Replayed;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.event.Event;
import org.qwatch.model.measurement.EventClass;
import org.qwatch.model.measurement.MeasuredEvent;
import org.qwatch.model.measurement.Measurement;
import org.qwatch.model.measurement.Outcome;
import org.qwatch.model.measurement.PathMeasurement;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;
import org.qwatch.numerics.Band;
import org.qwatch.numerics.Stats;

/** One earthquake on the bench, recorded as networks really record it, against the same earthquake recorded well. */
class FieldFaultsTest {
    private static final Point SOURCE = new Point(0.5, -0.5, 4);

    private static Bench quake(double rateHz, String... codes) {
        return new Bench(60, rateHz, codes).quake(20, SOURCE, 8000);
    }

    private static Replayed replay(Stream<Trace> traces) throws IOException {
        return Replayed.of(
                Bench.pipeline(),
                traces.sorted(Comparator.comparingLong(Trace::startUs)).iterator());
    }

    private static Trace copy(Trace trace, ChannelId channel, double lateS, int quality) {
        return new Trace(channel, trace.startUs() + Time.micros(lateS), trace.rateHz(), trace.samples(), quality);
    }

    private static void assertAsControl(Replayed found) throws IOException {
        Replayed control = quake(100, "HHZ").replay();
        assertThat(found.picks()).isEqualTo(control.picks());
        assertThat(found.accepted(Phase.P).stream().map(PathMeasurement::fit))
                .hasSize(8)
                .isEqualTo(control.accepted(Phase.P).stream()
                        .map(PathMeasurement::fit)
                        .toList());
    }

    @Test
    void aSensorAtTwoRatesAndTwoLocationCodesIsOneWitness() throws IOException {
        List<Trace> fast = quake(100, "HHZ").traces(400);

        assertAsControl(replay(Stream.of(
                        fast.stream(),
                        quake(40, "BHZ").traces(400).stream().map(trace -> copy(trace, trace.channel(), -0.25, 0)),
                        fast.stream()
                                .map(trace -> copy(
                                        trace,
                                        new ChannelId("XX", trace.channel().station(), "10", "HHZ"),
                                        0,
                                        0)))
                .flatMap(traces -> traces)));
    }

    @ParameterizedTest
    @ValueSource(doubles = {-0.83, 0, 0.4})
    void theBetterQualityWins(double clockErrorS) throws IOException {
        assertAsControl(replay(Stream.concat(
                quake(100, "HHZ").traces(170).stream().map(trace -> copy(trace, trace.channel(), clockErrorS, 1)),
                quake(100, "HHZ").traces(400).stream().map(trace -> copy(trace, trace.channel(), 0, 3)))));
    }

    @Test
    void dataWithoutANetworkCodeAreMatched() throws IOException {
        assertAsControl(replay(quake(100, "HHZ").traces(400).stream()
                .map(trace -> copy(trace, new ChannelId("", trace.channel().station(), "", "H Z"), 0, 0))));
    }

    @Test
    void zIsTheVerticalBesideComponents2And3() throws IOException {
        assertThat(quake(100, "HH2", "HH3", "HHZ").replay().accepted(Phase.P))
                .hasSize(8)
                .allMatch(path -> path.channel().code().equals("HHZ"));
    }

    @Test
    void aGapFilledWithALineIsRejectedAndAFillValueIsAGap() throws IOException {
        Bench bench = quake(100, "HHZ").alter(Bench.id(1, "HHZ"), 40, 42, sample -> Integer.MIN_VALUE);
        double[] samples = bench.channels.get(Bench.id(3, "HHZ"));
        int from = (int) (100 * Bench.pS(20, SOURCE, 3)) + 3;
        for (int i = 1; i < 100; i++) {
            samples[from + i] = samples[from] + (samples[from + 100] - samples[from]) * i / 100;
        }
        Replayed replayed = bench.replay();

        assertThat(replayed.measurements().get(0).paths())
                .hasSize(8)
                .allMatch(path -> path.outcome()
                        == (path.channel().station().equals("S3") ? Outcome.FLAT_LINE : Outcome.ACCEPTED));
        assertThat(replayed.measuredEvents())
                .flatMap(MeasuredEvent::levels)
                .hasSize(8)
                .allMatch(level -> level.rsamCounts() < 100);
    }

    @Test
    void anOffsetIsNotTakenForClipping() throws IOException {
        Bench bench = quake(100, "HHZ").quake(48, SOURCE, 800);
        for (ChannelId channel : bench.channels.keySet()) {
            bench.alter(channel, 0, 60, sample -> 800_000 + Math.min(sample, 700));
        }
        List<Measurement> found = bench.replay().measurements();

        assertThat(found.get(0).paths()).anyMatch(path -> path.outcome() == Outcome.CLIPPED);
        assertThat(found.get(1).paths()).hasSize(8).noneMatch(path -> path.outcome() == Outcome.CLIPPED);
    }

    @Test
    void aClearOnsetIsNeverPassedOverForALaterOneThatFitsBetter() throws IOException {
        double predictedS = Bench.pS(20, SOURCE, 7);
        Replayed replayed = quake(100, "HHZ")
                .pulse(Bench.id(7, "HHZ"), predictedS - 0.6, 200_000)
                .replay();

        assertThat(replayed.accepted(Phase.P))
                .hasSize(7)
                .noneMatch(path -> path.channel().station().equals("S7"));
    }

    @Test
    void anEarthquakeWhosePIsLostAtMostStationsIsLocatedByItsS() throws IOException {
        Bench bench = new Bench(60, 100, "HHZ", "HHN", "HHE").pulse(Bench.id(0, "HHZ"), Bench.pS(20, SOURCE, 0), 1000);
        for (int station = 0; station < 5; station++) {
            bench.pulse(Bench.id(station, "HHN"), 20 + SOURCE.distanceKm(Bench.station(station)) / Bench.VS, 2000);
        }

        assertThat(bench.replay().measurements())
                .singleElement()
                .matches(found -> Bench.FRAME.point(found.event().location()).horizontalKm(SOURCE) < 0.3);
    }

    @ParameterizedTest
    @CsvSource({"2, 0", "5, 1"})
    void aSwellAtEnoughStationsIsAPoorLowFrequencyEvent(int stations, int events) throws IOException {
        Bench bench = new Bench(60, 100, "HHZ");
        Random random = new Random(7);
        for (int station = 0; station < stations; station++) {
            float[] white = new float[6000];
            for (int i = 2000; i < white.length; i++) {
                white[i] = (float)
                        (90 * random.nextGaussian() * Math.exp(-Stats.square((i - 2600 - 60 * station) / 300.0)));
            }
            double[] swell = new Band(2, 5).filter(white, 0, white.length, 100);
            double[] samples = bench.channels.get(Bench.id(station, "HHZ"));
            Arrays.setAll(samples, i -> samples[i] + 3 * swell[i]);
        }

        assertThat(bench.replay().measurements())
                .hasSize(events)
                .allMatch(found ->
                        found.event().quality() == Event.Quality.POOR && found.kind() == EventClass.LOW_FREQUENCY);
    }
}
