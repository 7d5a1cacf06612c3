package org.qwatch.live.http;

/** The answer of {@code /health} or {@code /ready}: 200 or 503, with a line that says why. */
public record Probe(boolean ok, String detail) {}
