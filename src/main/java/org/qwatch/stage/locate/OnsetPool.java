package org.qwatch.stage.locate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.qwatch.model.onset.Onset;
import org.qwatch.model.onset.Pick;
import org.qwatch.model.waveform.Time;

/** The onsets that an event may still use, in time order. */
final class OnsetPool {
    private final List<Candidate> candidates = new ArrayList<>();

    void add(Candidate candidate) {
        int place = Collections.binarySearch(candidates, candidate, Candidate.IN_TIME);
        candidates.add(place < 0 ? -place - 1 : place, candidate);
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
            if (candidate.use != Candidate.Use.CLAIMED && candidate.onset.kind() == Onset.Kind.CLEAR) {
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
