package org.qwatch.model.onset;

import org.jspecify.annotations.Nullable;
import org.qwatch.model.waveform.Cut;

/**
 * A rise in amplitude at one sensor, with its own cut of waveform so that no later stage needs the raw data.
 *
 * @param pick its time, read as P, or as S where the horizontals triggered
 * @param sPick the S wave that follows, on a three-component sensor
 */
public record Onset(Pick pick, Kind kind, @Nullable Pick sPick, Cut cut) implements Detection {
    public Onset with(Cut other) {
        return new Onset(pick, kind, sPick, other);
    }

    /** How much one station alone can say of an onset. */
    public enum Kind {
        /** Clear enough to be a pick by itself, and to start the search for an event. */
        CLEAR,
        /** Too faint for that, but of use to an event that predicts it. */
        FAINT,
        /** At the time of the S wave of an earlier onset. */
        S_WAVE,
        /** A gradual rise of low frequencies. Its time is rough and no pick, and its cut is empty. */
        SWELL,
        /** A rise that a filled gap keeps from being timed. It is no pick, but its cut shows why. */
        UNTIMED
    }
}
