package org.qwatch.live.streams;

import java.util.function.Function;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.qwatch.live.kafka.DeadLetter;
import org.qwatch.live.kafka.Topic;
import org.qwatch.model.event.Bulletin;
import org.qwatch.model.measurement.Finding;
import org.qwatch.model.waveform.Time;
import org.qwatch.store.Codec;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Measures bulletins. An event that breaks the measurer becomes a dead letter, and its place in the sequence is kept. */
final class MeasureProcessor extends ContextualProcessor<String, byte[], String, byte[]> {
    static final Codec<Finding> FINDINGS = Codec.of(Finding.class);

    private static final Logger LOG = LoggerFactory.getLogger(MeasureProcessor.class);
    private static final Codec<DeadLetter> DEAD_LETTERS = Codec.of(DeadLetter.class);

    private final Function<Bulletin, Finding> measurer;
    private final String volcano;
    private final Traffic traffic;
    private final Runnable onDeadLetter;

    MeasureProcessor(Function<Bulletin, Finding> measurer, String volcano, Traffic traffic, Runnable onDeadLetter) {
        this.measurer = measurer;
        this.volcano = volcano;
        this.traffic = traffic;
        this.onDeadLetter = onDeadLetter;
    }

    @Override
    public void process(Record<String, byte[]> record) {
        Bulletin bulletin = LocateStage.BULLETINS.decode(record.value());
        Finding finding;
        try {
            finding = measurer.apply(bulletin);
        } catch (RuntimeException e) {
            String reason =
                    "the event at " + Time.iso(bulletin.progress().throughUs()) + " could not be measured: " + e;
            LOG.error("Dead letter: {}", reason, e);
            DeadLetter letter = new DeadLetter("measure", Topic.EVENTS.shortName(), reason, record.value());
            context()
                    .forward(
                            record.withKey(letter.stage()).withValue(DEAD_LETTERS.encode(letter)),
                            Topologies.sink(Topic.DEAD_LETTERS));
            onDeadLetter.run();
            finding = Finding.of(bulletin, null);
        }
        context()
                .forward(
                        record.withKey(volcano).withValue(FINDINGS.encode(finding)),
                        Topologies.sink(Topic.MEASUREMENTS));
        traffic.count(1, 1);
    }
}
