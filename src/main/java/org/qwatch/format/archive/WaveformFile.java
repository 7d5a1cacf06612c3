package org.qwatch.format.archive;

import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.miniseed.HeaderReader;
import org.qwatch.model.waveform.ChannelId;

/** A file seen as blocks of miniSEED records, each small enough to load whole. */
sealed interface WaveformFile permits MiniSeedFile, SacFile {
    int BLOCK_BYTES = 32 * 1024;

    /** A range of the file that holds only usable records, none of which starts before {@code firstUs}. */
    record Block(long offset, int length, long firstUs) {}

    /** Returns the file in the format that its content shows, or null if it is of neither. */
    static @Nullable WaveformFile recognise(Path path) throws IOException {
        byte[] head;
        try (InputStream in = Files.newInputStream(path)) {
            head = in.readNBytes(BLOCK_BYTES);
        }
        if (!HeaderReader.startsRecord(head, 0, head.length) && SacFile.recognises(head)) {
            return new SacFile(path);
        }
        MiniSeedFile file = new MiniSeedFile(path);
        boolean endsInRecords = MiniSeedFile.isVolume(head)
                && MiniSeedFile.recognises(file.read(Files.size(path) - head.length, head.length));
        return endsInRecords || MiniSeedFile.recognises(head) ? file : null;
    }

    Path path();

    /** Whether the file calls its samples displacement, velocity or acceleration. */
    default boolean labelsGroundMotion() throws IOException {
        return false;
    }

    /** Returns the blocks, leaving out with a warning what is damaged or starts after {@code latestUs}, and reports each record's start. */
    List<Block> survey(long latestUs, ObjLongConsumer<ChannelId> starts, Consumer<String> warnings) throws IOException;

    /** Returns a block's records, end to end. */
    byte[] load(Block block) throws IOException;

    /** Returns {@code length} bytes from {@code offset} of what {@link #load} gives. */
    default byte[] load(Block block, int offset, int length) throws IOException {
        return Arrays.copyOfRange(load(block), offset, offset + length);
    }

    /** Reads a range of the file, which must still be there. */
    default byte[] read(long offset, int length) throws IOException {
        byte[] bytes = new byte[length];
        try (RandomAccessFile file = new RandomAccessFile(path().toFile(), "r")) {
            file.seek(offset);
            file.readFully(bytes);
        }
        return bytes;
    }
}
