package org.qwatch.live.streams;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.status.Failure;

/** A deterministic stage with state, as Kafka sees it: bytes in and bytes out. */
interface Stage {
    /** A record to send on. */
    record Output(String key, byte[] value) {}

    /**
     * A stage's state.
     *
     * @param attachments large values that the bytes refer to by number. One that the last checkpoint had is not stored again
     */
    record Checkpoint(byte[] bytes, Map<Long, Supplier<byte[]>> attachments) {
        Checkpoint(byte[] bytes) {
            this(bytes, Map.of());
        }
    }

    /** Takes an input, and returns a supplier of its outputs, so that those of a re-fed input are never encoded. */
    Supplier<List<Output>> accept(long offset, String key, byte[] value);

    Checkpoint state();

    /** Returns what has been set aside since the last call. */
    default List<Failure> takeFailures() {
        return List.of();
    }

    /**
     * Whether outputs are numbered. Settings or metadata may have changed by the time a journal is re-fed, and the
     * stage would then count differently; so such a stage is checkpointed whenever it sends anything.
     */
    default boolean numbersOutputs() {
        return false;
    }

    /** Makes a stage for one partition from its checkpoint, or afresh from null. */
    interface Factory {
        Stage make(int partition, @Nullable Checkpoint state);
    }

    /** Gives the recent inputs of a partition again, through an offset. */
    interface History {
        void feed(int partition, long throughOffset, Stage stage);
    }

    /**
     * What a processor runs.
     *
     * @param history rebuilds the stage when its state is another algorithm version's. Without one that state is taken over
     */
    record Definition(
            String name,
            int algorithmVersion,
            Factory factory,
            @Nullable History history) {}
}
