package org.qwatch.stage.detect;

import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.onset.Onset;
import org.qwatch.model.onset.Pick;
import org.qwatch.model.waveform.Cut;
import org.qwatch.model.waveform.Time;
import org.qwatch.numerics.Band;
import org.qwatch.numerics.Stats;

/** Turns one sensor's triggers into onsets, remembering the last few so that one arrival is reported once. */
public final class OnsetReader {
    /** How far before a trigger its onset may lie. */
    static final double LOOK_BACK_S = 1.5;

    private static final double LOOK_AHEAD_S = 0.3;
    private static final double LEAST_SPACING_S = 0.3;
    private static final double LONGEST_S_DELAY_S = 14;

    /** A faint onset is believed when a clear S follows within this time. */
    private static final double VOUCHING_S_DELAY_S = 4;

    /** The two signal-to-noise ratios, multiplied, must reach this share of the threshold squared. */
    private static final double VOUCHING_SHARE = 2 / 3.0;

    /** An onset at the S time that is this many times clearer than the P was, is a P in its own right. */
    private static final double OUTSHINES = 2;

    /** The last onset, and the signal-to-noise ratio and S wave of the last clear one. */
    public record State(long lastUs, double clearSnr, long sWaveUs) {
        static final State NONE = new State(Time.BEGINNING, 0, Time.BEGINNING);
    }

    private final double threshold;
    private State state;

    OnsetReader(double threshold, State state) {
        this.threshold = threshold;
        this.state = state;
    }

    State state() {
        return state;
    }

    @Nullable
    Onset read(Cut cut, long triggerUs) {
        long earliestUs = Math.max(triggerUs - Time.micros(LOOK_BACK_S), state.lastUs() + Time.micros(LEAST_SPACING_S));
        Pick pick = Picker.p(cut, earliestUs, triggerUs + Time.micros(LOOK_AHEAD_S));
        if (pick == null) {
            return null;
        }
        long timeUs = pick.timeUs();
        boolean sWave = timeUs > state.sWaveUs() - Time.micros(0.3) && timeUs < state.sWaveUs() + Time.micros(0.6);
        state = new State(timeUs, state.clearSnr(), state.sWaveUs());
        if (sWave && pick.snr() < OUTSHINES * state.clearSnr() && !isSteep(cut, timeUs)) {
            return new Onset(pick, Onset.Kind.S_WAVE, null, cut);
        }
        boolean faint = pick.snr() < threshold;
        Pick s = Picker.s(cut, timeUs, timeUs, timeUs + Time.micros(faint ? VOUCHING_S_DELAY_S : LONGEST_S_DELAY_S));
        if (faint && (s == null || !vouches(cut, s, pick))) {
            return new Onset(pick, Onset.Kind.FAINT, null, cut);
        }
        state = new State(timeUs, pick.snr(), s == null ? Time.BEGINNING : s.timeUs());
        return new Onset(pick, Onset.Kind.CLEAR, s, cut);
    }

    /** An S wave speaks for a faint P if it is clear, moves the ground sideways, and has no P yet. */
    private boolean vouches(Cut cut, Pick s, Pick p) {
        return s.snr() * p.snr() >= VOUCHING_SHARE * threshold * threshold
                && Math.abs(s.timeUs() - state.sWaveUs()) > Time.micros(LEAST_SPACING_S)
                && !isSteep(cut, s.timeUs());
    }

    /** Whether the vertical outweighs the two horizontals together, as it does for a P wave from below. */
    private static boolean isSteep(Cut cut, long timeUs) {
        int from = cut.index(timeUs) - cut.count(1);
        int to = cut.index(timeUs) + cut.count(0.3);
        ToDoubleFunction<Cut.Component> power = component ->
                Stats.power(Band.above(3).filter(component.samples(), from, to, cut.rateHz()), cut.count(1), to - from);
        return power.applyAsDouble(cut.vertical())
                > cut.horizontals().stream().mapToDouble(power).sum();
    }
}
