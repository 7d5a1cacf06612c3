package org.qwatch.format.table;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** One table's file: rows that are final, and after them a tail that the next step replaces. */
final class TableFile implements Closeable {
    private static final int BUFFER_CHARS = 1 << 16;

    private final Path path;
    private final FileChannel file;
    private final StringBuilder buffer = new StringBuilder();
    private long length;
    private String tail = "";

    /** Opens the file cut back to a length; at 0 it starts afresh with its header. */
    TableFile(Path path, String header, long length, String tail) throws IOException {
        this.path = path;
        this.length = length;
        this.tail = tail;
        file = FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (file.size() < length) {
            file.close();
            throw new IOException(path + " is shorter than when it was last written");
        }
        file.truncate(length);
        buffer.append(length == 0 ? header : "");
    }

    void append(String line) throws IOException {
        buffer.append(line);
        if (buffer.length() > BUFFER_CHARS) {
            flush();
        }
    }

    String tail() {
        return tail;
    }

    void setTail(String lines) {
        tail = lines;
    }

    /** Writes out the final rows, and returns their length in bytes. */
    long flush() throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(buffer.toString().getBytes(StandardCharsets.UTF_8));
        while (bytes.hasRemaining()) {
            file.write(bytes, length + bytes.position());
        }
        length += bytes.limit();
        buffer.setLength(0);
        return length;
    }

    void force() throws IOException {
        file.force(false);
    }

    /** Copies rows that have been flushed. It may run while others are appended. */
    void copy(long bytes, OutputStream out) throws IOException {
        WritableByteChannel target = Channels.newChannel(out);
        try (FileChannel source = FileChannel.open(path)) {
            for (long done = 0; done < Math.min(bytes, source.size()); ) {
                done += source.transferTo(done, bytes - done, target);
            }
        }
    }

    @Override
    public void close() throws IOException {
        try (file) {
            buffer.append(tail);
            tail = "";
            flush();
        }
    }
}
