package org.qwatch.live.streams;

import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * A consumer that leaves a topic unread while told to. Kafka Streams has no back pressure through a topic, so a fast stage
 * would otherwise run ahead of a slow one until retention dropped what it had sent. Streams' own pauses are kept.
 */
final class WaitingConsumer extends KafkaConsumer<byte[], byte[]> {
    private final Predicate<String> mustWait;
    private final Set<TopicPartition> pausedByStreams = new HashSet<>();

    WaitingConsumer(Map<String, Object> config, Predicate<String> mustWait) {
        super(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
        this.mustWait = mustWait;
    }

    @Override
    public void pause(Collection<TopicPartition> partitions) {
        super.pause(partitions);
        pausedByStreams.addAll(partitions);
    }

    @Override
    public void resume(Collection<TopicPartition> partitions) {
        super.resume(partitions);
        pausedByStreams.removeAll(partitions);
    }

    @Override
    public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
        for (TopicPartition partition : assignment()) {
            if (mustWait.test(partition.topic())) {
                super.pause(List.of(partition));
            } else if (!pausedByStreams.contains(partition)) {
                super.resume(List.of(partition));
            }
        }
        return super.poll(timeout);
    }
}
