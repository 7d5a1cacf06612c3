package org.qwatch.store;

/**
 * A value of the dead-letter topic: something that a stage could not use.
 *
 * @param source the server or topic that it came from
 * @param content the bytes as they came
 */
public record DeadLetter(String stage, String source, String reason, byte[] content) {}
