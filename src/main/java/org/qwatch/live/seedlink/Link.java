package org.qwatch.live.seedlink;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** One connection to a server. One thread reads it while another may ping or close it. */
interface Link extends Closeable {
    /** What a server says to a command. */
    enum Reply {
        OK,
        REFUSED,
        /** No reply: the server has begun to send packets. */
        DATA
    }

    /** The protocol version in use. */
    int version();

    Reply command(String command) throws IOException;

    /** Returns the server's own words in its latest refusal. */
    String refusal();

    void endHandshake() throws IOException;

    /** Waits for a packet. Returns null for one that only shows that the server is alive. */
    @Nullable
    Packet next() throws IOException;

    /** Asks for a sign of life. */
    void ping() throws IOException;

    @Override
    void close();
}
