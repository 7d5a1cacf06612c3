package org.qwatch.live.streams;

import java.util.ArrayList;
import java.util.List;
import org.qwatch.live.kafka.Cluster;
import org.qwatch.live.kafka.Topic;
import org.qwatch.live.kafka.TopicReader;
import org.qwatch.store.BacklogSpan;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads a stage's input topic again. If Kafka is away it throws, and the stage starts over. */
record Rereader(Cluster cluster, Topic topic) implements Backlog.Source, Stage.History {
    private static final Logger LOG = LoggerFactory.getLogger(Rereader.class);

    /** Hours of a small network's waveforms, or some minutes of the largest's; and read well within a consumer's session. */
    private static final long HISTORY_OFFSETS = 100_000;

    @Override
    public List<Backlog.Input> read(String key, BacklogSpan span, long bytes) {
        List<Backlog.Input> inputs = new ArrayList<>();
        try (TopicReader reader = new TopicReader(cluster, topic, 0, span.from(), span.to())) {
            if (reader.firstOffset() > span.from()) {
                LOG.error(
                        "Retention has dropped {} before they were used; raise kafka.retention-gb", topic.shortName());
            }
            long size = 0;
            for (var record = reader.next(); record != null; record = size < bytes ? reader.next() : null) {
                if (key.equals(record.key())) {
                    inputs.add(new Backlog.Input(record.offset(), record.value()));
                    size += record.value().length;
                }
            }
        }
        return inputs;
    }

    @Override
    public void feed(int partition, long throughOffset, Stage stage) {
        try (TopicReader reader =
                new TopicReader(cluster, topic, partition, throughOffset - HISTORY_OFFSETS, throughOffset + 1)) {
            for (var record = reader.next(); record != null; record = reader.next()) {
                stage.accept(record.offset(), record.key(), record.value());
            }
        }
    }
}
