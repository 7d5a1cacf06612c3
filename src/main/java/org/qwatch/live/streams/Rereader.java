package org.qwatch.live.streams;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.qwatch.live.kafka.Cluster;
import org.qwatch.live.kafka.Topic;
import org.qwatch.store.BacklogSpan;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads a {@link Backlog} again from a topic of one partition. If Kafka is away it throws, and the stage starts over. */
record Rereader(Cluster cluster, Topic topic) implements Backlog.Source {
    private static final Logger LOG = LoggerFactory.getLogger(Rereader.class);
    private static final Duration PATIENCE = Duration.ofSeconds(15);

    @Override
    public List<Backlog.Input> read(String key, BacklogSpan span, long bytes) {
        TopicPartition partition = new TopicPartition(cluster.name(topic), 0);
        List<Backlog.Input> inputs = new ArrayList<>();
        try (KafkaConsumer<String, byte[]> consumer = cluster.consumer("reread")) {
            consumer.assign(List.of(partition));
            long first =
                    requireNonNull(consumer.beginningOffsets(List.of(partition)).get(partition));
            if (first > span.from()) {
                LOG.error(
                        "Retention has dropped {} before they were used; raise kafka.retention-gb", topic.shortName());
            }
            consumer.seek(partition, Math.max(first, span.from()));
            for (long size = 0; size < bytes && consumer.position(partition) < span.to(); ) {
                long before = consumer.position(partition);
                for (ConsumerRecord<String, byte[]> record : consumer.poll(PATIENCE)) {
                    if (size < bytes && record.offset() < span.to() && key.equals(record.key())) {
                        inputs.add(new Backlog.Input(record.offset(), record.value()));
                        size += record.value().length;
                    }
                }
                if (consumer.position(partition) == before) {
                    throw new KafkaException("no answer while reading " + topic.shortName() + " again");
                }
            }
        }
        return inputs;
    }
}
