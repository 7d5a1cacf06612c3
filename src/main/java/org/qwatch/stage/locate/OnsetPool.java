package org.qwatch.stage.locate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.qwatch.model.onset.Onset;
import org.qwatch.model.onset.Pick;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Cut;
import org.qwatch.model.waveform.Time;

/** The onsets that an event may still use, in time order. */
final class OnsetPool {
    /** Two sensors of a station time one arrival within this, though a slow one rings ahead of it. */
    static final long REPEAT_US = Time.SECOND / 2;

    private final List<Candidate> candidates = new ArrayList<>();

    /** Adds an onset. One station is one witness, so of two sensors' onsets at one time only the better one counts. */
    void add(Candidate candidate) {
        for (Candidate other : between(candidate.timeUs() - REPEAT_US + 1, candidate.timeUs() + REPEAT_US)) {
            if (repeats(candidate, other)) {
                candidate.use = Candidate.Use.REPEATED;
            } else if (repeats(other, candidate)) {
                other.use = Candidate.Use.REPEATED;
            }
        }
        int place = Collections.binarySearch(candidates, candidate, Candidate.IN_TIME);
        candidates.add(place < 0 ? -place - 1 : place, candidate);
    }

    private static boolean repeats(Candidate lesser, Candidate better) {
        Cut cut = lesser.onset.cut();
        Cut betterCut = better.onset.cut();
        ChannelId channel = cut.vertical().channel();
        ChannelId betterChannel = betterCut.vertical().channel();
        if (!channel.station().equals(betterChannel.station())
                || !channel.network().equals(betterChannel.network())
                || channel.equals(betterChannel)
                || lesser.phase() != better.phase()
                || !lesser.isTimed()
                || !better.isTimed()) {
            return false;
        }
        boolean faint = lesser.onset.kind() == Onset.Kind.FAINT;
        boolean betterFaint = better.onset.kind() == Onset.Kind.FAINT;
        return faint == betterFaint ? Gather.PREFERRED.compare(betterCut, cut) < 0 : faint;
    }

    /** Returns a view of the onsets from one time up to but not including another. */
    List<Candidate> between(long fromUs, long toUs) {
        return candidates.subList(firstFrom(fromUs), firstFrom(Math.max(fromUs, toUs)));
    }

    /** Removes the onsets before a time, and returns the picks of those that are clear but joined no event. */
    List<Pick> retire(long beforeUs) {
        List<Candidate> old = between(Time.BEGINNING, beforeUs);
        List<Pick> picks = new ArrayList<>();
        for (Candidate candidate : old) {
            if (candidate.isOpen() && candidate.onset.kind() == Onset.Kind.CLEAR) {
                picks.add(candidate.onset.pick());
                Pick s = candidate.onset.sPick();
                if (s != null) {
                    picks.add(s);
                }
            }
        }
        old.clear();
        return picks;
    }

    List<Candidate.State> state() {
        return candidates.stream()
                .map(candidate -> new Candidate.State(candidate.onset, candidate.use))
                .toList();
    }

    private int firstFrom(long timeUs) {
        int low = 0;
        int high = candidates.size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (candidates.get(middle).timeUs() < timeUs) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
