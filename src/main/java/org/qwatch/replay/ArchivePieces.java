package org.qwatch.replay;

import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.archive.Archive;
import org.qwatch.format.archive.Entry;
import org.qwatch.format.miniseed.BadRecordException;
import org.qwatch.model.network.Network;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Trace;
import org.qwatch.stage.detect.ChannelNotes;

/** The seismic records of an archive, with a word on each channel that cannot be used and each record that cannot be read. */
public final class ArchivePieces implements Iterator<Replay.Piece> {
    private final Archive archive;
    private final ChannelNotes notes;
    private final Consumer<String> warnings;
    private final ProgressBar progress;

    private final Set<ChannelId> damaged = ConcurrentHashMap.newKeySet();
    private final AtomicLong damagedRecords = new AtomicLong();
    private long samples;
    private @Nullable Entry next;

    public ArchivePieces(Archive archive, Network network, Consumer<String> warnings, ProgressBar progress) {
        this.archive = archive;
        notes = new ChannelNotes(() -> network, warnings);
        this.warnings = warnings;
        this.progress = progress;
        next = nextSeismic();
    }

    @Override
    public boolean hasNext() {
        return next != null;
    }

    @Override
    public Replay.Piece next() {
        Entry entry = next;
        if (entry == null) {
            throw new NoSuchElementException();
        }
        next = nextSeismic();
        samples += entry.header().sampleCount();
        progress.show(archive.fractionRead());
        return new Replay.Piece(
                entry.channel(), entry.startUs(), entry.endUs(), entry.header().sampleCount(), () -> decode(entry));
    }

    public long samples() {
        return samples;
    }

    public long damagedRecords() {
        return damagedRecords.get();
    }

    private @Nullable Entry nextSeismic() {
        for (Entry entry = archive.next(); entry != null; entry = archive.next()) {
            if (notes.admits(entry.channel(), entry.header().rateHz(), entry.startUs(), true)) {
                return entry;
            }
        }
        return null;
    }

    private @Nullable Trace decode(Entry entry) {
        try {
            return entry.decode();
        } catch (BadRecordException bad) {
            damagedRecords.incrementAndGet();
            if (damaged.add(entry.channel())) {
                warnings.accept(bad.getMessage()
                        + "; the record is left as a gap, and further ones on this channel are only counted");
            }
            return null;
        }
    }
}
