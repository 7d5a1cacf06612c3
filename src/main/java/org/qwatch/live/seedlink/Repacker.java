package org.qwatch.live.seedlink;

import java.util.Comparator;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.PriorityQueue;
import org.qwatch.format.miniseed.BadRecordException;
import org.qwatch.format.miniseed.HeaderReader;
import org.qwatch.format.miniseed.MiniSeedWriter;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;

/** Turns traces that come in order of start time into records of one length, again in order of start time. */
public final class Repacker implements Iterator<byte[]> {
    private record Waiting(long startUs, long arrival, byte[] record) {}

    private final Iterator<Trace> traces;
    private final int recordBytes;
    private final HeaderReader headers = new HeaderReader();
    private final PriorityQueue<Waiting> waiting =
            new PriorityQueue<>(Comparator.comparingLong(Waiting::startUs).thenComparingLong(Waiting::arrival));
    private long latestStartUs = Time.BEGINNING;
    private long arrivals;

    public Repacker(Iterator<Trace> traces, int recordBytes) {
        this.traces = traces;
        this.recordBytes = recordBytes;
    }

    @Override
    public boolean hasNext() {
        while ((waiting.isEmpty() || waiting.element().startUs() > latestStartUs) && traces.hasNext()) {
            Trace trace = traces.next();
            latestStartUs = trace.startUs();
            for (byte[] record : MiniSeedWriter.pack(trace, recordBytes)) {
                try {
                    waiting.add(new Waiting(headers.read(record).startUs(), arrivals++, record));
                } catch (BadRecordException e) {
                    throw new IllegalArgumentException("a trace cannot be written as miniSEED: " + e.getMessage(), e);
                }
            }
        }
        return !waiting.isEmpty();
    }

    @Override
    public byte[] next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        return waiting.remove().record();
    }
}
