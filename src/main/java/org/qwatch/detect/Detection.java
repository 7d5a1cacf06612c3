package org.qwatch.detect;

/** What a detector sends on. */
public sealed interface Detection permits Onset, Level, Progress {}
