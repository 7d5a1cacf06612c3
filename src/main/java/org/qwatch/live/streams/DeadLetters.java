package org.qwatch.live.streams;

import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.qwatch.live.kafka.Warnings;
import org.qwatch.model.status.Failure;
import org.qwatch.store.Codec;
import org.qwatch.store.DeadLetter;
import org.slf4j.LoggerFactory;

/** Counts and logs what a stage sets aside, and writes its reason to Kafka in the transaction of the input that met it. */
final class DeadLetters {
    private final Warnings warnings = new Warnings(LoggerFactory.getLogger(DeadLetters.class));
    private final String stage;
    private final Traffic traffic;

    DeadLetters(String stage, Traffic traffic) {
        this.stage = stage;
        this.traffic = traffic;
    }

    /** Names a stage's sink. One shared by all would join the stages into a single task. */
    static String sink(String stage) {
        return "to dead-letters from " + stage;
    }

    void send(Failure failure, Record<String, byte[]> input, ProcessorContext<String, byte[]> context) {
        String source = context.recordMetadata().map(RecordMetadata::topic).orElse("");
        DeadLetter letter = new DeadLetter(stage, source, failure.reason(), input.value());
        context.forward(input.withKey(stage).withValue(Codec.DEAD_LETTER.encode(letter)), sink(stage));
        warnings.warn(failure.cause().getClass().getName(), "Set aside in " + stage + ": " + letter.reason());
        traffic.countFailure();
    }
}
