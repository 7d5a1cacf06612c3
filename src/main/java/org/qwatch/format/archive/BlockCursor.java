package org.qwatch.format.archive;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.archive.WaveformFile.Block;
import org.qwatch.format.miniseed.BadRecordException;
import org.qwatch.format.miniseed.HeaderReader;
import org.qwatch.format.miniseed.RecordHeader;

/** Walks one block's records in order of start time. It holds their bytes until told to let them go. */
final class BlockCursor {
    private record Place(long startUs, int offset, int length) {}

    private final WaveformFile file;
    private final Block block;
    private final HeaderReader headers = new HeaderReader();
    private final List<Place> places = new ArrayList<>();
    private byte @Nullable [] bytes;
    private final boolean labelledGroundMotion;
    private int next;

    BlockCursor(WaveformFile file, Block block) throws IOException, BadRecordException {
        this.file = file;
        this.block = block;
        labelledGroundMotion = file.labelsGroundMotion();
        byte[] loaded = file.load(block);
        for (int at = 0; at < loaded.length; ) {
            RecordHeader header = headers.read(loaded, at, loaded.length);
            places.add(new Place(header.startUs(), at, header.length()));
            at += header.length();
        }
        places.sort(Comparator.comparingLong(Place::startUs));
        bytes = loaded;
    }

    boolean hasNext() {
        return next < places.size();
    }

    long nextStartUs() {
        return places.get(next).startUs();
    }

    int heldBytes() {
        return bytes == null ? 0 : bytes.length;
    }

    /** From now on each record is read from the file by itself. */
    void release() {
        bytes = null;
    }

    Entry next() throws IOException, BadRecordException {
        Place place = places.get(next++);
        byte[] source = bytes != null ? bytes : file.load(block, place.offset(), place.length());
        int at = bytes != null ? place.offset() : 0;
        return new Entry(headers.read(source, at, at + place.length()), source, at, labelledGroundMotion);
    }
}
