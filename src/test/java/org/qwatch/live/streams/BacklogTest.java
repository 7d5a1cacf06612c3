package org.qwatch.live.streams;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.live.kafka.Brokers;
import org.qwatch.live.kafka.Cluster;
import org.qwatch.live.kafka.EmbeddedBroker;
import org.qwatch.live.kafka.Topic;
import org.qwatch.store.BacklogSpan;

class BacklogTest {
    @Test
    void whatOutgrowsMemoryComesBackInOrderWithoutOtherKeysOrAbortedRecords(@TempDir Path folder) throws Exception {
        try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("kafka"), Brokers.QUICK)) {
            Cluster cluster = new Cluster(Brokers.QUICK, broker.bootstrap(), "v", folder);
            cluster.createTopics();
            String topic = cluster.name(Topic.ONSETS);
            Backlog backlog = new Backlog("0", new Rereader(cluster, Topic.ONSETS), 3, BacklogSpan.EMPTY);
            List<Integer> taken = new ArrayList<>();
            try (KafkaProducer<String, byte[]> producer = cluster.producer("test")) {
                producer.initTransactions();
                for (byte value = 0; value < 10; value++) {
                    producer.beginTransaction();
                    Future<RecordMetadata> aborted = producer.send(new ProducerRecord<>(topic, "0", new byte[] {-1}));
                    producer.flush();
                    aborted.get();
                    producer.abortTransaction();
                    producer.beginTransaction();
                    Future<RecordMetadata> other = producer.send(new ProducerRecord<>(topic, "1", new byte[] {-2}));
                    Future<RecordMetadata> own = producer.send(new ProducerRecord<>(topic, "0", new byte[] {value}));
                    producer.commitTransaction();
                    other.get();
                    backlog.add(own.get().offset(), new byte[] {value});
                    if (value == 5) {
                        taken.add((int) backlog.poll()[0]);
                    }
                }
            }
            for (byte[] next = backlog.poll(); next != null; next = backlog.poll()) {
                taken.add((int) next[0]);
            }

            assertThat(taken).isEqualTo(IntStream.range(0, 10).boxed().toList());
        }
    }
}
