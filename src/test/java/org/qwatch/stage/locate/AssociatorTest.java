package org.qwatch.stage.locate;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qwatch.Bench;
import org.qwatch.Replayed;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.event.Event;
import org.qwatch.model.event.LocatedEvent;
import org.qwatch.model.event.Observation;
import org.qwatch.model.measurement.Measurement;
import org.qwatch.model.onset.Detection;
import org.qwatch.model.onset.Pick;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Trace;
import org.qwatch.model.waveform.Watermark;
import org.qwatch.stage.Pipeline;
import org.qwatch.stage.detect.Detector;
import org.qwatch.store.Codec;

class AssociatorTest {
    private static final Point UNDER_SUMMIT = new Point(0.5, -0.5, 3);

    private static Bench threeComponent() {
        return new Bench(90, 100, "HHZ", "HHN", "HHE");
    }

    private static List<Event> events(Bench bench) throws IOException {
        return bench.replay().measurements().stream().map(Measurement::event).toList();
    }

    private static double missKm(Event event, Point truth) {
        return Bench.FRAME.point(event.location()).distanceKm(truth);
    }

    @ParameterizedTest
    @ValueSource(doubles = {-2.4, 0, 7})
    void locatesAboveAndBelowTheStationsAcrossTheDateLine(double depthKm) throws IOException {
        Point source = new Point(1.5, 0.5, depthKm);
        List<Event> events = events(threeComponent().quake(20, source, 2000));

        assertThat(events).hasSize(1);
        assertThat(missKm(events.get(0), source)).isLessThan(0.3);
        assertThat(events.get(0).id()).startsWith("20200101T0000");
        assertThat(events.get(0).quality()).isEqualTo(Event.Quality.GOOD);
        assertThat(events.get(0).gapDeg()).isBetween(45.0, 140.0);
    }

    @Test
    void sOnVerticalsMakesNoSecondEvent() throws IOException {
        assertThat(events(new Bench(90, 100, "HHZ").quake(20, new Point(0, 0, 8), 3000)))
                .hasSize(1);
    }

    @Test
    void overlappingEventsAreToldApart() throws IOException {
        Point other = new Point(-2, 2, 5);
        List<Event> events =
                events(threeComponent().quake(20, UNDER_SUMMIT, 600).quake(22.2, other, 6000));

        assertThat(events).hasSize(2);
        assertThat(missKm(events.get(0), UNDER_SUMMIT)).isLessThan(0.5);
        assertThat(missKm(events.get(1), other)).isLessThan(0.5);
    }

    @Test
    void falsePicksAndAWrongClockDoNotMoveAnEvent() throws IOException {
        Bench bench = threeComponent()
                .quake(20, UNDER_SUMMIT, 2000)
                .pulse(Bench.id(1, "HHZ"), 19.5, 400)
                .pulse(Bench.id(6, "HHZ"), 18, 400);
        for (String code : List.of("HHZ", "HHN", "HHE")) {
            double[] samples = bench.channels.get(Bench.id(3, code));
            System.arraycopy(samples, 0, samples, 60, samples.length - 60);
        }
        Replayed replayed = bench.replay();

        assertThat(replayed.measurements()).hasSize(1);
        assertThat(missKm(replayed.measurements().get(0).event(), UNDER_SUMMIT)).isLessThan(0.3);
        assertThat(replayed.picks())
                .anyMatch(pick ->
                        pick.eventId().isEmpty() && pick.channel().station().equals("S6"))
                .isSortedAccordingTo(Pick.IN_TIME);
    }

    @Test
    void aStationThatMissedPIsPickedAgain() throws IOException {
        ChannelId vertical = Bench.id(4, "HHZ");
        // Just after a gap the trigger is not yet ready for P, but it is for S, whose cut holds the P.
        double pS = Bench.pS(20, UNDER_SUMMIT, 4);
        Event event = events(threeComponent()
                        .quake(20, UNDER_SUMMIT, 2000)
                        .alter(vertical, 10, pS - 4.4, sample -> Double.NaN))
                .get(0);

        assertThat(event.picks())
                .anyMatch(pick -> pick.channel().equals(vertical)
                        && pick.phase() == Phase.P
                        && Math.abs(pick.timeUs() - Bench.timeUs(pS)) < 50_000);
    }

    @ParameterizedTest
    @CsvSource({"45,10", "0,150"})
    void aDistantEarthquakeIsNeverMeasured(double eastKm, double depthKm) throws IOException {
        Replayed replayed =
                threeComponent().quake(1, new Point(eastKm, 0, depthKm), 3000).replay();

        assertThat(replayed.measurements())
                .isNotEmpty()
                .noneMatch(measurement -> measurement.event().quality() == Event.Quality.GOOD);
        assertThat(replayed.accepted(Phase.P)).isEmpty();
    }

    @Property(tries = 5, seed = "4")
    void skewBetweenDetectorsWatermarkRateAndRestartsChangeNothing(@ForAll long seed) throws IOException {
        Bench bench = new Bench(200, 100, "HHZ")
                .quake(20, UNDER_SUMMIT, 600)
                .quake(23, new Point(-2, 2, 5), 4000)
                .quake(100, UNDER_SUMMIT, 900);
        Pipeline pipeline = Bench.pipeline();
        Random random = new Random(seed);
        List<Detector> detectors = List.of(pipeline.detector(null), pipeline.detector(null));
        List<Deque<Detection>> aligner = List.of(new ArrayDeque<>(), new ArrayDeque<>());
        Consumer<Watermark> broadcast = mark -> IntStream.range(0, 2)
                .forEach(part -> aligner.get(part).addAll(detectors.get(part).accept(mark)));
        for (Trace trace : bench.traces(300)) {
            if (random.nextInt(12) == 0) {
                broadcast.accept(new Watermark(Bench.START_US, trace.startUs(), false));
            }
            int part = trace.channel().station().charAt(1) % 2;
            aligner.get(part).addAll(detectors.get(part).accept(trace));
        }
        broadcast.accept(new Watermark(Bench.START_US, Bench.timeUs(200), true));

        Codec<Associator.State> stored = Codec.ASSOCIATOR_STATE;
        Associator associator = pipeline.associator(2, null);
        List<LocatedEvent> locatedEvents = new ArrayList<>();
        while (aligner.stream().anyMatch(lane -> !lane.isEmpty())) {
            int part = random.nextInt(2);
            for (int run = random.nextInt(20); run > 0 && !aligner.get(part).isEmpty(); run--) {
                locatedEvents.addAll(associator.accept(part, aligner.get(part).remove()));
            }
            associator = pipeline.associator(2, stored.decode(stored.encode(associator.state())));
        }
        Replayed expected = bench.replay();

        assertThat(locatedEvents.stream()
                        .map(LocatedEvent::observation)
                        .filter(Objects::nonNull)
                        .map(Observation::event))
                .hasSize(3)
                .isEqualTo(
                        expected.measurements().stream().map(Measurement::event).toList());
        assertThat(locatedEvents.stream().flatMap(locatedEvent -> locatedEvent.picks().stream()))
                .isEqualTo(expected.picks());
    }
}
