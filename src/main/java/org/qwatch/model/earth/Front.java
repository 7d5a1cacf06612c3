package org.qwatch.model.earth;

/** The nodes on a wavefront, earliest first: a binary heap in which a node's time may change. */
final class Front {
    /** Each entry is a time's bits above a node's number, so that entries sort by time. The root is at 1. */
    private final long[] entries;

    /** Where each node is in the heap, or 0. */
    private final int[] slots;

    private int size;

    Front(int nodes) {
        entries = new long[nodes + 1];
        slots = new int[nodes];
    }

    boolean isEmpty() {
        return size == 0;
    }

    /** Adds a node, or gives it a new time, which must not be negative. */
    void put(int node, float seconds) {
        settle((long) Float.floatToIntBits(seconds) << 32 | node, slots[node] == 0 ? ++size : slots[node]);
    }

    int removeEarliest() {
        int node = (int) entries[1];
        settle(entries[size--], 1);
        slots[node] = 0;
        return node;
    }

    private void settle(long entry, int start) {
        int slot = start;
        while (slot > 1 && entries[slot / 2] > entry) {
            place(entries[slot / 2], slot);
            slot /= 2;
        }
        while (2 * slot <= size) {
            int child = 2 * slot < size && entries[2 * slot + 1] < entries[2 * slot] ? 2 * slot + 1 : 2 * slot;
            if (entries[child] >= entry) {
                break;
            }
            place(entries[child], slot);
            slot = child;
        }
        place(entry, slot);
    }

    private void place(long entry, int slot) {
        entries[slot] = entry;
        slots[(int) entry] = slot;
    }
}
