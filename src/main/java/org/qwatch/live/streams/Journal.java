package org.qwatch.live.streams;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.qwatch.store.Codec;
import org.qwatch.store.JournalHead;
import org.qwatch.store.JournalInput;

/**
 * A stage's state in a store, as a checkpoint and the inputs since. Writing the whole state for every input would swamp
 * the changelog; this costs about twice the inputs' bytes.
 *
 * <p>Each checkpoint begins a new <i>generation</i>, whose entries overwrite those of the one before. So the store holds
 * at most two journals' worth. An attachment is written once, and deleted by the first checkpoint that lacks it.
 */
final class Journal {
    private static final int CHUNK_BYTES = 512 * 1024;
    private static final int LEAST_BYTES = 256 * 1024;
    private static final int MOST_ENTRIES = 5000;

    /** A checkpoint lists its attachments but does not write them again, so only a share of their bytes delays the next. */
    private static final int ATTACHED_PER_BYTE = 8;

    private static final String HEAD = "head";

    private final KeyValueStore<String, byte[]> store;
    private JournalHead head;
    private long offset;
    private int entries;
    private long journalBytes;
    private long checkpointBytes;
    private long attachedBytes;

    Journal(KeyValueStore<String, byte[]> store) {
        this.store = store;
        byte[] stored = store.get(HEAD);
        head = stored == null ? new JournalHead(0, 0, -1, 1, List.of()) : Codec.JOURNAL_HEAD.decode(stored);
        offset = head.offset();
        head.attachments().forEach(number -> attachedBytes += store.get(attachment(number)).length);
    }

    /** Returns the checkpoint, or null if none has been written. */
    Stage.@Nullable Checkpoint readCheckpoint() {
        ByteArrayOutputStream state = new ByteArrayOutputStream();
        for (int chunk = 0; chunk < head.chunks(); chunk++) {
            state.writeBytes(store.get("chunk " + chunk));
        }
        checkpointBytes = state.size();
        Map<Long, Supplier<byte[]>> attachments = new HashMap<>();
        head.attachments().forEach(number -> attachments.put(number, () -> store.get(attachment(number))));
        return head.chunks() == 0 ? null : new Stage.Checkpoint(state.toByteArray(), attachments);
    }

    /** Gives the inputs since the checkpoint, in order. Call it once, before any is appended. */
    void readInputs(Consumer<JournalInput> reader) {
        for (byte[] stored = store.get(entry(0)); stored != null; stored = store.get(entry(entries))) {
            JournalInput input = Codec.JOURNAL_INPUT.decode(stored);
            if (input.generation() != head.generation()) {
                return;
            }
            reader.accept(input);
            count(input.offset(), stored.length);
        }
    }

    /** Returns the version of the algorithm that the checkpoint and the inputs since belong to. */
    int algorithmVersion() {
        return head.algorithmVersion();
    }

    /** Returns the offset of the last input that the state includes, or -1. */
    long offset() {
        return offset;
    }

    void append(long inputOffset, String key, byte[] value) {
        byte[] stored = Codec.JOURNAL_INPUT.encode(new JournalInput(head.generation(), inputOffset, key, value));
        store.put(entry(entries), stored);
        count(inputOffset, stored.length);
    }

    long bytes() {
        return checkpointBytes + attachedBytes + journalBytes;
    }

    boolean hasOutgrownCheckpoint() {
        long worth = checkpointBytes + attachedBytes / ATTACHED_PER_BYTE;
        return journalBytes > Math.max(LEAST_BYTES, worth) || (entries >= MOST_ENTRIES && journalBytes > worth / 4);
    }

    void checkpoint(long inputOffset, int algorithmVersion, Stage.Checkpoint checkpoint) {
        byte[] state = checkpoint.bytes();
        int chunks = 0;
        for (int from = 0; from < state.length; from += CHUNK_BYTES) {
            store.put("chunk " + chunks++, Arrays.copyOfRange(state, from, Math.min(state.length, from + CHUNK_BYTES)));
        }
        for (int chunk = chunks; chunk < head.chunks(); chunk++) {
            store.delete("chunk " + chunk);
        }
        for (int stale = entries; store.get(entry(stale)) != null; stale++) {
            store.delete(entry(stale));
        }
        attach(checkpoint.attachments());
        head = new JournalHead(
                head.generation() + 1,
                chunks,
                inputOffset,
                algorithmVersion,
                List.copyOf(checkpoint.attachments().keySet()));
        store.put(HEAD, Codec.JOURNAL_HEAD.encode(head));
        offset = inputOffset;
        entries = 0;
        journalBytes = 0;
        checkpointBytes = state.length;
    }

    private void attach(Map<Long, Supplier<byte[]>> attachments) {
        Set<Long> stored = new HashSet<>(head.attachments());
        attachments.forEach((number, value) -> {
            if (!stored.remove(number)) {
                byte[] bytes = value.get();
                store.put(attachment(number), bytes);
                attachedBytes += bytes.length;
            }
        });
        stored.forEach(number -> attachedBytes -= store.delete(attachment(number)).length);
    }

    private static String attachment(long number) {
        return "attachment " + number;
    }

    private void count(long inputOffset, int bytes) {
        offset = inputOffset;
        entries++;
        journalBytes += bytes;
    }

    private static String entry(int index) {
        return "input " + index;
    }
}
