package org.qwatch.stage.locate;

import java.util.Comparator;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.onset.Onset;
import org.qwatch.model.onset.Pick;
import org.qwatch.stage.detect.Picker;

/** An onset in the associator's pool, and what the events found so far have made of it. */
public final class Candidate {
    static final Comparator<Candidate> IN_TIME =
            Comparator.comparing(candidate -> candidate.onset.pick(), Pick.IN_TIME);

    private static final double CLEAR_S_SNR = 4;

    /** An onset's standing. */
    public enum Use {
        FREE,
        /** In the coda of an event, where onsets are often no new earthquake. */
        SHADOWED,
        CLAIMED,
        /** A better sensor of the station has the same onset. */
        REPEATED
    }

    public record State(Onset onset, Use use) {}

    final Onset onset;
    final @Nullable Site site;
    /** Three components show it to be a P wave, so no event may take it for its S. */
    final boolean surelyP;

    Use use;

    Candidate(State state, @Nullable Site site) {
        onset = state.onset();
        use = state.use();
        this.site = site;
        surelyP = onset.kind() == Onset.Kind.CLEAR
                && phase() == Phase.P
                && !onset.cut().horizontals().isEmpty()
                && Picker.isSteep(onset.cut(), timeUs());
    }

    long timeUs() {
        return onset.pick().timeUs();
    }

    /** Whether an event may still take the onset as a pick. */
    boolean isOpen() {
        return (use == Use.FREE || use == Use.SHADOWED) && isTimed();
    }

    boolean isTimed() {
        return onset.kind() != Onset.Kind.SWELL && onset.kind() != Onset.Kind.UNTIMED;
    }

    boolean isSeed() {
        return site != null && isOpen() && onset.kind() == Onset.Kind.CLEAR;
    }

    Phase phase() {
        return onset.pick().phase();
    }

    /** Returns how much the onset counts toward an event when read as a phase; a clear, free P counts 1. */
    double weight(Phase phase) {
        double weight = switch (onset.kind()) {
            case CLEAR -> phase == Phase.P ? 1 : 0.4;
            case FAINT -> phase == Phase.P ? 0.6 : 0.2;
            case S_WAVE -> phase == Phase.P ? 0.3 : 0.5;
            case SWELL, UNTIMED -> 0;
        };
        return shaded(weight);
    }

    /** Returns how much an S pick on the horizontals counts: a clear one as much as a clear P. */
    double weight(Pick s) {
        return shaded(s.snr() >= CLEAR_S_SNR ? 1 : 0.6);
    }

    private double shaded(double weight) {
        return use == Use.SHADOWED ? 0.6 * weight : weight;
    }
}
