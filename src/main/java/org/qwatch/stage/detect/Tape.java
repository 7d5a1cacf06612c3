package org.qwatch.stage.detect;

import java.util.Arrays;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Cut;
import org.qwatch.model.waveform.Rails;
import org.qwatch.model.waveform.Time;

/**
 * The recent samples of one channel on an even time base, with NaN in its gaps. Records come in order of start; the
 * result does not depend on where one record ends and the next begins.
 */
final class Tape {
    /** A gap longer than this starts the tape afresh. It exceeds any cut, so no cut spans two tapes. */
    private static final long RESTART_US = 3 * Time.MINUTE;

    /**
     * A tape's state.
     *
     * @param originUs the time of sample 0, of which {@code dropped} have left the tape
     * @param dueUs when the last record said that its successor would start
     */
    record State(
            ChannelId channel, double rateHz, long originUs, long dropped, long dueUs, float[] samples, Rails rails) {}

    private final ChannelId channel;
    private final double rateHz;
    private long originUs;
    private long dropped;
    private long dueUs;
    private float[] samples;
    private int length;
    private Rails rails;

    Tape(State state) {
        channel = state.channel();
        rateHz = state.rateHz();
        originUs = state.originUs();
        dropped = state.dropped();
        dueUs = state.dueUs();
        samples = state.samples().clone();
        length = samples.length;
        rails = state.rails();
    }

    /** Starts an empty tape where a record begins. Rates such as 99.999992 Hz are taken as the round rate beside them. */
    static Tape before(Run run, Rails rails) {
        double round = Math.rint(run.rateHz() * 10) / 10;
        double rateHz = Math.abs(run.rateHz() / round - 1) < 1e-5 ? round : run.rateHz();
        return new Tape(new State(run.channel(), rateHz, run.startUs(), 0, run.startUs(), new float[0], rails));
    }

    State state() {
        return new State(channel, rateHz, originUs, dropped, dueUs, Arrays.copyOf(samples, length), rails);
    }

    boolean canTake(Run run) {
        return Math.abs(run.rateHz() / rateHz - 1) < 1e-3 && run.startUs() - dueUs < RESTART_US;
    }

    /** Appends what is new in a record and returns how many samples the tape grew by. */
    int append(Run run) {
        float[] fresh = run.samples();
        long jump = Math.round(Time.seconds(run.startUs() - dueUs) * rateHz);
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

    /** Learns the channel's rails from a stretch of it. */
    Cut.Component learn(Cut.Component stretch) {
        rails = rails.after(stretch.samples());
        return new Cut.Component(channel, stretch.samples(), rails);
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

        return new Cut.Component(channel, out, rails);
    }

    long index(long timeUs) {
        return Math.round(Time.seconds(timeUs - originUs) * rateHz) - dropped;
    }

    long timeUs(long index) {
        return originUs + Time.micros((dropped + index) / rateHz);
    }

    /** Returns the backing array, valid up to {@link #length} until the tape next changes. */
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

    Rails rails() {
        return rails;
    }
}
