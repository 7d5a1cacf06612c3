package org.qwatch.live.streams;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qwatch.store.BacklogSpan;

/**
 * The inputs of one key that a stage has been handed and cannot take yet. They are still in their topic, so only their
 * offsets are state. The first few are also held in memory, and the rest are read again when their turn comes.
 */
final class Backlog {
    record Input(long offset, byte[] value) {}

    /** The topic. */
    interface Source {
        /** Returns a span's first inputs of a key, until they pass a size. It is empty only if the topic holds none. */
        List<Input> read(String key, BacklogSpan span, long bytes);
    }

    private final String key;
    private final Source source;
    private final long mostBytes;
    private final Deque<Input> held = new ArrayDeque<>();
    private long heldBytes;
    private BacklogSpan span;

    Backlog(String key, Source source, long mostBytes, BacklogSpan span) {
        this.key = key;
        this.source = source;
        this.mostBytes = mostBytes;
        this.span = span;
    }

    BacklogSpan span() {
        return span;
    }

    void add(long offset, byte[] value) {
        boolean allHeld = span.isEmpty() || (!held.isEmpty() && held.getLast().offset() + 1 == span.to());
        if (allHeld && heldBytes < mostBytes) {
            hold(new Input(offset, value));
        }
        span = new BacklogSpan(span.isEmpty() ? offset : span.from(), offset + 1);
    }

    /** Removes and returns the oldest input, or null if there is none. */
    byte @Nullable [] poll() {
        if (held.isEmpty() && !span.isEmpty()) {
            source.read(key, span, mostBytes).forEach(this::hold);
        }
        Input first = held.poll();
        if (first == null) {
            span = BacklogSpan.EMPTY;
            return null;
        }
        heldBytes -= first.value().length;
        span = new BacklogSpan(first.offset() + 1, span.to());
        return first.value();
    }

    private void hold(Input input) {
        held.add(input);
        heldBytes += input.value().length;
    }
}
