package org.qwatch.live.streams;

import java.util.function.Function;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.qwatch.live.kafka.Topic;
import org.qwatch.model.event.LocatedEvent;
import org.qwatch.model.measurement.MeasuredEvent;
import org.qwatch.model.status.Failure;
import org.qwatch.model.waveform.Time;
import org.qwatch.store.Codec;

/** Measures located events. An event that breaks the measurer becomes a dead letter, and its place in the sequence is kept. */
final class MeasureProcessor extends ContextualProcessor<String, byte[], String, byte[]> {

    private final Function<LocatedEvent, MeasuredEvent> measurer;
    private final String volcano;
    private final Traffic traffic;
    private final DeadLetters deadLetters;
    private final Runnable onDeadLetter;

    MeasureProcessor(
            Function<LocatedEvent, MeasuredEvent> measurer, String volcano, Traffic traffic, Runnable onDeadLetter) {
        this.measurer = measurer;
        this.volcano = volcano;
        this.traffic = traffic;
        deadLetters = new DeadLetters("measure", traffic);
        this.onDeadLetter = onDeadLetter;
    }

    @Override
    public void process(Record<String, byte[]> record) {
        LocatedEvent locatedEvent = Codec.LOCATED_EVENT.decode(record.value());
        MeasuredEvent measuredEvent;
        try {
            measuredEvent = measurer.apply(locatedEvent);
        } catch (RuntimeException e) {
            deadLetters.send(
                    new Failure(
                            "the event at " + Time.iso(locatedEvent.progress().throughUs()), e),
                    record,
                    context());
            onDeadLetter.run();
            measuredEvent = MeasuredEvent.of(locatedEvent, null);
        }
        context()
                .forward(
                        record.withKey(volcano).withValue(Codec.MEASURED_EVENT.encode(measuredEvent)),
                        Topologies.sink(Topic.MEASUREMENTS));
        traffic.count(1, 1);
    }
}
