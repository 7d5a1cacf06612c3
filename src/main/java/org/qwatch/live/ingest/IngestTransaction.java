package org.qwatch.live.ingest;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.kafka.KafkaClientMetrics;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;
import org.qwatch.live.kafka.Cluster;
import org.qwatch.live.kafka.Topic;
import org.qwatch.live.kafka.TopicReader;
import org.qwatch.model.waveform.Watermark;
import org.qwatch.store.Arrival;
import org.qwatch.store.Codec;
import org.qwatch.store.DeadLetter;
import org.qwatch.store.Position;

/** Ingest's side of Kafka. Records, watermarks, dead letters and positions commit together or not at all. */
final class IngestTransaction implements AutoCloseable {
    /** The positions as last committed. */
    record Stored(Position.@Nullable Whole whole, Map<String, Position.OfStation> stations) {}

    private static final String ROLE = "ingest";

    private final Cluster cluster;
    private final int partitions;
    private final KafkaProducer<String, byte[]> producer;
    private final KafkaClientMetrics metrics;
    private boolean inTransaction;

    IngestTransaction(Cluster cluster, int partitions, MeterRegistry registry) {
        this.cluster = cluster;
        this.partitions = partitions;
        producer = cluster.producer(ROLE);
        metrics = new KafkaClientMetrics(producer);
        metrics.bindTo(registry);
    }

    /** Shuts out any earlier ingest of this volcano, ends its open transaction, and returns what it committed. */
    Stored takeOver() {
        producer.initTransactions();
        return read(cluster);
    }

    static Stored read(Cluster cluster) {
        Position.Whole whole = null;
        Map<String, Position.OfStation> stations = new TreeMap<>();
        try (TopicReader reader = new TopicReader(cluster, Topic.POSITIONS)) {
            Map<String, byte[]> latest = new HashMap<>();
            for (var record = reader.next(); record != null; record = reader.next()) {
                latest.put(record.key(), record.value());
            }
            for (byte[] value : latest.values()) {
                Position position = Codec.POSITION.decode(value);
                if (position instanceof Position.OfStation station) {
                    stations.put(station.health().station(), station);
                } else {
                    whole = (Position.Whole) position;
                }
            }
        }
        return new Stored(whole, stations);
    }

    void write(String station, Arrival.Data data) {
        send(Topic.WAVEFORMS, Math.floorMod(station.hashCode(), partitions), station, Codec.ARRIVAL.encode(data));
    }

    void write(DeadLetter letter) {
        send(Topic.DEAD_LETTERS, 0, letter.stage(), Codec.DEAD_LETTER.encode(letter));
    }

    /** Commits all that was written, with the watermark if it moved. Returns false if there was nothing to commit. */
    boolean commit(
            @Nullable Watermark watermark,
            Position.Whole whole,
            List<Position.OfStation> stations,
            boolean evenIfEmpty) {
        if (!inTransaction && watermark == null && stations.isEmpty() && !evenIfEmpty) {
            return false;
        }
        for (int partition = 0; watermark != null && partition < partitions; partition++) {
            send(Topic.WAVEFORMS, partition, "watermark", Codec.ARRIVAL.encode(new Arrival.Mark(watermark)));
        }
        stations.forEach(
                station -> send(Topic.POSITIONS, 0, station.health().station(), Codec.POSITION.encode(station)));
        send(Topic.POSITIONS, 0, "feed", Codec.POSITION.encode(whole));
        producer.commitTransaction();
        inTransaction = false;
        return true;
    }

    // A send that fails makes the commit fail.
    @SuppressWarnings("FutureReturnValueIgnored")
    private void send(Topic topic, int partition, String key, byte[] value) {
        if (!inTransaction) {
            producer.beginTransaction();
            inTransaction = true;
        }
        producer.send(new ProducerRecord<>(cluster.name(topic), partition, key, value));
    }

    @Override
    public void close() {
        metrics.close();
        producer.close(Duration.ZERO);
    }
}
