package org.qwatch.live.seedlink;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.miniseed.BadRecordException;
import org.qwatch.format.miniseed.HeaderReader;
import org.qwatch.format.miniseed.RecordHeader;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Plays records against a clock. A record is released, in the order given, once the clock passes its end; it then stays
 * available in a temporary file, so memory hardly grows with what has been played.
 */
public final class Playback implements AutoCloseable {
    /** A released record. Its number counts from 0. */
    record Played(long number, RecordHeader header, byte[] bytes) {}

    /** A place to read from, before which no record ends after {@code latestEndUs}. */
    private record Mark(long number, long offset, long latestEndUs) {}

    private static final Logger LOG = LoggerFactory.getLogger(Playback.class);
    private static final int RECORDS_PER_MARK = 4096;
    private static final int READ_BYTES = 1 << 16;

    private final Iterator<byte[]> records;
    private final double speed;
    private final FileChannel spool;
    private final List<Mark> marks = new ArrayList<>();
    private final Map<ChannelId, Holding> holdings = new TreeMap<>();
    private final Map<ChannelId, Holding> announced = new TreeMap<>();
    private final Thread player = new Thread(this::play, "playback");
    private long requestedUs = Time.BEGINNING;
    private long count;
    private long size;
    private long latestEndUs = Time.BEGINNING;
    private boolean started;
    private boolean finished;
    private boolean closed;

    /** What has been played of a channel. */
    record Holding(ChannelId channel, long firstNumber, long lastNumber, long startUs, long endUs, int version) {}

    /**
     * Prepares to play miniSEED records.
     *
     * @param speed seconds of data per second
     */
    public Playback(Iterator<byte[]> records, double speed) throws IOException {
        this.records = records;
        this.speed = speed;
        this.spool = FileChannel.open(
                Files.createTempFile("qwatch-played", null),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
        marks.add(new Mark(0, 0, Time.BEGINNING));
        player.setDaemon(true);
    }

    /** Lists channels in answers to INFO before any of their records is played. Takes the start of each. */
    public synchronized Playback announcing(Map<ChannelId, Long> starts) {
        starts.forEach((channel, startUs) -> announced.put(channel, new Holding(channel, 0, 0, startUs, startUs, 2)));
        return this;
    }

    /** Starts the clock, the first time only: at the first record, or at {@code fromUs} if that is later. */
    synchronized void start(long fromUs) {
        if (!started) {
            started = true;
            requestedUs = fromUs;
            player.start();
        }
    }

    synchronized boolean isFinished() {
        return finished;
    }

    synchronized long count() {
        return count;
    }

    synchronized List<Holding> holdings() {
        Map<ChannelId, Holding> all = new TreeMap<>(announced);
        all.putAll(holdings);
        return List.copyOf(all.values());
    }

    private void play() {
        HeaderReader headers = new HeaderReader();
        long originUs = Time.BEGINNING;
        long originNanos = 0;
        try {
            while (records.hasNext()) {
                byte[] record = records.next();
                RecordHeader header = headers.read(record);
                if (originUs == Time.BEGINNING && header.endUs() > requestedUs) {
                    originUs = header.startUs();
                    originNanos = System.nanoTime();
                }
                double dueNanos = originUs == Time.BEGINNING ? 0 : (header.endUs() - originUs) * 1e3 / speed;
                if (!release(
                        header,
                        record,
                        originUs == Time.BEGINNING
                                ? System.nanoTime()
                                : originNanos + (long) Math.min(dueNanos, 1e18))) {
                    return;
                }
            }
            LOG.info("Played all {} records; they stay available", count());
        } catch (IOException | BadRecordException e) {
            LOG.error("Playing stopped: {}", e.getMessage());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            synchronized (this) {
                finished = true;
            }
        }
    }

    private synchronized boolean release(RecordHeader header, byte[] record, long dueNanos)
            throws IOException, InterruptedException {
        while (!closed && dueNanos - System.nanoTime() > 0) {
            TimeUnit.NANOSECONDS.timedWait(this, dueNanos - System.nanoTime());
        }
        if (closed) {
            return false;
        }
        ByteBuffer framed = ByteBuffer.allocate(Integer.BYTES + record.length)
                .putInt(record.length)
                .put(record)
                .flip();
        while (framed.hasRemaining()) {
            size += spool.write(framed, size);
        }
        holdings.merge(
                header.channel(),
                new Holding(header.channel(), count, count, header.startUs(), header.endUs(), header.version()),
                (old, last) -> new Holding(
                        old.channel(),
                        old.firstNumber(),
                        last.lastNumber(),
                        old.startUs(),
                        last.endUs(),
                        last.version()));
        latestEndUs = Math.max(latestEndUs, header.endUs());
        if (++count % RECORDS_PER_MARK == 0) {
            marks.add(new Mark(count, size, latestEndUs));
        }
        notifyAll();
        return true;
    }

    /** Returns a reader that passes over only records numbered below {@code number} or ending by {@code afterUs}. */
    synchronized Reader reader(long number, long afterUs) {
        Mark from = marks.get(0);
        for (Mark mark : marks) {
            if (mark.number() <= number || mark.latestEndUs() <= afterUs) {
                from = mark;
            }
        }
        return new Reader(from.number(), from.offset());
    }

    private synchronized long awaitSize(long beyond, long waitMs) throws InterruptedException {
        long deadline = System.nanoTime() + waitMs * 1_000_000;
        while (size <= beyond && deadline - System.nanoTime() > 0) {
            TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
        }
        return size;
    }

    @Override
    public synchronized void close() throws IOException {
        closed = true;
        notifyAll();
        spool.close();
    }

    /** Reads released records in order. Its thread must never be interrupted, which would close the file for all. */
    final class Reader {
        private final HeaderReader headers = new HeaderReader();
        private ByteBuffer buffer = ByteBuffer.allocate(0);
        private long number;
        private long offset;

        private Reader(long number, long offset) {
            this.number = number;
            this.offset = offset;
        }

        /** Returns the next record, or null if none is released within the wait. */
        @Nullable
        Played next(long waitMs) throws IOException, InterruptedException, BadRecordException {
            while (buffer.remaining() < bytesNeeded()) {
                long available = awaitSize(offset, waitMs) - offset;
                if (available == 0) {
                    return null;
                }
                buffer = ByteBuffer.allocate((int) Math.min(available, Math.max(READ_BYTES, bytesNeeded())));
                while (buffer.hasRemaining()) {
                    spool.read(buffer, offset + buffer.position());
                }
                buffer.flip();
            }
            byte[] record = new byte[buffer.getInt()];
            buffer.get(record);
            offset += Integer.BYTES + record.length;
            return new Played(number++, headers.read(record), record);
        }

        private int bytesNeeded() {
            return Integer.BYTES + (buffer.remaining() < Integer.BYTES ? 0 : buffer.getInt(buffer.position()));
        }
    }
}
