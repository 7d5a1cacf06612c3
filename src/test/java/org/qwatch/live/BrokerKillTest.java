package org.qwatch.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.Web;
import org.qwatch.live.kafka.Brokers;
import org.qwatch.live.kafka.Cluster;
import org.qwatch.live.kafka.EmbeddedBroker;
import org.qwatch.live.kafka.Topic;

/** Kills a process whose many producers commit without pause, so that some transaction is always half finished. */
class BrokerKillTest {
    private static final int PRODUCERS = 8;

    /** Runs a broker on a folder, commits pairs of records for ever, and makes a file once it is busy. */
    public static void main(String[] args) throws Exception {
        EmbeddedBroker broker = EmbeddedBroker.start(Path.of(args[0]), Brokers.QUICK);
        Cluster cluster = new Cluster(Brokers.QUICK, broker.bootstrap(), "v", Path.of("."));
        cluster.createTopics();
        CountDownLatch busy = new CountDownLatch(PRODUCERS);
        for (int i = 0; i < PRODUCERS; i++) {
            KafkaProducer<String, byte[]> producer = cluster.producer("p" + i);
            new Thread(() -> commitPairs(cluster, producer, busy)).start();
        }
        busy.await();
        Files.createFile(Path.of(args[1]));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The commit reports a failed send.
    private static void commitPairs(Cluster cluster, KafkaProducer<String, byte[]> producer, CountDownLatch busy) {
        producer.initTransactions();
        for (int count = 0; ; count++) {
            producer.beginTransaction();
            producer.send(new ProducerRecord<>(cluster.name(Topic.ONSETS), "", new byte[1]));
            producer.send(new ProducerRecord<>(cluster.name(Topic.MEASUREMENTS), "", new byte[1]));
            producer.commitTransaction();
            if (count == 5) {
                busy.countDown();
            }
        }
    }

    @Test
    void transactionsCaughtMidCommitAreFinishedOnEveryPartition(@TempDir Path folder) throws Exception {
        Path log = folder.resolve("broker");
        Path busy = folder.resolve("busy");
        try (Jvm doomed = new Jvm(
                folder.resolve("log"),
                List.of("-XX:TieredStopAtLevel=1"),
                BrokerKillTest.class,
                List.of(log.toString(), busy.toString()))) {
            Web.await("commits", Monitored.PATIENCE, () -> Files.exists(busy) ? true : null);
        }
        try (EmbeddedBroker broker = EmbeddedBroker.start(log, Brokers.QUICK)) {
            Cluster cluster = new Cluster(Brokers.QUICK, broker.bootstrap(), "v", folder);
            for (int i = 0; i < PRODUCERS; i++) {
                try (KafkaProducer<String, byte[]> producer = cluster.producer("p" + i)) {
                    producer.initTransactions();
                }
            }
            try (var admin = cluster.admin()) {
                List<TopicPartition> both = Stream.of(Topic.ONSETS, Topic.MEASUREMENTS)
                        .map(topic -> new TopicPartition(cluster.name(topic), 0))
                        .toList();
                assertThat(admin.describeProducers(both).all().get().values().stream()
                                .flatMap(partition -> partition.activeProducers().stream()))
                        .hasSize(2 * PRODUCERS)
                        .allMatch(producer ->
                                producer.currentTransactionStartOffset().isEmpty());
            }
        }
    }
}
