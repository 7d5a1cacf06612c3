package org.qwatch.stage.change;

import java.util.Set;
import org.qwatch.model.status.ZoneStatus;
import org.qwatch.model.waveform.Time;

/**
 * Decides one zone's state from step to step.
 *
 * <p>A change alarms when it is significant, at least half the change of interest, survives the loss of any one station,
 * and has done all that for several steps that brought new events. It holds until it has fallen to half of those limits
 * for as many steps. A sudden change shows first in the later half of the window, so that half's estimate stands in for the
 * whole's while it passes a stricter test and is the more significant. Normal is a claim too: the stations that are still recording would have shown a change of interest,
 * and the estimate rules one out.
 */
public final class ZoneAlarm {
    /** Standard errors by which a change must exceed a limit to pass it four times in five, and to be ruled out at 95%. */
    private static final double POWER = 0.84;

    private static final double RULED_OUT = 1.64;

    /** The half window is a second chance for noise, which this much stricter a test makes up for. */
    private static final double HALF_STRICTER = 1.15;

    /**
     * An alarm between steps.
     *
     * @param streak steps for which the evidence has been against the present state of the alarm
     * @param countedUs the newest event at the last step that counted toward an alarm
     * @param sign of the change that is counted or alarming
     * @param sampledUs when a ray last crossed the zone, with or without a baseline
     */
    public record State(boolean alarming, boolean unresolved, int streak, long countedUs, int sign, long sampledUs) {
        static final State QUIET = new State(false, false, 0, Time.BEGINNING, 0, Time.BEGINNING);
    }

    /** What one step decided. */
    record Decision(ZoneStatus.Reason reason, boolean unresolved, Estimate estimate, double detectable) {}

    private final int zone;
    private final MonitorSettings settings;
    private boolean alarming;
    private boolean unresolved;
    private int streak;
    private long countedUs;
    private int sign;
    private long sampledUs;

    ZoneAlarm(int zone, MonitorSettings settings, State state) {
        this.zone = zone;
        this.settings = settings;
        alarming = state.alarming();
        unresolved = state.unresolved();
        streak = state.streak();
        countedUs = state.countedUs();
        sign = state.sign();
        sampledUs = state.sampledUs();
    }

    State state() {
        return new State(alarming, unresolved, streak, countedUs, sign, sampledUs);
    }

    void see(Sample sample) {
        if (sample.readings().stream().anyMatch(reading -> reading.seconds()[zone] >= Coverage.LEAST_SECONDS)) {
            sampledUs = sample.timeUs();
        }
    }

    /** The {@code silent} stations are those that no longer watch, having stopped or being no longer measured. */
    Decision step(
            long timeUs,
            boolean inPeriod,
            Assessment whole,
            Assessment laterHalf,
            Coverage coverage,
            Set<String> silent) {
        long windowUs = Time.micros(settings.window());
        Estimate lately = laterHalf.zone(zone, Set.of());
        boolean sudden = reaches(lately, HALF_STRICTER)
                && Math.abs(lately.z()) > Math.abs(whole.zone(zone, Set.of()).z())
                && survives(lately, laterHalf);
        Assessment assessment = sudden ? laterHalf : whole;
        Estimate estimate = coverage.events() == 0 ? Estimate.NONE : assessment.zone(zone, Set.of());
        boolean fresh = coverage.newestUs() >= timeUs - windowUs / 2;
        boolean marked = reaches(estimate, 1);
        follow(estimate, fresh && marked && survives(estimate, assessment), fresh, coverage.newestUs());
        double detectable = estimate.isKnown() ? detectable(whole, silent) : Double.NaN;

        ZoneStatus.Reason reason;
        if (alarming) {
            reason = sign > 0 ? ZoneStatus.Reason.INCREASE : ZoneStatus.Reason.DECREASE;
        } else if (inPeriod) {
            reason = ZoneStatus.Reason.BUILDING_BASELINE;
        } else if (coverage.events() == 0) {
            reason = sampledUs >= timeUs - windowUs ? ZoneStatus.Reason.NO_BASELINE : ZoneStatus.Reason.NO_EVENTS;
        } else if (marked && fresh) {
            reason = ZoneStatus.Reason.UNCONFIRMED_CHANGE;
        } else if (!(detectable <= settings.changeOfInterest())) {
            reason = coverage.stations().stream().anyMatch(silent::contains)
                    ? ZoneStatus.Reason.STATIONS_LOST
                    : ZoneStatus.Reason.WEAK_COVERAGE;
        } else if (!fresh) {
            reason = ZoneStatus.Reason.STALE_EVENTS;
        } else if (Math.abs(estimate.value()) + RULED_OUT * estimate.sigma() > settings.changeOfInterest()
                || reaches(lately, 1)
                || (unresolved && reaches(estimate, 0.5))) {
            reason = ZoneStatus.Reason.UNCONFIRMED_CHANGE;
        } else {
            reason = ZoneStatus.Reason.NO_CHANGE;
        }
        unresolved = alarming || (unresolved && reason != ZoneStatus.Reason.NO_CHANGE);
        return new Decision(reason, unresolved, estimate, detectable);
    }

    private void follow(Estimate estimate, boolean passes, boolean fresh, long newestUs) {
        int now = (int) Math.signum(estimate.value());
        if (alarming) {
            streak = reaches(estimate, 0.5) && now == sign ? 0 : streak + 1;
            if (streak >= settings.persistence() || !fresh || !estimate.isKnown()) {
                alarming = false;
                streak = 0;
            }
        } else if (passes) {
            streak = (now == sign ? streak : 0) + (newestUs > countedUs ? 1 : 0);
            countedUs = newestUs;
            sign = now;
            alarming = streak >= settings.persistence();
            streak = alarming ? 0 : streak;
        } else {
            streak = 0;
        }
    }

    /** Whether a change reaches a share of the significance and of the size that an alarm needs. */
    private boolean reaches(Estimate estimate, double share) {
        return Math.abs(estimate.z()) >= share * settings.significance()
                && Math.abs(estimate.value()) >= share * leastSize();
    }

    private boolean survives(Estimate estimate, Assessment assessment) {
        return assessment.afterEachLoss(zone, Set.of()).stream()
                .allMatch(without -> without.z() * Math.signum(estimate.value())
                        >= Assessment.SURVIVAL_SHARE * settings.significance());
    }

    /** Returns the change that would pass every test four times in five, or NaN if none would. */
    private double detectable(Assessment assessment, Set<String> silent) {
        double sigma = assessment.zone(zone, silent).sigma();
        double detectable = Math.max(settings.significance() * sigma, leastSize()) + POWER * sigma;
        for (Estimate without : assessment.afterEachLoss(zone, silent)) {
            detectable = Math.max(
                    detectable, (Assessment.SURVIVAL_SHARE * settings.significance() + POWER) * without.sigma());
        }
        return detectable;
    }

    private double leastSize() {
        return settings.changeOfInterest() / 2;
    }
}
