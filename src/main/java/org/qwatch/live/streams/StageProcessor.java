package org.qwatch.live.streams;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Drives a stage that lives in memory, and keeps a {@link Journal} from which it is rebuilt whenever its task starts.
 * Streams commits the journal, the outputs and the input offset together, and starts the task again after an abort.
 */
final class StageProcessor implements Processor<String, byte[], String, byte[]> {
    private static final Logger LOG = LoggerFactory.getLogger(StageProcessor.class);
    private static final long LONGEST_REFEED_NANOS = TimeUnit.SECONDS.toNanos(3);

    private final Stage.Definition definition;
    private final Traffic traffic;
    private final DeadLetters deadLetters;
    private final String sink;
    private @Nullable Task task;

    StageProcessor(Stage.Definition definition, String sink, Traffic traffic) {
        this.sink = sink;
        deadLetters = new DeadLetters(definition.name(), traffic);
        this.definition = definition;
        this.traffic = traffic;
    }

    @Override
    public void init(ProcessorContext<String, byte[]> context) {
        task = new Task(context);
    }

    @Override
    public void process(Record<String, byte[]> record) {
        requireNonNull(task).process(record);
    }

    @Override
    public void close() {
        if (task != null) {
            traffic.holds(task.context.taskId().partition(), 0);
        }
        task = null;
    }

    private final class Task {
        private final ProcessorContext<String, byte[]> context;
        private final Journal journal;
        private final Stage stage;
        private final List<Stage.Output> unsent = new ArrayList<>();
        private long busyNanos;

        Task(ProcessorContext<String, byte[]> context) {
            this.context = context;
            journal = new Journal(context.getStateStore(definition.name()));
            Stage.History history = definition.history();
            stage = history != null && isUpgrading() ? rebuild(history) : restore();
            // These were reported when their inputs first came.
            stage.takeFailures();
        }

        private boolean isUpgrading() {
            return journal.algorithmVersion() != definition.algorithmVersion();
        }

        private Stage restore() {
            Stage restored = definition.factory().make(context.taskId().partition(), journal.readCheckpoint());
            long began = System.nanoTime();
            journal.readInputs(input -> {
                Supplier<List<Stage.Output>> outputs = restored.accept(input.offset(), input.key(), input.value());
                unsent.addAll(restored.numbersOutputs() ? outputs.get() : List.of());
            });
            busyNanos = System.nanoTime() - began;
            return restored;
        }

        /** Brings a new stage to where the old one stood, and drops the outputs, which the old one has sent. */
        private Stage rebuild(Stage.History history) {
            int partition = context.taskId().partition();
            Stage rebuilt = definition.factory().make(partition, null);
            journal.readInputs(input -> {});
            if (journal.offset() >= 0) {
                LOG.info(
                        "The {} algorithm has changed: rebuilding partition {} from Kafka",
                        definition.name(),
                        partition);
                history.feed(partition, journal.offset(), rebuilt);
            }
            return rebuilt;
        }

        void process(Record<String, byte[]> record) {
            long offset = context.recordMetadata().orElseThrow().offset();
            if (offset <= journal.offset()) {
                // The cluster has expired the group's offsets while it was stopped, and reading has begun again.
                return;
            }
            long began = System.nanoTime();
            Supplier<List<Stage.Output>> outputs = stage.accept(offset, record.key(), record.value());
            busyNanos += System.nanoTime() - began;
            unsent.addAll(outputs.get());
            boolean numbered = stage.numbersOutputs() && !unsent.isEmpty();
            if (numbered || isUpgrading() || journal.hasOutgrownCheckpoint() || busyNanos > LONGEST_REFEED_NANOS) {
                journal.checkpoint(offset, definition.algorithmVersion(), stage.state());
                busyNanos = 0;
            } else {
                journal.append(offset, record.key(), record.value());
            }
            unsent.forEach(
                    output -> context.forward(record.withKey(output.key()).withValue(output.value()), sink));
            stage.takeFailures().forEach(failure -> deadLetters.send(failure, record, context));
            traffic.count(1, unsent.size());
            traffic.holds(context.taskId().partition(), journal.bytes());
            unsent.clear();
        }
    }
}
