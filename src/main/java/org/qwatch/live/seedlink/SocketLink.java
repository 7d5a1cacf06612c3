package org.qwatch.live.seedlink;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.config.SeedLinkSettings;
import org.qwatch.format.miniseed.BadRecordException;
import org.qwatch.format.miniseed.HeaderReader;

/** Versions 3 and 4 with records of any length. Replies and packets may arrive split at any byte. */
final class SocketLink implements Link {
    private static final String ERROR = "ERROR";
    private static final int MAX_LINE = 4096;
    private static final int USUAL_RECORD_BYTES = 512;
    private static final int MAX_SKIPPED_BYTES = 16 * HeaderReader.MAX_RECORD_BYTES;
    private static final Pattern HEADER_V3 = Pattern.compile("SL(\\p{XDigit}{6}|INFO [ *])");

    private final ServerCredentials access;
    private final Socket socket = new Socket();
    private final HeaderReader headers = new HeaderReader();
    private DataInputStream in = new DataInputStream(InputStream.nullInputStream());
    private OutputStream out = OutputStream.nullOutputStream();
    private int version = 3;
    private String refusal = "";

    SocketLink(ServerCredentials access) {
        this.access = access;
    }

    /** Connects, greets the server, agrees on the highest version that both sides speak, and logs in. */
    void open() throws IOException {
        SeedLinkSettings server = access.server();
        int timeoutMs = (int) server.timeout().toMillis();
        socket.connect(new InetSocketAddress(server.host(), server.port()), timeoutMs);
        socket.setSoTimeout(timeoutMs);
        socket.setTcpNoDelay(true);
        Socket secured = access.secure(socket);
        out = secured.getOutputStream();
        in = new DataInputStream(new BufferedInputStream(secured.getInputStream(), 1 << 16));
        send("HELLO");
        String greeting = line();
        if (!greeting.toLowerCase(Locale.ROOT).startsWith("seedlink")) {
            throw new IOException(
                    greeting.startsWith(ERROR)
                            ? "it says " + printable(greeting)
                            : "it does not greet as a SeedLink server");
        }
        line();
        if (server.maxVersion() == 4 && greeting.contains("SLPROTO:4.") && command("SLPROTO 4.0") == Reply.OK) {
            version = 4;
        }
        String login = access.login();
        if (login != null && version < 4) {
            throw new IOException("it does not speak version 4, which AUTH needs; remove the credentials");
        }
        if (login != null && command(login) != Reply.OK) {
            throw new IOException("it refuses the credentials (" + refusal + ")");
        }
    }

    @Override
    public int version() {
        return version;
    }

    @Override
    public Reply command(String command) throws IOException {
        send(command);
        in.mark(1);
        int first = in.readUnsignedByte();
        in.reset();
        if (first == 'S') {
            return Reply.DATA;
        }
        String reply = line();
        if (reply.startsWith("OK")) {
            return Reply.OK;
        }
        refusal = printable(reply);
        return Reply.REFUSED;
    }

    @Override
    public String refusal() {
        return refusal;
    }

    @Override
    public void endHandshake() throws IOException {
        send("END");
    }

    @Override
    public @Nullable Packet next() throws IOException {
        in.mark(ERROR.length());
        String head = new String(in.readNBytes(ERROR.length()), StandardCharsets.ISO_8859_1);
        in.reset();
        if (head.equals(ERROR)) {
            throw new IOException("it says " + printable(line()));
        }
        return version == 4 ? nextVersion4() : nextVersion3();
    }

    private @Nullable Packet nextVersion4() throws IOException {
        if (in.readUnsignedByte() != 'S' || in.readUnsignedByte() != 'E') {
            throw new IOException("it sent something other than a packet");
        }
        int format = in.readUnsignedByte();
        int subformat = in.readUnsignedByte();
        long length = Integer.toUnsignedLong(Integer.reverseBytes(in.readInt()));
        long sequence = Long.reverseBytes(in.readLong());
        in.skipNBytes(in.readUnsignedByte());
        if (length > MAX_SKIPPED_BYTES) {
            throw new IOException("it announced a packet of " + length + " bytes");
        }
        // Of an oversized record only the head is kept, which is enough to refuse it by name.
        byte[] record = new byte[length > HeaderReader.MAX_RECORD_BYTES ? USUAL_RECORD_BYTES : (int) length];
        in.readFully(record);
        in.skipNBytes(length - record.length);
        if (format == 'J' && subformat == 'E') {
            throw new IOException("it says "
                    + printable(new String(record, 0, Math.min(record.length, MAX_LINE), StandardCharsets.UTF_8)));
        }
        return format == '2' || format == '3' ? new Packet(sequence, record) : null;
    }

    private @Nullable Packet nextVersion3() throws IOException {
        String header = headerVersion3();
        byte[] record = new byte[recordLength()];
        in.readFully(record);
        return header.startsWith("SLINFO") ? null : new Packet(Long.parseLong(header.substring(2), 16), record);
    }

    /** Reads up to and including the next packet header, passing over what a damaged record left before it. */
    private String headerVersion3() throws IOException {
        byte[] window = new byte[8];
        in.readFully(window);
        for (int skipped = 0; skipped < MAX_SKIPPED_BYTES; skipped++) {
            String header = new String(window, StandardCharsets.ISO_8859_1);
            if (HEADER_V3.matcher(header).matches()) {
                return header;
            }
            System.arraycopy(window, 1, window, 0, 7);
            window[7] = in.readByte();
        }
        throw new IOException("it sent something other than packets");
    }

    /** Version 3 framing has no length, so the record's own header must give it. */
    private int recordLength() throws IOException {
        byte[] head = new byte[USUAL_RECORD_BYTES];
        in.mark(head.length);
        in.readFully(head, 0, HeaderReader.SIGNATURE_BYTES);
        int needed = head[0] == 'M' ? HeaderReader.SIGNATURE_BYTES + (head[33] & 0xff) : 127;
        in.readFully(head, HeaderReader.SIGNATURE_BYTES, needed - HeaderReader.SIGNATURE_BYTES);
        in.reset();
        try {
            return headers.peek(head, 0, needed).length();
        } catch (BadRecordException unreadable) {
            return USUAL_RECORD_BYTES;
        }
    }

    @Override
    public void ping() throws IOException {
        send("INFO ID");
    }

    private void send(String command) throws IOException {
        out.write((command + "\r\n").getBytes(StandardCharsets.US_ASCII));
    }

    private String line() throws IOException {
        StringBuilder line = new StringBuilder();
        for (int c = in.read(); c != '\n'; c = in.read()) {
            if (c < 0) {
                throw new EOFException();
            }
            if (line.append((char) c).length() > MAX_LINE) {
                throw new IOException("it does not answer as a SeedLink server");
            }
        }
        return line.toString().strip();
    }

    private String printable(String text) {
        return access.scrub(text).replaceAll("[\\p{Cc}\\s]+", " ").strip();
    }

    @Override
    public void close() {
        try {
            socket.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
