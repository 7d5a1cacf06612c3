package org.qwatch.model.status;

import java.util.List;
import org.qwatch.model.earth.Location;

/**
 * A zone at one step, with the evidence behind it.
 *
 * @param unresolved the zone has alarmed and has not been normal since, whatever its state is now
 * @param change in 1/Qp since the baseline
 * @param detectableChange the smallest change that would raise the alarm now, four times in five
 * @param events in the window, with a ray through the zone on a path that has a baseline
 * @param stations that recorded those rays
 * @param newestEventAgeS data time since the last of those events
 * @param lateBaselineShare the share of those rays whose baseline was earned after the baseline period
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
        List<PathChange> paths) {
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
        NO_BASELINE(State.UNKNOWN, "Rays cross the zone, but on paths that have no baseline yet"),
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

    /** The zone's 1/Q itself over the window, from calibrated stations. NaN where it is not resolved. */
    public record InverseQ(double p, double pSigma, double s, double sSigma) {
        public static final InverseQ UNKNOWN = new InverseQ(Double.NaN, Double.NaN, Double.NaN, Double.NaN);

        /** Returns Qp/Qs, or NaN unless both are above twice their errors. */
        public double qpOverQs() {
            return p > 2 * pSigma && s > 2 * sSigma ? s / p : Double.NaN;
        }
    }

    /**
     * The change in P-wave t* on one path, against the other stations that recorded the same events.
     *
     * @param source the centre of the path's source cell
     * @param eventIds the latest few events on the path
     */
    public record PathChange(
            Location source,
            String station,
            double secondsInZone,
            double changeS,
            double sigmaS,
            int events,
            List<String> eventIds) {}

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
                paths);
    }
}
