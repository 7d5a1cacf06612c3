package org.qwatch.format.archive;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import java.util.stream.IntStream;
import org.qwatch.format.miniseed.BadRecordException;
import org.qwatch.format.miniseed.HeaderReader;
import org.qwatch.format.miniseed.RecordHeader;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;

/** A file of miniSEED records of any mix of versions and lengths. Reading resumes at the next header after damage. */
record MiniSeedFile(Path path) implements WaveformFile {
    /** Whether bytes begin a SEED volume, whose records follow its control headers unless it is dataless. */
    static boolean isVolume(byte[] head) {
        return new String(head, 0, Math.min(8, head.length), StandardCharsets.ISO_8859_1).equals("000001V ");
    }

    static boolean recognises(byte[] head) {

        HeaderReader headers = new HeaderReader();
        for (int at = 0; at < head.length; at++) {
            if (HeaderReader.startsRecord(head, at, head.length)) {
                try {
                    headers.peek(head, at, head.length);
                    return true;
                } catch (BadRecordException damaged) {
                    if (at == 0) {
                        return true;
                    }
                }
            }
        }
        return false;
    }

    @Override
    public List<Block> survey(long latestUs, ObjLongConsumer<ChannelId> starts, Consumer<String> warnings)
            throws IOException {
        Survey survey = new Survey(latestUs, starts);
        long size = Files.size(path);
        byte[] window = new byte[(int) Math.min(size, 4L * HeaderReader.MAX_RECORD_BYTES)];
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
            for (long offset = 0; offset < size; ) {
                int end = (int) Math.min(window.length, size - offset);
                file.seek(offset);
                file.readFully(window, 0, end);
                int stop = offset + end == size ? end : end - HeaderReader.MAX_RECORD_BYTES;
                offset += survey.scan(window, offset, stop, end);
            }
        }
        survey.endBlock();
        if (survey.damaged > 0) {
            warnings.accept(
                    path + ": skipped " + survey.damaged + " damaged stretch(es), the first " + survey.firstDamage);
        }
        if (survey.future > 0) {
            warnings.accept(path + ": skipped " + survey.future + " record(s) dated in the future, the first "
                    + survey.firstFuture);
        }
        return survey.blocks;
    }

    @Override
    public byte[] load(Block block) throws IOException {
        return read(block.offset(), block.length());
    }

    @Override
    public byte[] load(Block block, int offset, int length) throws IOException {
        return read(block.offset() + offset, length);
    }

    private static final class Survey {
        private final HeaderReader headers = new HeaderReader();
        private final List<Block> blocks = new ArrayList<>();
        private final long latestUs;
        private final ObjLongConsumer<ChannelId> starts;
        private long blockOffset;
        private int blockLength;
        private long blockFirstUs = Time.END;
        private boolean inDamage;
        private int damaged;
        private String firstDamage = "";
        private int future;
        private String firstFuture = "";

        Survey(long latestUs, ObjLongConsumer<ChannelId> starts) {
            this.latestUs = latestUs;
            this.starts = starts;
        }

        /** Takes the records that start before {@code stop}, and returns where the next may start. */
        int scan(byte[] window, long offset, int stop, int end) {
            int at = 0;
            int previous = -1;
            while (at < stop) {
                try {
                    RecordHeader header = headers.read(window, at, end);
                    take(header, offset + at);
                    inDamage = false;
                    previous = at;
                    at += header.length();
                } catch (BadRecordException e) {
                    endBlock();
                    // The record before may have been cut short, and so hide the start of a whole one.
                    int next = previous >= 0 ? previous + 1 : at + 1;
                    while (next < stop && (next == at || !HeaderReader.startsRecord(window, next, end))) {
                        next++;
                    }
                    if (!inDamage && (next < at || !isText(window, at, next))) {
                        inDamage = true;
                        firstDamage = damaged++ == 0 ? "at byte " + (offset + at) + ": " + e.getMessage() : firstDamage;
                    }
                    previous = -1;
                    at = next;
                }
            }
            return at;
        }

        /** Whether the bytes are padding, noise records or SEED control headers, none of which is damage. */
        private static boolean isText(byte[] bytes, int from, int to) {
            return IntStream.range(from, to).allMatch(i -> bytes[i] >= ' ' || bytes[i] == 0 || bytes[i] == '\n');
        }

        private void take(RecordHeader header, long offset) {
            if (header.startUs() > latestUs) {
                firstFuture = future++ == 0 ? header.channel() + " at " + Time.iso(header.startUs()) : firstFuture;
            }
            if (header.startUs() > latestUs || !header.hasSamples()) {
                endBlock();
                return;
            }
            starts.accept(header.channel(), header.startUs());
            if (blockLength == 0) {
                blockOffset = offset;
            }
            blockLength += header.length();
            blockFirstUs = Math.min(blockFirstUs, header.startUs());
            if (blockLength >= BLOCK_BYTES) {
                endBlock();
            }
        }

        void endBlock() {
            if (blockLength > 0) {
                blocks.add(new Block(blockOffset, blockLength, blockFirstUs));
            }
            blockLength = 0;
            blockFirstUs = Time.END;
        }
    }
}
