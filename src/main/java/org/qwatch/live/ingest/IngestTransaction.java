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
    record Stored(Position.@Nullable Whole whole, Map<String, Position.OfStation> stations, Position.Relay relay) {}

    private final Cluster cluster;
    private final Topic waveforms;
    private final int partitions;
    private final KafkaProducer<String, byte[]> producer;
    private final KafkaClientMetrics metrics;
    private boolean inTransaction;

    /** Takes the producer's name, and the topic that it writes the records to. */
    IngestTransaction(Cluster cluster, String role, Topic waveforms, int partitions, MeterRegistry registry) {
        this.cluster = cluster;
        this.waveforms = waveforms;
        this.partitions = waveforms.definition().partitioned() ? partitions : 1;
        producer = cluster.producer(role);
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
        Position.Relay relay = Position.Relay.START;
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
                } else if (position instanceof Position.Relay stored) {
                    relay = stored;
                } else {
                    whole = (Position.Whole) position;
                }
            }
        }
        return new Stored(whole, stations, relay);
    }

    void write(String station, Arrival.Data data) {
        send(waveforms, Math.floorMod(station.hashCode(), partitions), station, Codec.ARRIVAL.encode(data));
    }

    void writeToAll(Arrival arrival) {
        byte[] value = Codec.ARRIVAL.encode(arrival);
        for (int partition = 0; partition < partitions; partition++) {
            send(waveforms, partition, arrival instanceof Arrival.Mark ? "watermark" : "catalog", value);
        }
    }

    /** Commits all that the relay has written. */
    void commit(Position.Relay position) {
        send(Topic.POSITIONS, 0, "relay", Codec.POSITION.encode(position));
        producer.commitTransaction();
        inTransaction = false;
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
        if (watermark != null) {
            writeToAll(new Arrival.Mark(watermark));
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
