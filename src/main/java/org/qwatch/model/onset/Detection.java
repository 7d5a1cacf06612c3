package org.qwatch.model.onset;

/** What a detector sends on. */
public sealed interface Detection permits Onset, Level, Progress {}
