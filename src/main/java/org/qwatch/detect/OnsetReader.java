package org.qwatch.detect;

import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.qwatch.signal.Band;
import org.qwatch.signal.Stats;
import org.qwatch.waveform.Cut;
import org.qwatch.waveform.Time;

/** Turns one sensor's triggers into onsets, remembering the last few so that one arrival is reported once. */
final class OnsetReader {
    /** How far before a trigger its onset may lie. */
    static final double LOOK_BACK_S = 1.5;

    private static final double LOOK_AHEAD_S = 0.3;
    private static final double LEAST_SPACING_S = 0.3;
    private static final double LONGEST_S_DELAY_S = 14;

    /** The last onset, and the P and S of the last clear one. */
    record State(long lastUs, long clearUs, long sWaveUs) {
        static final State NONE = new State(Time.BEGINNING, Time.BEGINNING, Time.BEGINNING);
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
        if (pick.snr() < threshold || (sWave && !isSteep(cut, timeUs))) {
            state = new State(timeUs, state.clearUs(), state.sWaveUs());
            return new Onset(pick, sWave ? Onset.Kind.S_WAVE : Onset.Kind.FAINT, null, cut);
        }
        Pick s = Picker.s(cut, timeUs, timeUs, timeUs + Time.micros(LONGEST_S_DELAY_S));
        state = new State(timeUs, timeUs, s == null ? Time.BEGINNING : s.timeUs());
        return new Onset(pick, Onset.Kind.CLEAR, s, cut);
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
