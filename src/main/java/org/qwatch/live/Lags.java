package org.qwatch.live;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.config.KafkaSettings;
import org.qwatch.live.kafka.Cluster;
import org.qwatch.live.kafka.Topic;
import org.qwatch.live.streams.Topologies;

/** Asks Kafka how far each stage is behind its input, over all processes, and notices one that stands still. */
final class Lags {
    /** Commit markers take offsets too, and a reader need not commit its way past the last. */
    private static final long MARKERS = 2;

    private static final double RETENTION_MARGIN = 0.8;
    private static final long POLL_MS = 2000;
    private static final long BACKFILL_POLL_MS = 250;

    /**
     * One stage's place.
     *
     * @param offsets unread, summed over partitions
     * @param weighed as if every partition were as far behind as the worst, since retention goes by partition
     * @param progressMs when, by the wall clock, its slowest partition last moved or had nothing to do
     */
    record Lag(String stage, Topic input, long offsets, long weighed, long progressMs) {}

    private record Place(long offset, long progressMs) {}

    private final Map<String, Place> places = new HashMap<>();
    private final Map<String, Lag> lags = new ConcurrentHashMap<>();
    private volatile long answeredMs = System.currentTimeMillis();
    private volatile long hurriedMs;

    /** Polls until interrupted or until Kafka fails. */
    void watch(Cluster cluster, int partitions, List<Topologies.Application> applications, Runnable started)
            throws InterruptedException, ExecutionException {
        Admin admin = cluster.admin();
        try {
            while (true) {
                for (Topologies.Application application : applications) {
                    Map<TopicPartition, OffsetAndMetadata> committed = admin.listConsumerGroupOffsets(application.id())
                            .partitionsToOffsetAndMetadata()
                            .get();
                    for (Map.Entry<String, Topic> stage :
                            application.inputOfStage().entrySet()) {
                        Topic topic = stage.getValue();
                        Map<TopicPartition, OffsetSpec> latest = IntStream.range(
                                        0, topic.definition().partitioned() ? partitions : 1)
                                .boxed()
                                .collect(Collectors.toMap(
                                        i -> new TopicPartition(cluster.name(topic), i), i -> OffsetSpec.latest()));

                        var ends = admin.listOffsets(latest, new ListOffsetsOptions(IsolationLevel.READ_COMMITTED))
                                .all()
                                .get();
                        note(
                                stage.getKey(),
                                topic,
                                ends.keySet().stream()
                                        .map(partition -> new Reading(
                                                partition.partition(),
                                                Optional.ofNullable(committed.get(partition))
                                                        .map(OffsetAndMetadata::offset)
                                                        .orElse(0L),
                                                requireNonNull(ends.get(partition))
                                                        .offset()))
                                        .toList(),
                                System.currentTimeMillis());
                    }
                }
                answeredMs = System.currentTimeMillis();
                started.run();
                Thread.sleep(answeredMs - hurriedMs < POLL_MS ? BACKFILL_POLL_MS : POLL_MS);
            }
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    /** How far a partition has been read, and where it ends. */
    record Reading(int partition, long offset, long end) {}

    synchronized void note(String stage, Topic input, List<Reading> readings, long nowMs) {
        long unread = 0;
        long worst = 0;
        long progressMs = nowMs;
        for (Reading reading : readings) {
            long behind = reading.end() - reading.offset() <= MARKERS ? 0 : reading.end() - reading.offset();
            Place place = places.merge(
                    stage + " " + reading.partition(),
                    new Place(reading.offset(), nowMs),
                    (old, now) -> behind > 0 && old.offset() == now.offset() ? old : now);
            unread += behind;
            worst = Math.max(worst, behind);
            progressMs = Math.min(progressMs, place.progressMs());
        }
        lags.put(stage, new Lag(stage, input, unread, worst * readings.size(), progressMs));
    }

    @Nullable
    Lag of(String stage) {
        return lags.get(stage);
    }

    /** Whether a backfill must wait: a stage is too far behind, or nobody has looked lately. */
    boolean isBacklogged() {
        hurriedMs = System.currentTimeMillis();
        return hurriedMs - answeredMs > 2 * BACKFILL_POLL_MS
                || lags.values().stream()
                        .anyMatch(lag -> lag.input().definition().backlog() > 0
                                && lag.offsets() > lag.input().definition().backlog());
    }

    /** Whether a stage has so much unread that retention might soon drop some of it. */
    boolean isNearRetention(KafkaSettings settings) {
        return lags.values().stream().anyMatch(lag -> {
            Topic.Definition input = lag.input().definition();
            return lag.weighed() * input.valueBytes()
                    > RETENTION_MARGIN * input.retentionShare() * settings.retentionGb() * 1e9;
        });
    }

    /** Returns a line on each of the named stages that has had work waiting and made no progress for too long. */
    List<String> stalls(Collection<String> stages, Duration stallAfter, long nowMs) {
        return stages.stream()
                .map(lags::get)
                .filter(lag -> lag != null && nowMs - lag.progressMs() > stallAfter.toMillis())
                .map(lag -> lag.stage() + " has stalled for " + (nowMs - lag.progressMs()) / 1000 + " s with "
                        + lag.offsets() + " offsets unread")
                .toList();
    }
}
