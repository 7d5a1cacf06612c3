package org.qwatch.live.streams;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.function.Consumer;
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
 * at most two journals' worth, and the changelog next to no tombstones.
 */
final class Journal {
    private static final int CHUNK_BYTES = 512 * 1024;
    private static final int LEAST_BYTES = 256 * 1024;
    private static final int MOST_ENTRIES = 5000;
    private static final String HEAD = "head";

    private final KeyValueStore<String, byte[]> store;
    private JournalHead head;
    private long offset;
    private int entries;
    private long journalBytes;
    private long checkpointBytes;

    Journal(KeyValueStore<String, byte[]> store) {
        this.store = store;
        byte[] stored = store.get(HEAD);
        head = stored == null ? new JournalHead(0, 0, -1, 1) : Codec.JOURNAL_HEAD.decode(stored);
        offset = head.offset();
    }

    /** Returns the checkpoint, or null if none has been written. */
    byte @Nullable [] readCheckpoint() {
        ByteArrayOutputStream state = new ByteArrayOutputStream();
        for (int chunk = 0; chunk < head.chunks(); chunk++) {
            state.writeBytes(store.get("chunk " + chunk));
        }
        checkpointBytes = state.size();
        return head.chunks() == 0 ? null : state.toByteArray();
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
        return checkpointBytes + journalBytes;
    }

    boolean hasOutgrownCheckpoint() {
        return journalBytes > Math.max(LEAST_BYTES, checkpointBytes)
                || (entries >= MOST_ENTRIES && journalBytes > checkpointBytes / 4);
    }

    void checkpoint(long inputOffset, int algorithmVersion, byte[] state) {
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
        head = new JournalHead(head.generation() + 1, chunks, inputOffset, algorithmVersion);
        store.put(HEAD, Codec.JOURNAL_HEAD.encode(head));
        offset = inputOffset;
        entries = 0;
        journalBytes = 0;
        checkpointBytes = state.length;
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
