package org.qwatch.live.streams;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.Replayed;
import org.qwatch.format.miniseed.SampleDecoder;
import org.qwatch.live.seedlink.Repacker;
import org.qwatch.model.onset.Detection;
import org.qwatch.model.waveform.Trace;
import org.qwatch.model.waveform.Watermark;
import org.qwatch.simulate.Plan;
import org.qwatch.simulate.Scenario;
import org.qwatch.simulate.Simulation;
import org.qwatch.stage.Pipeline;
import org.qwatch.stage.detect.Detector;
import org.qwatch.stage.measure.Measurer;
import org.qwatch.store.Arrival;
import org.qwatch.store.Codec;

/** The real stages give the same outputs wherever they are restarted. */
class StageRestartTest {
    @TempDir
    Path folder;

    /** Feeds a stage twice, once undisturbed and once through many restarts, and returns its outputs, which must agree. */
    private static List<Stage.Output> sameThroughRestarts(Stage.Factory factory, List<Stage.Output> inputs) {
        StageTask steady = new StageTask(factory);
        StageTask restarted = new StageTask(factory);
        Random random = new Random(1);
        for (Stage.Output input : inputs) {
            steady.feed(input);
            restarted.feed(input);
            if (random.nextInt(inputs.size()) < 15) {
                restarted.restart(factory);
            }
        }
        assertThat(restarted.sent()).isNotEmpty().hasSameSizeAs(steady.sent());
        List<Stage.Output> expected = steady.sent();
        List<Stage.Output> actual = restarted.sent();
        for (int i = 0; i < expected.size(); i++) {
            assertThat(Arrays.equals(actual.get(i).value(), expected.get(i).value()))
                    .as("output %d", i)
                    .isTrue();
        }
        return expected;
    }

    @Test
    void everyStageSendsTheSameBytesWhereverItIsRestarted() throws Exception {
        Simulation simulation = new Simulation(new Plan(Scenario.INTRUSION, 2, 1, 0.7, 12, 0.04, true, false));
        Pipeline pipeline = Replayed.pipeline(
                simulation.writeSetup(folder), "monitor.baseline=12h", "monitor.window=6h", "monitor.step=3h");
        Codec<Arrival> codec = Codec.ARRIVAL;
        List<Stage.Output> arrivals = new ArrayList<>();
        Trace last = null;
        for (Iterator<byte[]> records = new Repacker(simulation.traces(), 512); records.hasNext(); ) {
            byte[] record = records.next();
            last = SampleDecoder.decode(record);
            if (arrivals.size() % 50 == 0) {
                arrivals.add(new Stage.Output(
                        "", codec.encode(new Arrival.Mark(new Watermark(Plan.START_US, last.startUs(), false)))));
            }
            arrivals.add(new Stage.Output("", codec.encode(new Arrival.Data(0, record))));
        }
        arrivals.add(
                new Stage.Output("", codec.encode(new Arrival.Mark(new Watermark(Plan.START_US, last.endUs(), true)))));

        List<Stage.Output> detections =
                sameThroughRestarts((partition, state) -> new DetectStage(pipeline, false, partition, state), arrivals);
        List<Stage.Output> locatedEvents = sameThroughRestarts(
                (partition, state) -> new LocateStage(pipeline, false, 1, topic(detections), state), detections);
        Measurer measurer = pipeline.measurer();
        List<Stage.Output> measuredEvents = locatedEvents.stream()
                .map(locatedEvent -> new Stage.Output(
                        "",
                        Codec.MEASURED_EVENT.encode(
                                measurer.measure(Codec.LOCATED_EVENT.decode(locatedEvent.value())))))
                .toList();
        assertThat(sameThroughRestarts((partition, state) -> new ChangeStage(pipeline, "f", state), measuredEvents))
                .hasSizeGreaterThan(8);
    }

    /** Stands for a topic that holds the given records, and gives back only a few at a time. */
    private static Backlog.Source topic(List<Stage.Output> records) {
        return (key, span, bytes) -> IntStream.range((int) span.from(), (int) span.to())
                .filter(offset -> records.get(offset).key().equals(key))
                .limit(7)
                .mapToObj(
                        offset -> new Backlog.Input(offset, records.get(offset).value()))
                .toList();
    }

    @Test
    void aDetectorThatRunsFarAheadChangesNoEventAndDoesNotSwellTheState() throws IOException {
        Simulation simulation = new Simulation(new Plan(Scenario.QUIET, 2, 1, 1, 30, 0, true, false));
        Pipeline pipeline = Replayed.pipeline(simulation.writeSetup(folder));
        List<Detector> detectors = List.of(pipeline.detector(null), pipeline.detector(null));
        List<Stage.Output> inStep = new ArrayList<>();
        simulation.traces().forEachRemaining(trace -> {
            for (int part = 0; part < 2; part++) {
                List<Detection> sent = new ArrayList<>(
                        detectors.get(part).accept(new Watermark(Plan.START_US, trace.startUs(), false)));
                if (part == (trace.channel().station().hashCode() & 1)) {
                    sent.addAll(detectors.get(part).accept(trace));
                }
                for (Detection detection : sent) {
                    inStep.add(new Stage.Output("" + part, Codec.DETECTION.encode(detection)));
                }
            }
        });
        List<Stage.Output> skewed =
                inStep.stream().sorted(Comparator.comparing(Stage.Output::key)).toList();
        Stage.Factory factory = (partition, state) -> new LocateStage(pipeline, false, 2, topic(skewed), state);
        Stage ahead = factory.make(0, null);
        for (int offset = 0; skewed.get(offset).key().equals("0"); offset++) {
            assertThat(ahead.accept(offset, "0", skewed.get(offset).value()).get())
                    .isEmpty();
        }
        StageTask steady =
                new StageTask((partition, state) -> new LocateStage(pipeline, false, 2, topic(inStep), state));
        inStep.forEach(steady::feed);

        assertThat(ahead.state().bytes().length).isLessThan(1000);
        assertThat(sameThroughRestarts(factory, skewed))
                .hasSizeGreaterThan(20)
                .extracting(Stage.Output::value)
                .containsExactlyElementsOf(
                        steady.sent().stream().map(Stage.Output::value).toList());
    }
}
