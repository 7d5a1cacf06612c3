package org.qwatch.store;

import java.util.List;

/** Describes a stage's current checkpoint, which includes the input at {@code offset}. */
public record JournalHead(long generation, int chunks, long offset, int algorithmVersion, List<Long> attachments) {}
