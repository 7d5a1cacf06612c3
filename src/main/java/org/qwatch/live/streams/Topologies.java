package org.qwatch.live.streams;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.state.Stores;
import org.qwatch.live.kafka.Cluster;
import org.qwatch.live.kafka.Topic;
import org.qwatch.stage.Pipeline;
import org.qwatch.stage.measure.Measurer;

/** The two Streams applications: one from waveforms to measurements, and one from measurements to snapshots. */
public final class Topologies {
    private static final Map<String, String> CHANGELOG = Map.of(
            "segment.bytes", String.valueOf(16 << 20),
            "min.cleanable.dirty.ratio", "0.2",
            "delete.retention.ms", "600000",
            "message.timestamp.type", "CreateTime",
            "max.message.bytes", String.valueOf(Cluster.MAX_VALUE_BYTES));

    /** A Streams application, whose id is also its consumer group's. */
    public record Application(String id, Topology topology, Map<String, Topic> inputOfStage) {}

    private final Pipeline pipeline;
    private final boolean catalogued;
    private final MeterRegistry registry;
    private final Map<String, Traffic> trafficOfStage = new ConcurrentHashMap<>();

    /** {@code catalogued} says that events come with the waveforms, and are not searched for. */
    public Topologies(Pipeline pipeline, boolean catalogued, MeterRegistry registry) {
        this.pipeline = pipeline;
        this.catalogued = catalogued;
        this.registry = registry;
    }

    /** Takes the number of partitions that {@code waveforms} has. */
    public Application process(Cluster cluster, int partitions) {
        Topology topology = new Topology();
        addStage(
                topology,
                cluster,
                Topic.WAVEFORMS,
                Topic.ONSETS,
                new Stage.Definition(
                        "detect",
                        pipeline.versions().detect(),
                        (partition, state) -> new DetectStage(pipeline, catalogued, partition, state),
                        new Rereader(cluster, Topic.WAVEFORMS)));
        addStage(
                topology,
                cluster,
                Topic.ONSETS,
                Topic.EVENTS,
                new Stage.Definition(
                        "locate",
                        pipeline.versions().locate(),
                        (partition, state) -> new LocateStage(
                                pipeline, catalogued, partitions, new Rereader(cluster, Topic.ONSETS), state),
                        null));
        Measurer measurer = pipeline.measurer();
        Traffic traffic = traffic("measure");
        Counter failures = Counter.builder("qwatch.measure.failures")
                .description("Events that became dead letters in this process")
                .register(registry);
        topology.addSource(source(Topic.EVENTS), cluster.name(Topic.EVENTS))
                .addProcessor(
                        "measure",
                        () -> new MeasureProcessor(
                                measurer::measure, pipeline.volcano().name(), traffic, failures::increment),
                        source(Topic.EVENTS))
                .addSink(sink(Topic.MEASUREMENTS), cluster.name(Topic.MEASUREMENTS), "measure")
                .addSink(DeadLetters.sink("measure"), cluster.name(Topic.DEAD_LETTERS), "measure");
        return new Application(
                cluster.name("process"),
                topology,
                Map.of("detect", Topic.WAVEFORMS, "locate", Topic.ONSETS, "measure", Topic.EVENTS));
    }

    public Application invert(Cluster cluster, String fingerprint) {
        Topology topology = new Topology();
        addStage(
                topology,
                cluster,
                Topic.MEASUREMENTS,
                Topic.SNAPSHOTS,
                new Stage.Definition(
                        "invert",
                        pipeline.versions().change(),
                        (partition, state) -> new ChangeStage(pipeline, fingerprint, state),
                        null));
        return new Application(cluster.name("invert-" + fingerprint), topology, Map.of("invert", Topic.MEASUREMENTS));
    }

    private void addStage(Topology topology, Cluster cluster, Topic from, Topic to, Stage.Definition definition) {
        String name = definition.name();
        Traffic traffic = traffic(name);
        topology.addSource(source(from), cluster.name(from))
                .addProcessor(name, () -> new StageProcessor(definition, sink(to), traffic), source(from))
                .addStateStore(
                        Stores.keyValueStoreBuilder(
                                        Stores.inMemoryKeyValueStore(name), Serdes.String(), Serdes.ByteArray())
                                .withLoggingEnabled(CHANGELOG),
                        name)
                .addSink(sink(to), cluster.name(to), name)
                .addSink(DeadLetters.sink(name), cluster.name(Topic.DEAD_LETTERS), name);
    }

    private Traffic traffic(String stage) {
        return trafficOfStage.computeIfAbsent(stage, name -> new Traffic(registry, name));
    }

    private static String source(Topic topic) {
        return "from " + topic.shortName();
    }

    static String sink(Topic topic) {
        return "to " + topic.shortName();
    }
}
