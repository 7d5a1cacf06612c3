package org.qwatch.stage.locate;

import java.util.Comparator;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.onset.Onset;
import org.qwatch.model.onset.Pick;

/** An onset in the associator's pool, and what the events found so far have made of it. */
public final class Candidate {
    static final Comparator<Candidate> IN_TIME =
            Comparator.comparing(candidate -> candidate.onset.pick(), Pick.IN_TIME);

    /** An onset's standing. */
    public enum Use {
        FREE,
        /** In the coda of an event, where onsets are often no new earthquake. */
        SHADOWED,
        CLAIMED
    }

    public record State(Onset onset, Use use) {}

    final Onset onset;
    final @Nullable Site site;
    Use use;

    Candidate(State state, @Nullable Site site) {
        onset = state.onset();
        use = state.use();
        this.site = site;
    }

    long timeUs() {
        return onset.pick().timeUs();
    }

    boolean isSeed() {
        return site != null && use != Use.CLAIMED && onset.kind() == Onset.Kind.CLEAR;
    }

    /** Returns how much the onset counts toward an event when read as a phase; a clear, free P counts 1. */
    double weight(Phase phase) {
        double weight = switch (onset.kind()) {
            case CLEAR -> phase == Phase.P ? 1 : 0.4;
            case FAINT -> phase == Phase.P ? 0.6 : 0.2;
            case S_WAVE -> phase == Phase.P ? 0.3 : 0.5;
        };
        return use == Use.SHADOWED ? 0.6 * weight : weight;
    }
}
