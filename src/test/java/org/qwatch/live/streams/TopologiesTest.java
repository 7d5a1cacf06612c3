package org.qwatch.live.streams;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.TopologyDescription;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.Replayed;
import org.qwatch.format.config.KafkaSettings;
import org.qwatch.format.miniseed.SampleDecoder;
import org.qwatch.live.kafka.Cluster;
import org.qwatch.live.kafka.Topic;
import org.qwatch.live.seedlink.Repacker;
import org.qwatch.model.event.LocatedEvent;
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

class TopologiesTest {
    private static final Traffic TRAFFIC = new Traffic(new SimpleMeterRegistry(), "test");

    @TempDir
    Path folder;

    /** A task whose processor can be replaced, as after a kill, while its store stays. */
    private static final class Task {
        final MockProcessorContext<String, byte[]> context = new MockProcessorContext<>();
        final KeyValueStore<String, byte[]> store = Stores.keyValueStoreBuilder(
                        Stores.inMemoryKeyValueStore("store"), Serdes.String(), Serdes.ByteArray())
                .withLoggingDisabled()
                .build();
        StageProcessor processor;
        long offset;

        Task(Stage.Factory factory) {
            store.init(context.getStateStoreContext(), store);
            context.addStateStore(store);
            restart(factory);
        }

        void restart(Stage.Factory factory) {
            restart(new Stage.Definition("store", 1, factory, null));
        }

        void restart(Stage.Definition definition) {
            processor = new StageProcessor(definition, "next", TRAFFIC);
            processor.init(context);
        }

        void feed(Stage.Output input) {
            context.setRecordMetadata("input", 0, offset++);
            processor.process(new Record<>(input.key(), input.value(), 0));
        }

        List<Stage.Output> sent() {
            return context.forwarded("next").stream()
                    .map(sent ->
                            new Stage.Output(sent.record().key(), sent.record().value()))
                    .toList();
        }
    }

