package org.qwatch.stage.detect;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.onset.Onset;
import org.qwatch.model.onset.Pick;
import org.qwatch.model.waveform.Cut;
import org.qwatch.model.waveform.Flaws;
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

    /** On an S wave by itself, the horizontals together must have this many times the vertical's power. */
    private static final double SIDEWAYS = 3;

    /** A swell must hold the amplitude this many times higher for two of its trigger's windows. */
    private static final double LEAST_SWELL = 1.8;

    /** A trigger on a horizontal that is this near a known S wave is that wave. */
    private static final double SAME_S_WAVE_S = 0.7;

    /** The last onset, the signal-to-noise ratio and S wave of the last clear one, and the last S wave found by itself. */
    public record State(long lastUs, double clearSnr, long sWaveUs, long loneSUs) {
        static final State NONE = new State(Time.BEGINNING, 0, Time.BEGINNING, Time.BEGINNING);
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
            float[] samples = cut.vertical().samples();
            int at = cut.index(triggerUs);
            return Flaws.hasFlatLine(samples, at, at + cut.count(LOOK_AHEAD_S), cut.rateHz())
                    ? new Onset(
                            new Pick(cut.vertical().channel(), Phase.P, triggerUs, 1, 0, ""),
                            Onset.Kind.UNTIMED,
                            null,
                            cut)
                    : null;
        }
        long timeUs = pick.timeUs();
        boolean sWave = timeUs > state.sWaveUs() - Time.micros(0.3) && timeUs < state.sWaveUs() + Time.micros(0.6);
        state = new State(timeUs, state.clearSnr(), state.sWaveUs(), state.loneSUs());
        if (sWave && pick.snr() < OUTSHINES * state.clearSnr() && !Picker.isSteep(cut, timeUs)) {
            return new Onset(pick, Onset.Kind.S_WAVE, null, cut);
        }
        boolean faint = pick.snr() < threshold;
        Pick s = Picker.s(cut, timeUs, timeUs, timeUs + Time.micros(faint ? VOUCHING_S_DELAY_S : LONGEST_S_DELAY_S));
        if (faint && (s == null || !vouches(s, pick))) {
            return new Onset(pick, Onset.Kind.FAINT, null, cut);
        }
        state = new State(timeUs, pick.snr(), s == null ? Time.BEGINNING : s.timeUs(), state.loneSUs());
        return new Onset(pick, Onset.Kind.CLEAR, s, cut);
    }

    /** Whether a trigger on a horizontal may be an S wave that has not been reported. */
    boolean mayBeNewS(long triggerUs) {
        return Math.min(Math.abs(triggerUs - state.sWaveUs()), Math.abs(triggerUs - state.loneSUs()))
                > Time.micros(SAME_S_WAVE_S);
    }

    /** Reads a trigger on a horizontal as an S wave whose P was too weak to trigger. */
    @Nullable
    Onset readS(Cut cut, long triggerUs) {
        Pick s = Picker.s(
                cut,
                triggerUs - Time.micros(2 * LOOK_BACK_S),
                triggerUs - Time.micros(LOOK_BACK_S),
                triggerUs + Time.micros(LOOK_AHEAD_S));
        if (s == null
                || s.snr() < threshold
                || !mayBeNewS(s.timeUs())
                || !(Picker.sideways(cut, s.timeUs()) > SIDEWAYS)) {
            return null;
        }
        state = new State(state.lastUs(), state.clearSnr(), state.sWaveUs(), s.timeUs());
        return new Onset(s, Onset.Kind.CLEAR, null, cut);
    }

    /** Reports a swell that began at a time, if it lasts, as a pulse or a glitch does not. It needs no cut. */
    static @Nullable Onset readSwell(ChannelBuffer vertical, long startUs) {
        BandTrigger.Tuning tuning = BandTrigger.Tuning.SWELL;
        int width = (int) (tuning.shortS() * vertical.rateHz());
        int before = width * tuning.longBlocks() / tuning.shortBlocks();
        int at = (int) vertical.index(startUs);
        int end = Math.min(at + 4 * width, vertical.length());
        double[] passed = new Band(tuning.lowHz(), tuning.highHz())
                .filter(vertical.samples(), at - before, end, vertical.rateHz());
        double loudest = 0;
        for (int from = before; from + 2 * width <= passed.length; from += width / 4) {
            double lasting = Math.min(
                    Stats.power(passed, from, from + width), Stats.power(passed, from + width, from + 2 * width));
            loudest = Math.max(loudest, lasting);
        }
        double rise = Math.min(Math.sqrt(loudest / Stats.power(passed, 0, before)), 1e6);
        if (!(rise >= LEAST_SWELL)
                || Flaws.hasFlatLine(vertical.samples(), at - before, at + width, vertical.rateHz())) {
            return null;
        }
        return new Onset(
                new Pick(vertical.channel(), Phase.P, startUs, tuning.shortS(), rise, ""),
                Onset.Kind.SWELL,
                null,
                new Cut(startUs, vertical.rateHz(), vertical.cut(startUs, 0), List.of()));
    }

    /** An S wave speaks for a faint P if it is clear and has no P yet. */
    private boolean vouches(Pick s, Pick p) {
        return s.snr() * p.snr() >= VOUCHING_SHARE * threshold * threshold
                && Math.abs(s.timeUs() - state.sWaveUs()) > Time.micros(LEAST_SPACING_S);
    }
}
