package org.qwatch.format.archive;

import java.util.Arrays;
import org.qwatch.format.miniseed.BadRecordException;
import org.qwatch.format.miniseed.HeaderReader;
import org.qwatch.format.miniseed.RecordHeader;
import org.qwatch.format.miniseed.SampleDecoder;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Trace;

/** One record of an archive, not yet decoded. Immutable, so any thread may decode it. */
public final class Entry {
    private final RecordHeader header;
    private final byte[] block;
    private final int offset;

    private final boolean labelledGroundMotion;

    Entry(RecordHeader header, byte[] block, int offset, boolean labelledGroundMotion) {
        this.labelledGroundMotion = labelledGroundMotion;
        this.header = header;
        this.block = block;
        this.offset = offset;
    }

    /** Takes a record that comes by itself. */
    public static Entry of(byte[] record, HeaderReader headers) throws BadRecordException {
        return new Entry(headers.read(record), record, 0, false);
    }

    /** Whether the record's file calls its samples displacement, velocity or acceleration. */
    public boolean labelledGroundMotion() {
        return labelledGroundMotion;
    }

    public RecordHeader header() {
        return header;
    }

    public ChannelId channel() {
        return header.channel();
    }

    public long startUs() {
        return header.startUs();
    }

    /** Returns the time at which the next sample is due. */
    public long endUs() {
        return header.endUs();
    }

    public Trace decode() throws BadRecordException {
        return SampleDecoder.decode(header, block, offset);
    }

    /** Returns the miniSEED record; SAC files are packed into such records. */
    public byte[] bytes() {
        return Arrays.copyOfRange(block, offset, offset + header.length());
    }
}
