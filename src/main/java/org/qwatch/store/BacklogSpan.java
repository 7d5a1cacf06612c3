package org.qwatch.store;

/** The offsets from {@code from} up to {@code to}, which is not one of them. */
public record BacklogSpan(long from, long to) {
    public static final BacklogSpan EMPTY = new BacklogSpan(0, 0);

    public boolean isEmpty() {
        return from >= to;
    }
}
