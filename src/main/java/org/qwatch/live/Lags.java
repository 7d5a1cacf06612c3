package org.qwatch.live;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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

    private static final long POLL_MS = 2000;
    private static final long BACKFILL_POLL_MS = 250;
    private static final List<Topic> READ =
            List.of(Topic.WAVEFORMS, Topic.ONSETS, Topic.EVENTS, Topic.MEASUREMENTS, Topic.SNAPSHOTS);

    /**
     * One stage's place.
     *
     * @param offsets unread, summed over partitions
     * @param weighed as if every partition were as far behind as the worst, since retention goes by partition
     * @param progressMs when, by the wall clock, its slowest partition last moved or had nothing to do
     * @param blocked a partition on which it has read up to an open transaction
     */
    record Lag(
            String stage,
            Topic input,
            long offsets,
            long weighed,
            long progressMs,
            @Nullable Reading blocked) {
        boolean isBacklogged() {
            return input.definition().backlog() > 0
                    && offsets > input.definition().backlog();
        }
    }

    private record End(Topic topic, IsolationLevel level) {}

    private record Place(long offset, long progressMs) {}

    private final Map<End, long[]> ends = new ConcurrentHashMap<>();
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
                for (Topic topic : READ) {
                    for (IsolationLevel level : IsolationLevel.values()) {
                        ends.put(
                                new End(topic, level),
                                ends(admin, cluster, topic, topic.definition().partitioned() ? partitions : 1, level));
                    }
                }
                for (Topologies.Application application : applications) {
                    Map<TopicPartition, OffsetAndMetadata> committed = admin.listConsumerGroupOffsets(application.id())
                            .partitionsToOffsetAndMetadata()
                            .get();
                    application
                            .inputOfStage()
                            .forEach((stage, topic) -> note(
                                    stage,
                                    topic,
                                    IntStream.range(0, topic.definition().partitioned() ? partitions : 1)
                                            .mapToObj(i -> {
                                                OffsetAndMetadata place =
                                                        committed.get(new TopicPartition(cluster.name(topic), i));
                                                return reading(topic, i, place == null ? 0 : place.offset());
                                            })
                                            .toList(),
                                    System.currentTimeMillis()));
                }
                answeredMs = System.currentTimeMillis();
                started.run();
                Thread.sleep(answeredMs - hurriedMs < POLL_MS ? BACKFILL_POLL_MS : POLL_MS);
            }
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    private static long[] ends(Admin admin, Cluster cluster, Topic topic, int partitions, IsolationLevel level)
            throws InterruptedException, ExecutionException {
        Map<TopicPartition, OffsetSpec> latest = IntStream.range(0, partitions)
                .boxed()
                .collect(Collectors.toMap(i -> new TopicPartition(cluster.name(topic), i), i -> OffsetSpec.latest()));
        long[] offsets = new long[partitions];
        admin.listOffsets(latest, new ListOffsetsOptions(level))
                .all()
                .get()
                .forEach((partition, end) -> offsets[partition.partition()] = end.offset());
        return offsets;
    }

    /**
     * How far a partition has been read.
     *
     * @param end of its log. Lag is counted to here, so that what a hanging transaction holds back shows
     * @param stableEnd where its first open transaction begins, which no reader passes
     */
    record Reading(Topic topic, int partition, long offset, long end, long stableEnd) {
        long behind() {
            return end - offset <= MARKERS ? 0 : end - offset;
        }

        boolean isBlocked() {
            return behind() > 0 && stableEnd - offset <= MARKERS;
        }
    }

    /** Sets an offset against the partition's ends as they were last seen. */
    Reading reading(Topic topic, int partition, long offset) {
        long[] end = ends.get(new End(topic, IsolationLevel.READ_UNCOMMITTED));
        long[] stable = ends.get(new End(topic, IsolationLevel.READ_COMMITTED));
        return end == null || stable == null
                ? new Reading(topic, partition, offset, offset, offset)
                : new Reading(topic, partition, offset, end[partition], stable[partition]);
    }

    synchronized void note(String stage, Topic input, List<Reading> readings, long nowMs) {
        long unread = 0;
        long worst = 0;
        long progressMs = nowMs;
        for (Reading reading : readings) {
            long behind = reading.behind();
            Place place = places.merge(
                    stage + " " + reading.topic() + " " + reading.partition(),
                    new Place(reading.offset(), nowMs),
                    (old, now) -> behind > 0 && old.offset() == now.offset() ? old : now);
            unread += behind;
            worst = Math.max(worst, behind);
            progressMs = Math.min(progressMs, place.progressMs());
        }
        lags.put(
                stage,
                new Lag(
                        stage,
                        input,
                        unread,
                        worst * readings.size(),
                        progressMs,
                        readings.stream().filter(Reading::isBlocked).findFirst().orElse(null)));
    }

    @Nullable
    Lag of(String stage) {
        return lags.get(stage);
    }

    /** Whether a backfill must wait: a stage is too far behind, or nobody has looked lately. */
    boolean isBacklogged() {
        hurriedMs = System.currentTimeMillis();
        return hurriedMs - answeredMs > 2 * BACKFILL_POLL_MS
                || lags.values().stream().anyMatch(Lag::isBacklogged);
    }

    /** Whether the stage that reads a topic must wait, because the stage after it is too far behind. */
    boolean mustWait(Topic input) {
        Lag next = input == Topic.WAVEFORMS ? lags.get("locate") : input == Topic.ONSETS ? lags.get("measure") : null;
        boolean waits = next != null && next.isBacklogged();
        if (waits) {
            hurriedMs = System.currentTimeMillis();
        }
        return waits;
    }

    /** Whether a stage has so much unread that retention might soon drop some of it. */
    boolean isNearRetention(KafkaSettings settings) {
        return lags.values().stream()
                .anyMatch(lag -> lag.input().definition().isNearRetention(lag.weighed(), settings.retentionGb()));
    }

    /** Returns a line on each of the named stages that has had work waiting and made no progress for too long. */
    List<String> stalls(Collection<String> stages, Duration stallAfter, long nowMs) {
        return stages.stream()
                .map(lags::get)
                .filter(lag -> lag != null && nowMs - lag.progressMs() > stallAfter.toMillis())
                .map(lag -> lag.stage() + " has stalled for " + (nowMs - lag.progressMs()) / 1000 + " s with "
                        + lag.offsets() + " offsets unread"
                        + (lag.blocked() == null
                                ? ""
                                : ", behind an open transaction on partition "
                                        + lag.blocked().partition() + " of "
                                        + lag.blocked().topic().shortName()))
                .toList();
    }
}
