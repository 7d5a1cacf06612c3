package org.qwatch.format.text;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;

/** Reads a file's content whether or not it was packed with gzip. */
public final class Gzip {
    private static final int BUFFER = 1 << 16;

    private Gzip() {}

    /** Opens a file's content. The stream supports marks. */
    public static InputStream open(Path file) throws IOException {
        boolean packed = isPacked(file);
        InputStream bytes = Files.newInputStream(file);
        try {
            return new BufferedInputStream(packed ? new GZIPInputStream(bytes, BUFFER) : bytes);
        } catch (IOException e) {
            bytes.close();
            throw e;
        }
    }

    public static boolean isPacked(Path file) throws IOException {
        if (!Files.isRegularFile(file)) {
            return false;
        }
        try (InputStream bytes = Files.newInputStream(file)) {
            return bytes.read() == 0x1f && bytes.read() == 0x8b && bytes.read() == 8;
        }
    }

    /** Copies a file's content and returns its size, or stops soon after {@code most} bytes and returns more than that. */
    public static long unpack(Path file, OutputStream into, long most) throws IOException {
        try (InputStream bytes = open(file)) {
            byte[] buffer = new byte[BUFFER];
            long size = 0;
            for (int read = bytes.read(buffer); read >= 0 && size <= most; read = bytes.read(buffer)) {
                into.write(buffer, 0, read);
                size += read;
            }
            return size;
        }
    }
}
