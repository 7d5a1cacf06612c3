package org.qwatch.live.seedlink;

import edu.sc.seis.seisFile.seedlink.SeedlinkException;
import edu.sc.seis.seisFile.seedlink.SeedlinkPacket;
import edu.sc.seis.seisFile.seedlink.SeedlinkReader;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.config.SeedLinkSettings;
import org.qwatch.format.miniseed.BadRecordException;
import org.qwatch.format.miniseed.HeaderReader;

/**
 * Version 3 through seisFile's client, which takes only whole {@code OK} replies and 512-byte records. On anything
 * else this throws {@link Unsuited}, and the server is given to {@link SocketLink}.
 */
final class SeisFileLink implements Link {
    static final class Unsuited extends IOException {
        Unsuited(String reason) {
            super(reason);
        }
    }

    private final SeedlinkReader reader;
    private final HeaderReader headers = new HeaderReader();
    private final Consumer<byte[]> unsuitedRecords;
    private boolean closed;

    /** {@code unsuitedRecords} is shown the head of a record that cannot be delivered. */
    SeisFileLink(SeedLinkSettings server, Consumer<byte[]> unsuitedRecords) throws IOException {
        this.unsuitedRecords = unsuitedRecords;
        reader = new SeedlinkReader(
                server.host(), server.port(), (int) server.timeout().toSeconds());
    }

    @Override
    public int version() {
        return 3;
    }

    @Override
    public Reply command(String command) throws IOException {
        try {
            reader.sendCmd(command);
            return Reply.OK;
        } catch (SeedlinkException | SocketTimeoutException e) {
            throw new Unsuited("no plain OK to " + command);
        }
    }

    /** There is never one: {@link SocketLink} asks again and reads it. */
    @Override
    public String refusal() {
        return "";
    }

    @Override
    public void endHandshake() throws IOException {
        reader.endHandshake();
    }

    @Override
    public @Nullable Packet next() throws IOException {
        try {
            // Not hasNext(), which stays true after the server has closed.
            SeedlinkPacket packet = reader.readPacket();
            if (packet.isInfoPacket()) {
                return null;
            }
            byte[] record = packet.getMseedBytes();
            if (headers.peek(record, 0, record.length).length() != record.length) {
                unsuitedRecords.accept(record);
                throw new Unsuited("records are not 512 bytes long");
            }
            return new Packet(Long.parseLong(packet.getSeqNum(), 16), record);
        } catch (SeedlinkException | BadRecordException | NumberFormatException e) {
            throw new Unsuited("a packet is not a 512-byte record");
        }
    }

    @Override
    public synchronized void ping() throws IOException {
        if (!closed) {
            reader.info(SeedlinkReader.INFO_ID);
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        reader.close();
    }
}
