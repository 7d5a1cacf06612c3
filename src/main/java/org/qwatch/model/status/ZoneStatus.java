package org.qwatch.model.status;

import java.util.List;
import org.qwatch.model.earth.Location;
import org.qwatch.model.waveform.Time;

/**
 * A zone at one step, with the evidence behind it.
 *
 * @param unresolved the zone has alarmed and has not been normal since, whatever its state is now
 * @param change in 1/Qp since the baseline
 * @param detectableChange the smallest change that would raise the alarm now, four times in five
 * @param events in the window, with a ray through the zone
 * @param stations that recorded those rays
 * @param newestEventAgeS data time since the last of those events
 * @param lateBaselineShare the share of those rays on paths that were first seen after the baseline period
 * @param paths the paths through the zone that weigh most
 */
public record ZoneStatus(
        String zone,
        Reason reason,
        boolean unresolved,
        double change,
        double sigma,
        double detectableChange,
        int events,
        List<String> stations,
        double newestEventAgeS,
        double lateBaselineShare,
        InverseQ inverseQ,
        List<Opinion> opinions,
        List<PathChange> paths,
        Score score) {
    /** What the pager and the screen say. */
    public enum State {
        NORMAL,
        ANOMALOUS,
        UNKNOWN
    }

    /** Why a zone is in its state. */
    public enum Reason {
        NO_CHANGE(State.NORMAL, "No change, and a change of interest would have been seen"),
        INCREASE(State.ANOMALOUS, "Attenuation has risen, and no single station explains it"),
        DECREASE(State.ANOMALOUS, "Attenuation has fallen, and no single station explains it"),
        BUILDING_BASELINE(State.UNKNOWN, "The baseline period has not ended"),
        NO_EVENTS(State.UNKNOWN, "No earthquake in the window sent a ray through the zone"),
        NO_BASELINE(State.UNKNOWN, "Rays cross the zone, but there is no reference from before"),
        STALE_EVENTS(State.UNKNOWN, "The last earthquake that sampled the zone is too old"),
        STATIONS_LOST(State.UNKNOWN, "Stations that the estimate needs have gone silent or give no more t*"),
        WEAK_COVERAGE(State.UNKNOWN, "Too few events or stations to see a change of interest"),
        UNCONFIRMED_CHANGE(State.UNKNOWN, "There are signs of a change that has not met every test for an alarm"),
        FEED_SILENT(State.UNKNOWN, "No fresh data are reaching the monitor");

        private final State state;
        private final String meaning;

        Reason(State state, String meaning) {
            this.state = state;
            this.meaning = meaning;
        }

        public State state() {
            return state;
        }

        public String meaning() {
            return meaning;
        }
    }

    /**
     * How near the alarm is.
     *
     * @param peak the highest score since the last snapshot, in standard errors
     * @param threshold the score that raises the alarm
     * @param onsetUs when a change that is raised or suspected began; else {@link Time#BEGINNING}
     */
    public record Score(double peak, double threshold, long onsetUs) {
        public static final Score UNKNOWN = new Score(Double.NaN, Double.NaN, Time.BEGINNING);
    }

    /** The zone's 1/Q itself over the window, from calibrated stations. NaN where it is not resolved. */
    public record InverseQ(double p, double pSigma, double s, double sSigma) {
        public static final InverseQ UNKNOWN = new InverseQ(Double.NaN, Double.NaN, Double.NaN, Double.NaN);

        /** Returns Qp/Qs, or NaN unless both are above twice their errors. */
        public double qpOverQs() {
            return p > 2 * pSigma && s > 2 * sSigma ? s / p : Double.NaN;
        }
    }

    /**
     * The P-wave t* on one path, less what the model expects at constant Q: since the onset, or else in the window.
     *
     * @param source the mean of its hypocentres
     * @param beforeS the same in the window before an onset, with its {@code beforeSigmaS}; NaN if there was no event
     * @param eventIds the latest few events on the path
     */
    public record PathChange(
            Location source,
            String station,
            double secondsInZone,
            double changeS,
            double sigmaS,
            int events,
            List<String> eventIds,
            double beforeS,
            double beforeSigmaS) {}

    public State state() {
        return reason.state();
    }

    ZoneStatus stillUnresolved() {
        return new ZoneStatus(
                zone,
                reason,
                state() != State.NORMAL,
                change,
                sigma,
                detectableChange,
                events,
                stations,
                newestEventAgeS,
                lateBaselineShare,
                inverseQ,
                opinions,
                paths,
                score);
    }
}
