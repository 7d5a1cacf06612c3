package org.qwatch.format.archive;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.qwatch.format.text.Gzip;
import org.qwatch.format.text.InputException;

/** Temporary copies of the waveform files that are packed with gzip, since records are read in any order. */
final class Unpacked implements AutoCloseable {
    private final List<Path> copies = new ArrayList<>();

    /** Returns a file itself, or a copy of its content that lasts until this is closed. */
    Path of(Path file) throws IOException {
        if (!Gzip.isPacked(file)) {
            return file;
        }
        Path copy = Files.createTempFile("qwatch-", "-" + file.getFileName());
        copy.toFile().deleteOnExit();
        copies.add(copy);
        try (OutputStream content = Files.newOutputStream(copy)) {
            if (Gzip.unpack(file, content, Archive.MAX_FILE_BYTES) > Archive.MAX_FILE_BYTES) {
                throw new InputException(file + " unpacks to over " + (Archive.MAX_FILE_BYTES >> 30)
                        + " GiB; split it, for example by day");
            }
        } catch (IOException e) {
            // Going on without it would take a full disk for a gap in the data.
            throw new InputException(
                    file + " cannot be unpacked into " + copy.getParent() + " (" + e.getMessage()
                            + "); check the file, and the room there",
                    e);
        }
        return copy;
    }

    @Override
    public void close() {
        copies.forEach(copy -> copy.toFile().delete());
        copies.clear();
    }
}
