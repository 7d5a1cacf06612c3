package org.qwatch.stage.change;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.waveform.Time;
import org.qwatch.stage.change.ChangeState.TrialOnset;

/**
 * The times at which a change may have begun, oldest first. Every event begins one, and takes the slot of the one whose
 * neighbours are closest in the logarithm of age. So ages stay spread from the last event back to the baseline's end,
 * which is kept so that no ramp is too slow to be seen.
 */
final class ChangeTimes {
    static final int SLOTS = 12;

    /** The first onset of each half window is kept until it is this many windows old, so one is always about a window old. */
    private static final double OLDEST_WINDOWS = 1.25;

    private static final double KEPT = 1000;

    private final long windowUs;
    private final List<TrialOnset> onsets;

    ChangeTimes(long windowUs, List<TrialOnset> state) {
        this.windowUs = windowUs;
        onsets = new ArrayList<>(state);
    }

    List<TrialOnset> all() {
        return List.copyOf(onsets);
    }

    /** Returns the first onset at or after a time. */
    @Nullable
    TrialOnset from(long timeUs) {
        return onsets.stream()
                .filter(onset -> onset.timeUs() >= timeUs)
                .findFirst()
                .orElse(null);
    }

    /** Returns the onset that stands for the window which ends at a time. */
    @Nullable
    TrialOnset window(long timeUs) {
        return from(timeUs - (long) (OLDEST_WINDOWS * windowUs));
    }

    /** Returns the slot of the newest onset; any slot serves before the first. */
    int newest() {
        return onsets.isEmpty() ? 0 : onsets.get(onsets.size() - 1).slot();
    }

    /** Forgets the onsets before one, when what they saw is over. */
    void dropBefore(TrialOnset onset) {
        onsets.subList(0, Math.max(0, onsets.indexOf(onset))).clear();
    }

    /** Adds an onset, sparing the given ones if it can, and returns its slot. */
    int open(long timeUs, long event, Set<TrialOnset> spared) {
        onsets.add(new TrialOnset(-1, timeUs, event));
        if (onsets.size() > SLOTS) {
            int dropped = 1;
            double least = Double.POSITIVE_INFINITY;
            for (int i = 1; i < SLOTS; i++) {
                TrialOnset onset = onsets.get(i);
                boolean marksWindow = onset.timeUs() >= timeUs - OLDEST_WINDOWS * windowUs
                        && Time.floor(onset.timeUs(), windowUs / 2)
                                > onsets.get(i - 1).timeUs();
                double loss = age(onsets.get(i - 1), timeUs, event)
                        - age(onsets.get(i + 1), timeUs, event)
                        + (marksWindow ? 2 * KEPT : spared.contains(onset) ? KEPT : 0);
                if (loss < least) {
                    least = loss;
                    dropped = i;
                }
            }
            onsets.remove(dropped);
        }
        int slot = IntStream.range(0, SLOTS)
                .filter(free -> onsets.stream().noneMatch(onset -> onset.slot() == free))
                .findFirst()
                .orElseThrow();
        onsets.set(onsets.size() - 1, new TrialOnset(slot, timeUs, event));
        return slot;
    }

    /** Counts in events, and a little in time too, so that a swarm does not crowd out the days before it. */
    private double age(TrialOnset onset, long timeUs, long event) {
        return Math.log1p((double) (event - onset.event()))
                + Math.log1p(20.0 * (timeUs - onset.timeUs()) / windowUs) / 2;
    }
}
