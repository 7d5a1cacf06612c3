package org.qwatch.model.onset;

import org.jspecify.annotations.Nullable;
import org.qwatch.model.waveform.Cut;

/**
 * A rise in amplitude on a vertical, with its own cut of waveform so that no later stage needs the raw data.
 *
 * @param pick its time, read as P
 * @param sPick the S wave that follows, on a three-component sensor
 */
public record Onset(Pick pick, Kind kind, @Nullable Pick sPick, Cut cut) implements Detection {
    /** How much one station alone can say of an onset. */
    public enum Kind {
        /** Clear enough to be a pick by itself, and to start the search for an event. */
        CLEAR,
        /** Too faint for that, but of use to an event that predicts it. */
        FAINT,
        /** At the time of the S wave of an earlier onset. */
        S_WAVE
    }
}
