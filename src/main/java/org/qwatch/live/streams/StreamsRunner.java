package org.qwatch.live.streams;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.kafka.KafkaStreamsMetrics;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaClientSupplier;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.qwatch.live.kafka.Cluster;
import org.qwatch.live.kafka.Topic;

/** Runs a Streams application as one member of its group. */
public final class StreamsRunner {
    private static final Duration CLOSING = Duration.ofSeconds(10);

    private final Cluster cluster;
    private final String instance;
    private final Path stateDirectory;
    private final MeterRegistry registry;
    private final Predicate<Topic> mustWait;

    /**
     * Prepares to run.
     *
     * @param instance must outlast restarts and differ from every other member's
     * @param mustWait whether a topic is to be left unread for now
     */
    public StreamsRunner(
            Cluster cluster, String instance, Path stateDirectory, MeterRegistry registry, Predicate<Topic> mustWait) {
        this.mustWait = mustWait;
        this.cluster = cluster;
        this.instance = instance;
        this.stateDirectory = stateDirectory;
        this.registry = registry;
    }

    /**
     * Runs until interrupted or until a thread fails.
     *
     * @param started called whenever the application has its tasks restored and running
     */
    public void run(Topologies.Application application, int threads, Runnable started)
            throws InterruptedException, ExecutionException {
        CompletableFuture<Void> failure = new CompletableFuture<>();
        KafkaStreams streams = new KafkaStreams(
                application.topology(),
                properties(application.id(), threads),
                new Clients(topic -> Stream.of(Topic.values())
                        .anyMatch(known -> cluster.name(known).equals(topic) && mustWait.test(known))));
        streams.setUncaughtExceptionHandler(fault -> {
            failure.completeExceptionally(fault);
            return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
        });
        streams.setStateListener((now, before) -> {
            if (now == KafkaStreams.State.RUNNING) {
                started.run();
            } else if (now == KafkaStreams.State.ERROR) {
                failure.completeExceptionally(new IllegalStateException("Kafka Streams has stopped"));
            }
        });
        try (KafkaStreamsMetrics metrics = new KafkaStreamsMetrics(streams)) {
            streams.start();
            metrics.bindTo(registry);
            failure.get();
        } finally {
            streams.close(CloseOptions.timeout(CLOSING)
                    .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
        }
    }

    private Properties properties(String id, int threads) {
        Properties properties = cluster.properties(Map.ofEntries(
                // An event waits for a commit after each of its four stages.
                Map.entry("commit.interval.ms", "50"),
                Map.entry("poll.ms", "25"),
                Map.entry("replication.factor", String.valueOf(cluster.replicas())),
                Map.entry("topic.min.insync.replicas", String.valueOf(cluster.minInSyncReplicas())),
                // State is small: a new member takes its share at once, without first warming up.
                Map.entry("acceptable.recovery.lag", String.valueOf(Long.MAX_VALUE)),
                Map.entry("consumer.session.timeout.ms", "10000"),
                Map.entry("consumer.heartbeat.interval.ms", "1000"),
                Map.entry("consumer.max.poll.records", "500"),
                Map.entry("producer.transaction.timeout.ms", "20000"),
                Map.entry("producer.compression.type", "lz4"),
                Map.entry("producer.batch.size", "131072"),
                Map.entry("producer.max.request.size", String.valueOf(Cluster.MAX_VALUE_BYTES)),
                Map.entry("producer.buffer.memory", String.valueOf(Cluster.MAX_VALUE_BYTES))));
        properties.putAll(Map.of(
                "application.id",
                id,
                "client.id",
                id + "-" + instance,
                "consumer.group.instance.id",
                instance,
                "processing.guarantee",
                "exactly_once_v2",
                "num.stream.threads",
                String.valueOf(threads),
                "state.dir",
                stateDirectory.toAbsolutePath().toString(),
                "default.key.serde",
                Serdes.StringSerde.class,
                "default.value.serde",
                Serdes.ByteArraySerde.class));
        return properties;
    }

    /**
     * With only in-memory stores, Streams gives its producers new transactional ids at every start, and a transaction
     * left open by a kill blocks all readers until it times out. Named after the client, they end it at once.
     */
    private record Clients(Predicate<String> mustWait) implements KafkaClientSupplier {
        @Override
        public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
            Map<String, Object> named = new HashMap<>(config);
            named.put("transactional.id", requireNonNull(config.get("client.id")));
            return new KafkaProducer<>(named, new ByteArraySerializer(), new ByteArraySerializer());
        }

        @Override
        public Admin getAdmin(Map<String, Object> config) {
            return Admin.create(config);
        }

        @Override
        public Consumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
            return new WaitingConsumer(config, mustWait);
        }

        @Override
        public Consumer<byte[], byte[]> getRestoreConsumer(Map<String, Object> config) {
            return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
        }

        @Override
        public Consumer<byte[], byte[]> getGlobalConsumer(Map<String, Object> config) {
            return getRestoreConsumer(config);
        }
    }
}
