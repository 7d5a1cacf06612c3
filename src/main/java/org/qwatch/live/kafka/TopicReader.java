package org.qwatch.live.kafka;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Reads a stretch of one partition's committed records, once. It throws a {@link KafkaException} if Kafka is away. */
public final class TopicReader implements AutoCloseable {
    private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(30);

    private final KafkaConsumer<String, byte[]> consumer;
    private final TopicPartition partition;
    private final long firstOffset;
    private final long endOffset;
    private Iterator<ConsumerRecord<String, byte[]>> polled = Collections.emptyIterator();

    /** Reads what the partition still holds from one offset up to another, which is not included. */
    public TopicReader(Cluster cluster, Topic topic, int number, long fromOffset, long toOffset) {
        partition = new TopicPartition(cluster.name(topic), number);
        consumer = cluster.consumer("reread");
        try {
            List<TopicPartition> one = List.of(partition);
            consumer.assign(one);
            firstOffset = Math.max(
                    fromOffset, requireNonNull(consumer.beginningOffsets(one).get(partition)));
            endOffset = toOffset == Long.MAX_VALUE
                    ? requireNonNull(consumer.endOffsets(one).get(partition))
                    : toOffset;
            consumer.seek(partition, firstOffset);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /** Reads all that a topic of one partition holds now. */
    public TopicReader(Cluster cluster, Topic topic) {
        this(cluster, topic, 0, 0, Long.MAX_VALUE);
    }

    public long firstOffset() {
        return firstOffset;
    }

    /** Returns the next record, or null after the last. */
    public @Nullable ConsumerRecord<String, byte[]> next() {
        long began = System.nanoTime();
        while (!polled.hasNext() && consumer.position(partition) < endOffset) {
            if (System.nanoTime() - began > PATIENCE_NANOS) {
                throw new KafkaException("no answer while reading " + partition.topic());
            }
            polled = consumer.poll(Duration.ofMillis(100)).iterator();
        }
        ConsumerRecord<String, byte[]> record = polled.hasNext() ? polled.next() : null;
        return record != null && record.offset() < endOffset ? record : null;
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
}
