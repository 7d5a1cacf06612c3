package org.qwatch.stage.change.family;

import org.jspecify.annotations.Nullable;
import org.qwatch.model.measurement.LogSpectrum;
import org.qwatch.model.status.Repeating.Change;
import org.qwatch.numerics.Stats;
import org.qwatch.stage.change.family.FamiliesState.Coherence;
import org.qwatch.stage.change.family.FamiliesState.Means;
import org.qwatch.stage.change.family.FamiliesState.StackState;

/**
 * A family's mean waveform at one station. Each member joins with its own stretch undone, so the stack grows cleaner and yet
 * goes on standing for the first event. Then it is frozen: a family that drifts loses its likeness,
 * and in the end a new one is born.
 */
final class Stack {
    private static final int MOST_MEMBERS = 16;

    /** A station that correlates less than this is left out of a repeat. */
    private static final double LEAST_CORRELATION = 0.6;

    /** A stack younger than this is too noisy to show a drift. */
    private static final int SETTLED = 4;

    private static final double TIGHT = 0.85;
    private static final double LOST_PER_EVENT = 0.15;

    /** The running loss of coherence reaches this many times its least by chance. */
    private static final double CHANCE = 1.5;

    /** A family born after the baseline period takes this many repeats as its own. */
    private static final int EARLY_EVENTS = 5;

    /** No repeat counts as surer than this in a mean, of t* in seconds and of dv/v. */
    private static final double LEAST_SIGMA_S = 0.002;

    private static final double LEAST_SIGMA_DV = 1e-4;

    final int id;
    final String station;
    final String sensor;
    final double sDelayS;
    private int members;
    private double[] waveform;
    private MeanSpectrum direct;
    private MeanSpectrum whole;
    private Coherence coherence;
    private Means longS;
    private Means dvOverV;
    private @Nullable Correlogram correlogram;

    Stack(StackState state) {
        id = state.id();
        station = state.station();
        sensor = state.sensor();
        sDelayS = state.sDelayS();
        members = state.members();
        waveform = state.waveform();
        direct = state.direct();
        whole = state.whole();
        coherence = state.coherence();
        longS = state.longS();
        dvOverV = state.dvOverV();
    }

    Stack(int id, Families.Arrival first) {
        this(new StackState(
                id,
                first.station(),
                first.sensor(),
                first.snippet().sDelayS(),
                1,
                first.waveform(),
                MeanSpectrum.EMPTY,
                MeanSpectrum.EMPTY,
                new Coherence(0, 0, 0, 0),
                Means.EMPTY,
                Means.EMPTY));
        correlogram = first.correlogram();
    }

    StackState state() {
        return new StackState(
                id, station, sensor, sDelayS, members, waveform, direct, whole, coherence, longS, dvOverV);
    }

    double[] waveform() {
        return waveform;
    }

    /** Whether its members have been alike enough for their scattering to cancel. */
    boolean isTight() {
        return coherence.correlation() >= TIGHT;
    }

    double wander() {
        return coherence.wander();
    }

    Correlogram correlogram() {
        if (correlogram == null) {
            correlogram = new Correlogram(waveform);
        }
        return correlogram;
    }

    /** Sets a repeat against the stack, and takes it in while the stack is young. Returns null if it is unlike. */
    @Nullable
    Comparison compare(Families.Arrival arrival) {
        Correlogram.Peak peak = correlogram().with(arrival.correlogram());
        if (peak.correlation() < LEAST_CORRELATION) {
            return null;
        }
        int topHz = arrival.snippet().topHz();
        RepeatWindow directWindow = RepeatWindow.direct(sDelayS);
        RepeatWindow wholeWindow = RepeatWindow.whole(waveform.length);
        // Most events never repeat, so the first one's spectra wait for the second.
        if (members == 1) {
            direct = direct.with(spectrum(levels(directWindow, waveform, topHz)));
            whole = whole.with(spectrum(levels(wholeWindow, waveform, topHz)));
        }
        Stretching stretching = Stretching.of(waveform, arrival.waveform(), peak.lag(), sDelayS);
        RepeatWindow.Levels directLevels = levels(directWindow, stretching.aligned(), topHz);
        LogSpectrum wholeLevels = spectrum(levels(wholeWindow, stretching.aligned(), topHz));
        Comparison comparison = new Comparison(
                this, peak.correlation(), stretching, direct.ratio(spectrum(directLevels)), whole.ratio(wholeLevels));
        if (directLevels != null) {
            noteLost(directLevels.lost());
        }
        if (members < MOST_MEMBERS) {
            direct = direct.with(spectrum(directLevels));
            whole = whole.with(wholeLevels);
            double mean = coherence.correlation() + (peak.correlation() - coherence.correlation()) / members;
            coherence = new Coherence(mean, coherence.lost(), coherence.least(), coherence.wander());
            add(stretching.aligned());
        }
        return comparison;
    }

    private RepeatWindow.@Nullable Levels levels(@Nullable RepeatWindow window, double[] member, int topHz) {
        return window == null ? null : window.levels(member, waveform, topHz);
    }

    private static LogSpectrum spectrum(RepeatWindow.@Nullable Levels levels) {
        return levels == null
                ? new LogSpectrum(MeanSpectrum.EMPTY.values(), MeanSpectrum.EMPTY.counts())
                : levels.spectrum();
    }

    private void add(double[] aligned) {
        double scale = Math.sqrt(Stats.power(waveform, 0, aligned.length) / Stats.power(aligned, 0, aligned.length));
        waveform = waveform.clone();
        members++;
        for (int i = 0; i < aligned.length; i++) {
            waveform[i] += (scale * aligned[i] - waveform[i]) / members;
        }
        correlogram = null;
    }

    private void noteLost(double share) {
        double lost = coherence.lost() + Math.max(LOST_PER_EVENT, 1.0 / members) * (share - coherence.lost());
        double least = members < SETTLED ? lost : Math.min(coherence.least(), lost);
        coherence = new Coherence(
                coherence.correlation(), lost, least, Math.max(coherence.wander(), lost - CHANCE * least));
    }

    /** Adds a repeat to the station's second opinions. What is later than the baseline fades over {@code fadeUs}. */
    void note(Change relativeS, Change velocity, long timeUs, boolean inBaseline, long fadeUs) {
        longS = with(longS, relativeS, LEAST_SIGMA_S, timeUs, inBaseline, fadeUs);
        dvOverV = with(dvOverV, velocity, LEAST_SIGMA_DV, timeUs, inBaseline, fadeUs);
    }

    private static Means with(
            Means old, Change change, double leastSigma, long timeUs, boolean inBaseline, long fadeUs) {
        if (!change.isKnown()) {
            return old;
        }
        double weight = 1 / (Stats.square(change.sigma()) + leastSigma * leastSigma);
        if (inBaseline || (!old.fromBaseline() && old.earlyEvents() < EARLY_EVENTS)) {
            return new Means(
                    inBaseline,
                    old.earlyEvents() + 1,
                    old.earlyWeight() + weight,
                    old.earlySum() + weight * change.value(),
                    0,
                    0,
                    timeUs);
        }
        double kept = Math.exp((old.lateUs() - timeUs) / (double) fadeUs);
        return new Means(
                old.fromBaseline(),
                old.earlyEvents(),
                old.earlyWeight(),
                old.earlySum(),
                kept * old.lateWeight() + weight,
                kept * old.lateSum() + weight * change.value(),
                timeUs);
    }
}
