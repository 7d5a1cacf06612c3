package org.qwatch.replay;

import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.admission.Admission;
import org.qwatch.format.archive.Archive;
import org.qwatch.format.archive.Entry;
import org.qwatch.format.miniseed.BadRecordException;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Trace;

/** The seismic records of an archive, with a word on each channel that cannot be used and each record that cannot be read. */
public final class ArchivePieces implements Iterator<Replay.Piece> {
    private final Archive archive;
    private final Admission admission;
    private final Predicate<ChannelId> wanted;
    private final Consumer<String> warnings;
    private final ProgressBar progress;

    private final Set<ChannelId> damaged = ConcurrentHashMap.newKeySet();
    private final AtomicLong damagedRecords = new AtomicLong();
    private long samples;
    private Replay.@Nullable Piece next;

    public ArchivePieces(
            Archive archive,
            Admission admission,
            Predicate<ChannelId> wanted,
            Consumer<String> warnings,
            ProgressBar progress) {
        this.archive = archive;
        this.admission = admission;
        this.wanted = Admission.remembering(wanted);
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
        Replay.Piece piece = next;
        if (piece == null) {
            throw new NoSuchElementException();
        }
        next = nextSeismic();
        samples += piece.samples();
        progress.show(archive.fractionRead());
        return piece;
    }

    public long samples() {
        return samples;
    }

    public long damagedRecords() {
        return damagedRecords.get();
    }

    private Replay.@Nullable Piece nextSeismic() {
        for (Entry entry = archive.next(); entry != null; entry = archive.next()) {
            ChannelId channel = admission.admit(entry, wanted);
            if (channel != null) {
                Entry admitted = entry;
                return new Replay.Piece(
                        channel, entry.startUs(), entry.endUs(), entry.header().sampleCount(), () -> decode(admitted));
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
