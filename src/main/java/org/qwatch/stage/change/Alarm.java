package org.qwatch.stage.change;

import java.util.Comparator;
import java.util.List;
import org.qwatch.model.status.ZoneStatus;
import org.qwatch.model.waveform.Time;
import org.qwatch.stage.change.ChangeState.AlarmState;
import org.qwatch.stage.change.ChangeState.PathMean;
import org.qwatch.stage.change.ChangeState.TrialOnset;
import org.qwatch.stage.change.ModelSelection.Hypothesis;

/**
 * The alarm of a zone, of the scan or of a site. It rises when its target is among the explanations and its score reaches
 * the threshold at any onset. It falls when no onset keeps half of that, as when something else explains the data better,
 * or when the window shows that the change has gone.
 */
final class Alarm {
    /** A change has gone when the window's is under half of it, and smaller by this many errors. */
    private static final double GONE = 2.5;

    private final boolean referenced;
    private int sign;
    private long onsetUs;
    private boolean unresolved;
    private ZoneStatus.Reason reason;
    private boolean lossCaused;
    private double peak;
    private List<PathMean> before;

    Alarm(AlarmState state) {
        sign = state.sign();
        onsetUs = state.onsetUs();
        unresolved = state.unresolved();
        reason = state.reason();
        referenced = state.referenced();
        lossCaused = state.lossCaused();
        peak = state.peak();
        before = state.before();
    }

    static AlarmState quiet(boolean referenced) {
        return new AlarmState(
                0, Time.BEGINNING, false, ZoneStatus.Reason.BUILDING_BASELINE, referenced, false, 0, List.of());
    }

    AlarmState state() {
        return new AlarmState(sign, onsetUs, unresolved, reason, referenced, lossCaused, peak, before);
    }

    boolean isRaised() {
        return sign != 0;
    }

    long onsetUs() {
        return onsetUs;
    }

    /** Returns true if a change has gone, so that the onsets before the window have no more to say. */
    boolean judge(ModelSelection selection, int target, double threshold, TrialOnset window) {
        List<Hypothesis> hypotheses = selection.hypotheses(target, sign);
        double score = hypotheses.stream().mapToDouble(Hypothesis::score).max().orElse(0);
        peak = Math.max(peak, score);
        Hypothesis best = hypotheses.stream()
                .max(Comparator.comparingDouble(each -> Math.abs(each.z())))
                .orElse(null);
        if (!isRaised()) {
            hypotheses.stream()
                    .filter(each -> each.score() >= threshold && selection.blames(target))
                    .max(Comparator.comparingDouble(selection::likelihood))
                    .ifPresent(this::raise);
            return false;
        }
        boolean fades = best == null || Math.abs(best.z()) < Thresholds.HOLDS * threshold;
        boolean gone = false;
        if (best != null && window.event() > best.onset().event()) {
            Estimate now = selection.beside(target, window).estimate(best.column());
            double was = Math.abs(best.estimate().value());
            gone = sign * now.z() < Thresholds.HOLDS * threshold
                    && sign * now.value() < Math.min(was / 2, was - GONE * now.sigma());
        }
        if (fades || gone) {
            sign = 0;
            before = List.of();
        }
        return gone;
    }

    private void raise(Hypothesis hypothesis) {
        sign = hypothesis.z() > 0 ? 1 : -1;
        onsetUs = hypothesis.onset().timeUs();
        unresolved = true;
    }

    void remember(List<PathMean> paths) {
        before = paths;
    }

    /** Notes what has been published, which the next decision starts from. */
    void publish(Decision decision) {
        reason = decision.reason();
        unresolved = decision.unresolved();
        lossCaused = decision.lossCaused();
        peak = 0;
    }
}
