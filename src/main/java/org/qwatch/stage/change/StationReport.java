package org.qwatch.stage.change;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.status.StationStatus;
import org.qwatch.model.status.StationStatus.Reason;
import org.qwatch.stage.change.ChangeState.TrialOnset;

/** Judges the stations at one step. */
final class StationReport {
    /** A station whose change has a larger error than this is not called normal. */
    private static final double MOST_SIGMA_S = 0.012;

    private final @Nullable Watch watch;
    private final long timeUs;
    private final Set<String> hearing;
    private final ClockCheck clocks;
    private final Map<String, Integer> events = new HashMap<>();

    /** {@code hearing} are the stations that have sent data lately. */
    StationReport(@Nullable Watch watch, long timeUs, Window window, Set<String> hearing, ClockCheck clocks) {
        this.watch = watch;
        this.timeUs = timeUs;
        this.hearing = hearing;
        this.clocks = clocks;
        window.afterBaseline()
                .forEach(event -> event.legs().stream()
                        .filter(leg -> !Double.isNaN(leg.residualS()))
                        .forEach(leg -> events.merge(leg.station(), event.events(), Integer::sum)));
    }

    StationStatus status(String station) {
        Estimate change = Estimate.NONE;
        Estimate shear = Estimate.NONE;
        Reason reason = Reason.NO_BASELINE;
        int site = watch == null ? Sites.NONE : watch.sites().current(station);
        TrialOnset start = watch == null ? null : watch.onsets().window(timeUs);
        if (watch != null && site != Sites.NONE && start != null && events.containsKey(station)) {
            Targets targets = watch.targets();
            int target = targets.site(site);
            Alarm alarm = watch.alarm(target);
            TrialOnset later = alarm.isRaised() && alarm.onsetUs() > start.timeUs()
                    ? watch.onsets().from(alarm.onsetUs())
                    : null;
            TrialOnset from = later == null ? start : later;
            change = watch.estimate(Estimator.P_WAVES, target, from, other -> other > targets.scan());
            shear = watch.estimate(Estimator.S_WAVES, target, from, other -> other > targets.scan());
            if (alarm.isRaised()) {
                reason = Reason.CHANGED_ALONE;
            } else if (watch.selection().blames(target)) {
                reason = Reason.UNCONFIRMED_CHANGE;
            } else if (change.isKnown()) {
                reason = change.sigma() > MOST_SIGMA_S ? Reason.WEAK_COVERAGE : Reason.IN_LINE;
            }
        }
        return new StationStatus(
                station,
                !hearing.contains(station)
                        ? Reason.SILENT
                        : watch != null && clocks.hasSlipped(station) ? Reason.CLOCK_SLIPPED : reason,
                change.value(),
                change.sigma(),
                shear.value(),
                shear.sigma(),
                events.getOrDefault(station, 0));
    }
}
