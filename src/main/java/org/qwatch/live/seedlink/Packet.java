package org.qwatch.live.seedlink;

/** A record as a server sent it, not yet checked, with the server's sequence number. */
public record Packet(long sequence, byte[] record) {}
