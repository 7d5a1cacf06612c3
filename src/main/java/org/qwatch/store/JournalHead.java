package org.qwatch.store;

/** Describes a stage's current checkpoint, which includes the input at {@code offset}. */
public record JournalHead(long generation, int chunks, long offset, int algorithmVersion) {}
