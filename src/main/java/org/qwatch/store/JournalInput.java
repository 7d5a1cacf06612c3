package org.qwatch.store;

/** An input that a stage has taken since its checkpoint of this generation, as it came. */
public record JournalInput(long generation, long offset, String key, byte[] value) {}
