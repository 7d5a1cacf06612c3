package org.qwatch.live.streams;

import java.util.function.Function;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.qwatch.live.kafka.Topic;
import org.qwatch.model.event.LocatedEvent;
import org.qwatch.model.measurement.MeasuredEvent;
import org.qwatch.model.waveform.Time;
import org.qwatch.store.Codec;
import org.qwatch.store.DeadLetter;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Measures located events. An event that breaks the measurer becomes a dead letter, and its place in the sequence is kept. */
final class MeasureProcessor extends ContextualProcessor<String, byte[], String, byte[]> {

    private static final Logger LOG = LoggerFactory.getLogger(MeasureProcessor.class);

    private final Function<LocatedEvent, MeasuredEvent> measurer;
    private final String volcano;
    private final Traffic traffic;
    private final Runnable onDeadLetter;

    MeasureProcessor(
            Function<LocatedEvent, MeasuredEvent> measurer, String volcano, Traffic traffic, Runnable onDeadLetter) {
        this.measurer = measurer;
        this.volcano = volcano;
        this.traffic = traffic;
        this.onDeadLetter = onDeadLetter;
    }

    @Override
    public void process(Record<String, byte[]> record) {
        LocatedEvent locatedEvent = Codec.LOCATED_EVENT.decode(record.value());
        MeasuredEvent measuredEvent;
        try {
            measuredEvent = measurer.apply(locatedEvent);
        } catch (RuntimeException e) {
            String reason =
                    "the event at " + Time.iso(locatedEvent.progress().throughUs()) + " could not be measured: " + e;
            LOG.error("Dead letter: {}", reason, e);
            DeadLetter letter = new DeadLetter("measure", Topic.EVENTS.shortName(), reason, record.value());
            context()
                    .forward(
                            record.withKey(letter.stage()).withValue(Codec.DEAD_LETTER.encode(letter)),
                            Topologies.sink(Topic.DEAD_LETTERS));
            onDeadLetter.run();
            traffic.countFailure();
            measuredEvent = MeasuredEvent.of(locatedEvent, null);
        }
        context()
                .forward(
                        record.withKey(volcano).withValue(Codec.MEASURED_EVENT.encode(measuredEvent)),
                        Topologies.sink(Topic.MEASUREMENTS));
        traffic.count(1, 1);
    }
}
