package org.qwatch.stage.detect;

import java.util.Arrays;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.ClipLevels;
import org.qwatch.model.waveform.Cut;
import org.qwatch.model.waveform.Time;

/**
 * The recent samples of one channel on an even time base, with NaN in its gaps. Records come in order of start; the
 * result does not depend on where one record ends and the next begins.
 */
public final class ChannelBuffer {
    /** A gap longer than this starts the buffer afresh. It exceeds any cut, so no cut spans two buffers. */
    private static final long RESTART_US = 3 * Time.MINUTE;

    /**
     * A buffer's state.
     *
     * @param originUs the time of sample 0, of which {@code dropped} have left the buffer
     * @param dueUs when the last record said that its successor would start
     * @param rank that of the last record
     */
    public record State(
            ChannelId channel,
            double rateHz,
            long originUs,
            long dropped,
            long dueUs,
            float[] samples,
            ClipLevels clipLevels,
            int rank) {}

    private final ChannelId channel;
    private final double rateHz;
    private long originUs;
    private long dropped;
    private long dueUs;
    private float[] samples;
    private int length;
    private ClipLevels clipLevels;
    private int rank;

    ChannelBuffer(State state) {
        channel = state.channel();
        rateHz = state.rateHz();
        originUs = state.originUs();
        dropped = state.dropped();
        dueUs = state.dueUs();
        samples = state.samples().clone();
        length = samples.length;
        clipLevels = state.clipLevels();
        rank = state.rank();
    }

    /** Starts an empty buffer where a record begins. Rates such as 99.999992 Hz are taken as the round rate beside them. */
    static ChannelBuffer before(PendingRecord run, ClipLevels clipLevels) {
        double round = Math.rint(run.rateHz() * 10) / 10;
        double rateHz = Math.abs(run.rateHz() / round - 1) < 1e-5 ? round : run.rateHz();
        return new ChannelBuffer(new State(
                run.channel(), rateHz, run.startUs(), 0, run.startUs(), new float[0], clipLevels, run.rank()));
    }

    State state() {
        return new State(channel, rateHz, originUs, dropped, dueUs, Arrays.copyOf(samples, length), clipLevels, rank);
    }

    boolean canTake(PendingRecord run) {
        return Math.abs(run.rateHz() / rateHz - 1) < 1e-3 && run.startUs() - dueUs < RESTART_US;
    }

    /** Whether a record begins within samples of a higher rank. */
    boolean outranks(PendingRecord run) {
        return run.rank() < rank && jump(run) < 0;
    }

    long dueUs() {
        return dueUs;
    }

    /** Drops the samples that a record of a higher rank contradicts, and returns whether there were any. */
    boolean giveWayTo(PendingRecord run) {
        long overlap = -jump(run);
        if (run.rank() <= rank || overlap <= 0 || overlap > length) {
            return false;
        }
        int from = length - (int) overlap;
        int shared = (int) Math.min(overlap, run.samples().length);
        if (Arrays.equals(samples, from, from + shared, run.samples(), 0, shared)) {
            return false;
        }
        length = from;
        dueUs = run.startUs();
        if (from > 0) {
            samples[from - 1] = Float.NaN;
        }
        return true;
    }

    /** Returns the samples missing before a record, or less those that it repeats. */
    private long jump(PendingRecord run) {
        return Math.round(Time.seconds(run.startUs() - dueUs) * rateHz);
    }

    /** Appends what is new in a record and returns how many samples the buffer grew by. */
    int append(PendingRecord run) {
        float[] fresh = run.samples();
        long jump = jump(run);
        if (-jump >= fresh.length) {
            return 0;
        }
        int hole = (int) Math.max(jump, 0);
        int skip = (int) Math.max(-jump, 0);
        int added = hole + fresh.length - skip;
        if (length + added > samples.length) {
            samples = Arrays.copyOf(samples, (length + added) * 3 / 2);
        }
        Arrays.fill(samples, length, length + hole, Float.NaN);
        System.arraycopy(fresh, skip, samples, length + hole, fresh.length - skip);
        if (skip > 0 && length > 0 && samples[length - 1] != fresh[skip - 1]) {
            // The overlap is no repeat: the clock stepped back. Mark the splice so that no window spans it.
            samples[length] = Float.NaN;
        }
        length += added;
        rank = run.rank();
        dueUs = run.endUs();
        long driftUs = dueUs - timeUs(length);
        if (Math.abs(driftUs) * rateHz > Time.SECOND / 2.0) {
            originUs += driftUs;
        }
        return added;
    }

    /** Lets go of samples before a time, once they are enough to be worth moving the rest. */
    void forget(long beforeUs) {
        int count = (int) Math.min(length, Math.max(0, index(beforeUs)));
        if (count > length / 4) {
            System.arraycopy(samples, count, samples, 0, length - count);
            length -= count;
            dropped += count;
        }
    }

    /** Learns the channel's clip levels from a stretch of it. */
    Cut.Component learn(Cut.Component stretch) {
        clipLevels = clipLevels.after(stretch.samples());
        return new Cut.Component(channel, stretch.samples(), clipLevels);
    }

    /** Copies out a stretch. */
    Cut.Component cut(long startUs, int count) {
        float[] out = new float[count];
        long from = index(startUs);
        long first = Math.max(from, 0);
        long last = Math.min(from + count, length);
        if (last - first < count) {
            Arrays.fill(out, Float.NaN);
        }
        if (first < last) {
            System.arraycopy(samples, (int) first, out, (int) (first - from), (int) (last - first));
        }

        return new Cut.Component(channel, out, clipLevels);
    }

    long index(long timeUs) {
        return Math.round(Time.seconds(timeUs - originUs) * rateHz) - dropped;
    }

    long timeUs(long index) {
        return originUs + Time.micros((dropped + index) / rateHz);
    }

    /** Returns the backing array, valid up to {@link #length} until the buffer next changes. */
    float[] samples() {
        return samples;
    }

    int length() {
        return length;
    }

    double rateHz() {
        return rateHz;
    }

    ChannelId channel() {
        return channel;
    }

    ClipLevels clipLevels() {
        return clipLevels;
    }
}
