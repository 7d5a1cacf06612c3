package org.qwatch.stage.change;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.status.ZoneStatus;
import org.qwatch.model.status.ZoneStatus.Reason;
import org.qwatch.model.waveform.Time;
import org.qwatch.stage.change.ChangeState.AlarmState;
import org.qwatch.stage.change.ChangeState.TrialOnset;
import org.qwatch.stage.change.ModelSelection.Hypothesis;

/**
 * The state of a zone or of the scan at one time. Normal is a claim: there is a reference from before, the stations still
 * measured would have shown a change of interest at the window's start or at any time before it, and none is in sight.
 *
 * @param column the zone's, or the scan's best region; {@link Targets#NONE} if it has none
 * @param from the onset of the estimate: the window's, or that of a later change
 * @param onsetUs of a change that is raised or suspected, and of the scan's best region; else {@link Time#BEGINNING}
 * @param watched how many of the target's columns would show a change of interest
 */
record Decision(
        Reason reason,
        boolean unresolved,
        boolean lossCaused,
        int column,
        @Nullable TrialOnset from,
        Estimate estimate,
        double detectable,
        double score,
        long onsetUs,
        int watched) {
    /** A change that reaches this share of its threshold is a sign, until it has fallen to the second. */
    static final double SIGN = 0.75;

    private static final double SIGN_ENDS = 0.67;

    /** Errors by which a change of interest must exceed the estimate to be ruled out at 95%. */
    private static final double RULED_OUT = 1.64;

    /** To become normal, a zone must be seen this much better than to stay so. It keeps the state from flickering. */
    private static final double MARGIN = 0.97;

    /** The same while the stations that blinded it are still lost, since the window goes on flattering the rest. */
    private static final double MARGIN_AFTER_LOSS = 0.6;

    static Decision withoutEstimate(Reason reason, boolean unresolved) {
        return new Decision(
                reason,
                unresolved,
                false,
                Targets.NONE,
                null,
                Estimate.NONE,
                Double.NaN,
                Double.NaN,
                Time.BEGINNING,
                0);
    }

    /** {@code lost} are the stations that have gone silent or give no more t*. */
    static Decision of(
            Watch watch, MonitorSettings settings, int target, long timeUs, Window window, Set<String> lost) {
        Targets targets = watch.targets();
        AlarmState alarm = watch.alarm(target).state();
        Window.Coverage coverage = window.coverage(target);
        TrialOnset start = watch.onsets().window(timeUs);
        if (coverage.events() == 0 || start == null) {
            return withoutEstimate(Reason.NO_EVENTS, alarm.unresolved());
        }
        ModelSelection selection = watch.selection();
        boolean scan = target == targets.scan();
        double threshold = targets.threshold(target);
        boolean wasNormal = alarm.reason() == Reason.NO_CHANGE;
        double interest = settings.changeOfInterest() * targets.interest(target) * (wasNormal ? 1 : MARGIN);
        List<Hypothesis> hypotheses = selection.hypotheses(target, alarm.sign());
        Hypothesis best = hypotheses.stream()
                .max(Comparator.comparingDouble(each -> Math.abs(each.z())))
                .orElse(null);
        boolean signs = best != null
                && Math.abs(best.z()) >= threshold * (alarm.reason() == Reason.UNCONFIRMED_CHANGE ? SIGN_ENDS : SIGN)
                && Math.abs(best.estimate().value()) + best.estimate().sigma() >= targets.leastSize(target);
        long onsetUs = alarm.sign() != 0
                ? alarm.onsetUs()
                : best != null && (signs || scan) ? best.onset().timeUs() : Time.BEGINNING;
        TrialOnset later = onsetUs > start.timeUs() ? watch.onsets().from(onsetUs) : null;
        TrialOnset from = later == null ? start : later;
        int column = scan
                ? (best == null ? Targets.NONE : best.column())
                : targets.columns().zone(target);
        Estimate estimate = column == Targets.NONE
                ? Estimate.NONE
                : selection.beside(target, from).estimate(column);

        Sensitivity sensitivity = scan
                ? Sensitivity.ofScan(watch, start, lost, interest)
                : Sensitivity.ofZone(watch, settings, target, timeUs, start, window, lost, interest);
        boolean afterLoss = alarm.lossCaused() && !lost.isEmpty();
        boolean weak = !(sensitivity.now() <= interest * (afterLoss && !wasNormal ? MARGIN_AFTER_LOSS : 1));
        boolean lossCaused = sensitivity.lossCaused() || afterLoss;
        boolean fresh = coverage.newestUs() >= timeUs - Time.micros(settings.window()) / 2;
        Reason reason;
        if (alarm.sign() != 0) {
            reason = !fresh ? Reason.STALE_EVENTS : alarm.sign() > 0 ? Reason.INCREASE : Reason.DECREASE;
        } else if (signs && fresh) {
            reason = Reason.UNCONFIRMED_CHANGE;
        } else if (!alarm.referenced()) {
            reason = Reason.NO_BASELINE;
        } else if (weak) {
            reason = lossCaused ? Reason.STATIONS_LOST : Reason.WEAK_COVERAGE;
        } else if (!fresh) {
            reason = Reason.STALE_EVENTS;
        } else if (sensitivity.earlier() > interest) {
            reason = Reason.NO_BASELINE;
        } else if (!scan
                && !(rulesOut(estimate, interest) && isRuledOutBesideSuspects(watch, target, start, interest))) {
            reason = Reason.UNCONFIRMED_CHANGE;
        } else {
            reason = Reason.NO_CHANGE;
        }
        return new Decision(
                reason,
                alarm.unresolved() && reason != Reason.NO_CHANGE,
                lossCaused,
                column,
                from,
                estimate,
                Double.isFinite(sensitivity.now()) ? sensitivity.now() : Double.NaN,
                Math.max(
                        alarm.peak(),
                        hypotheses.stream().mapToDouble(Hypothesis::score).max().orElse(0)),
                onsetUs,
                sensitivity.watched());
    }

    private static boolean rulesOut(Estimate estimate, double interest) {
        return Math.abs(estimate.value()) + RULED_OUT * estimate.sigma() <= interest;
    }

    /** A station's step may be the zone's, seen by that station alone, unless the others rule that out since its onset. */
    private static boolean isRuledOutBesideSuspects(Watch watch, int zone, TrialOnset start, double interest) {
        return IntStream.range(0, watch.sites().count())
                .mapToObj(site -> watch.alarm(watch.targets().site(site)))
                .filter(alarm -> alarm.isRaised() && alarm.onsetUs() > start.timeUs())
                .flatMap(alarm -> Stream.ofNullable(watch.onsets().from(alarm.onsetUs())))
                .allMatch(onset -> rulesOut(
                        watch.selection()
                                .beside(zone, onset)
                                .estimate(watch.targets().columns().zone(zone)),
                        interest));
    }

    ZoneStatus.State state() {
        return reason.state();
    }

    /**
     * The smallest changes that would alarm.
     *
     * @param now from the window's start, without the lost stations
     * @param lossCaused that is more than a change of interest, and would not be with them
     * @param earlier the largest for any older onset. It is high where the earthquakes began or moved with nothing to tie
     *     their paths to the baseline
     */
    private record Sensitivity(double now, boolean lossCaused, double earlier, int watched) {
        static Sensitivity ofZone(
                Watch watch,
                MonitorSettings settings,
                int zone,
                long timeUs,
                TrialOnset start,
                Window window,
                Set<String> lost,
                double interest) {
            Thresholds thresholds = watch.targets().thresholds();
            int column = watch.targets().columns().zone(zone);
            double withAll = thresholds.detectable(watch.selection().beside(zone, start), column, thresholds.zone());
            double without = new DetectionLimit(settings, thresholds, watch.geometry())
                    .without(lost, watch.alarm(zone).state().lossCaused(), withAll, window.sightings(zone));
            double now = without;
            // The window's older half must not vouch for a newer one whose earthquakes have moved out of sight.
            TrialOnset half = watch.onsets().from(timeUs - (timeUs - start.timeUs()) * 3 / 5);
            if (half != null && timeUs - half.timeUs() > Time.micros(settings.window()) / 5) {
                double share = (timeUs - half.timeUs()) / (double) (timeUs - start.timeUs());
                share = watch.alarm(zone).state().lossCaused() ? Math.sqrt(share) : share;
                now = Math.max(
                        now,
                        share * thresholds.detectable(watch.selection().beside(zone, half), column, thresholds.zone()));
            }
            double earlier = watch.onsets().all().stream()
                    .filter(onset -> onset.event() < start.event())
                    .mapToDouble(onset ->
                            thresholds.detectable(watch.selection().beside(zone, onset), column, thresholds.zone()))
                    .max()
                    .orElse(0);
            return new Sensitivity(now, withAll <= interest && without > interest, earlier, now <= interest ? 1 : 0);
        }

        static Sensitivity ofScan(Watch watch, TrialOnset start, Set<String> lost, double interest) {
            Targets targets = watch.targets();
            Regression all = watch.selection().beside(targets.scan(), start);
            Regression rest = all;
            for (int site = 0; site < watch.sites().count(); site++) {
                rest = lost.contains(watch.sites().station(site))
                        ? rest.freeing(targets.columns().site(site))
                        : rest;
            }
            double[] now = regions(targets, rest);
            int watched = (int)
                    Arrays.stream(now).filter(change -> change <= interest).count();
            return new Sensitivity(
                    Arrays.stream(now).min().orElse(Double.POSITIVE_INFINITY),
                    watched == 0 && Arrays.stream(regions(targets, all)).anyMatch(change -> change <= interest),
                    0,
                    watched);
        }

        private static double[] regions(Targets targets, Regression model) {
            return IntStream.of(targets.columnsOf(targets.scan()))
                    .mapToDouble(column -> Math.max(
                            targets.leastSize(targets.scan()),
                            targets.thresholds()
                                    .detectable(
                                            model, column, targets.thresholds().scan())))
                    .toArray();
        }
    }
}