    /** Feeds a stage twice, once undisturbed and once through many restarts, and returns its outputs, which must agree. */
    private static List<Stage.Output> sameThroughRestarts(Stage.Factory factory, List<Stage.Output> inputs) {
        Task steady = new Task(factory);
        Task restarted = new Task(factory);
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
    void aDetectorThatRunsFarAheadChangesNoBulletinAndDoesNotSwellTheState() throws IOException {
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
        Task steady = new Task((partition, state) -> new LocateStage(pipeline, false, 2, topic(inStep), state));
        inStep.forEach(steady::feed);

        assertThat(ahead.state().bytes().length).isLessThan(1000);
        assertThat(sameThroughRestarts(factory, skewed))
                .hasSizeGreaterThan(20)
                .extracting(Stage.Output::value)
                .containsExactlyElementsOf(
                        steady.sent().stream().map(Stage.Output::value).toList());
    }

    /** Sends its count of inputs whenever that is a multiple of {@code every}. */
    private static Stage.Factory counting(int every) {
        return (partition, state) -> new Stage() {
            private int count = state == null ? 0 : Integer.parseInt(new String(state.bytes(), StandardCharsets.US_ASCII));

            @Override
            public Supplier<List<Output>> accept(long offset, String key, byte[] value) {
                List<Output> outputs = ++count % every == 0 ? List.of(new Output("" + count, value)) : List.of();
                return () -> outputs;
            }

            @Override
            public Checkpoint state() {
                return new Checkpoint(("" + count).getBytes(StandardCharsets.US_ASCII));
            }

            @Override
            public boolean numbersOutputs() {
                return true;
            }
        };
    }

    @Test
    void numberedOutputsAreNeitherLostNorRepeatedWhenSettingsChangeAcrossARestart() {
        Task task = new Task(counting(5));
        IntStream.range(0, 8).forEach(i -> task.feed(new Stage.Output("", new byte[0])));
        task.restart(counting(2));
        IntStream.range(0, 2).forEach(i -> task.feed(new Stage.Output("", new byte[0])));
        assertThat(task.sent()).extracting(Stage.Output::key).containsExactly("5", "6", "8", "10");
    }

    @Test
    void aNewAlgorithmIsRebuiltFromTheTopicOnceAndNeverSeesTheOldState() {
        Stage.Output input = new Stage.Output("", new byte[0]);
        Task task = new Task(counting(2));
        IntStream.range(0, 5).forEach(i -> task.feed(input));
        List<Long> rebuiltThrough = new ArrayList<>();
        List<Boolean> givenState = new ArrayList<>();
        Stage.Definition next = new Stage.Definition(
                "store",
                2,
                (partition, state) -> {
                    givenState.add(state != null);
                    return counting(2).make(partition, state);
                },
                (partition, through, stage) -> {
                    rebuiltThrough.add(through);
                    LongStream.rangeClosed(0, through).forEach(offset -> stage.accept(offset, "", input.value()));
                });
        for (int start = 0; start < 2; start++) {
            task.restart(next);
            IntStream.range(0, 2).forEach(i -> task.feed(input));
        }
        assertThat(task.sent()).extracting(Stage.Output::key).containsExactly("2", "4", "6", "8");
        assertThat(rebuiltThrough).containsExactly(4L);
        assertThat(givenState).containsExactly(false, true);
    }

    @Test
    void inputThatIsReadAgainAfterItsOffsetsExpiredIsNotTakenTwice() {
        Task task = new Task(counting(1));
        IntStream.range(0, 2).forEach(i -> task.feed(new Stage.Output("", new byte[0])));
        task.restart(counting(1));
        task.offset = 0;
        IntStream.range(0, 3).forEach(i -> task.feed(new Stage.Output("", new byte[0])));
        assertThat(task.sent()).extracting(Stage.Output::key).containsExactly("1", "2", "3");
    }

    @Test
    void theStoreHoldsNoMoreThanTwoJournalsHoweverLongTheInput() {
        Task task = new Task(counting(Integer.MAX_VALUE));
        IntStream.range(0, 5000).forEach(i -> task.feed(new Stage.Output("", new byte[2560])));
        assertThat(task.store.approximateNumEntries()).isLessThan(200);
    }

    @Test
    void whatAStageSetsAsideIsOneDeadLetterAndIsNotReportedAgainAfterARestart() throws IOException {
        Pipeline pipeline = Replayed.pipeline(new Simulation(Plan.of(Scenario.CLEAN, 1)).writeSetup(folder));
        Stage.Factory factory = (partition, state) -> new DetectStage(pipeline, false, partition, state);
        Task task = new Task(factory);
        task.feed(new Stage.Output("XX.A", Codec.ARRIVAL.encode(new Arrival.Data(0, new byte[512]))));
        task.restart(factory);
        task.feed(new Stage.Output("", Codec.ARRIVAL.encode(new Arrival.Mark(new Watermark(0, 1, false)))));
        assertThat(task.sent()).hasSize(1);
        assertThat(task.context.forwarded(DeadLetters.sink("store")))
                .extracting(
                        sent -> Codec.DEAD_LETTER.decode(sent.record().value()).reason())
                .singleElement()
                .asString()
                .startsWith("a record of XX.A: ");
    }

    @Test
    void anEventThatBreaksTheMeasurerIsADeadLetterAndLeavesNoHoleInTheSequence() {
        MockProcessorContext<String, byte[]> context = new MockProcessorContext<>();
        MeasureProcessor processor = new MeasureProcessor(
                locatedEvent -> {
                    throw new ArithmeticException("singular");
                },
                "v",
                TRAFFIC,
                () -> {});
        processor.init(context);
        processor.process(new Record<>(
                "7",
                Codec.LOCATED_EVENT.encode(new LocatedEvent(7, new Watermark(0, 1, false), List.of(), List.of(), null)),
                0));
        assertThat(Codec.DEAD_LETTER
                        .decode(context.forwarded(DeadLetters.sink("measure"))
                                .get(0)
                                .record()
                                .value())
                        .reason())
                .contains("singular");
        assertThat(Codec.MEASURED_EVENT
                        .decode(context.forwarded(Topologies.sink(Topic.MEASUREMENTS))
                                .get(0)
                                .record()
                                .value())
                        .sequence())
                .isEqualTo(7);
    }

    @Test
    void theFingerprintFollowsWhatTheMonitorDependsOnAndNothingElse() throws IOException {
        Path config = new Simulation(Plan.of(Scenario.CLEAN, 1)).writeSetup(folder);
        String plain = Fingerprint.of(Replayed.pipeline(config));
        assertThat(Fingerprint.of(Replayed.pipeline(config, "detect.threshold=9", "http.port=1")))
                .isEqualTo(plain);
        for (String change : List.of(
                "monitor.baseline=9d",
                "grid.cell-km=1",
                "zones.1.top-km=1",
                "velocity.interpolation=linear",
                "measure.alpha=0.2")) {
            assertThat(Fingerprint.of(Replayed.pipeline(config, change)))
                    .as(change)
                    .isNotEqualTo(plain);
        }
    }

    @Test
    void theDefinitionsAndTheDrawingAgreeWithTheTopologiesThatRun() throws IOException {
        Pipeline pipeline = Replayed.pipeline(new Simulation(Plan.of(Scenario.CLEAN, 1)).writeSetup(folder));
        Cluster cluster = new Cluster(KafkaSettings.DEFAULTS, "127.0.0.1:1", "v", folder);
        Topologies topologies = new Topologies(pipeline, false, new SimpleMeterRegistry());
        Set<String> running = new TreeSet<>();
        for (Topologies.Application application :
                List.of(topologies.process(cluster, 4), topologies.invert(cluster, "f"))) {
            application.topology().describe().subtopologies().stream()
                    .flatMap(part -> part.nodes().stream())
                    .forEach(node -> {
                        if (node instanceof TopologyDescription.Source source) {
                            running.add(source.topicSet().iterator().next() + " > "
                                    + source.successors().iterator().next().name());
                        } else if (node instanceof TopologyDescription.Sink sink) {
                            running.add(sink.predecessors().iterator().next().name() + " > " + sink.topic());
                        }
                    });
        }
        Set<String> defined = new TreeSet<>();
        StringBuilder drawing = new StringBuilder("```mermaid\nflowchart LR\n");
        for (Topic topic : Topic.values()) {
            Topic.Definition definition = topic.definition();
            drawing.append("  %s[(\"%s<br>%s by %s\")]\n"
                    .formatted(topic, definition.name(), definition.value(), definition.key()));
            for (String writer : definition.writers()) {
                defined.add(writer + " > " + cluster.name(topic));
                drawing.append("  %s --> %s\n".formatted(writer, topic));
            }
            for (String reader : definition.readers()) {
                defined.add(cluster.name(topic) + " > " + reader);
                drawing.append("  %s --> %s\n".formatted(topic, reader));
            }
        }
        defined.removeIf(edge -> edge.contains("ingest") || edge.contains("export"));
        assertThat(running).isEqualTo(defined);
        assertThat(Path.of("topology/README.md"))
                .content(StandardCharsets.UTF_8)
                .contains(drawing + "```");
    }
}
