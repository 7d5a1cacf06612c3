package org.qwatch.model.status;

/**
 * A station at one step. Changes in t* are against the other stations; NaN where there is no estimate.
 *
 * @param events in the window, with a P t*
 */
public record StationStatus(
        String station,
        Reason reason,
        double changeS,
        double sigmaS,
        double sWaveChangeS,
        double sWaveSigmaS,
        int events) {
    /** Whether a station can be believed. */
    public enum State {
        NORMAL,
        SUSPECT,
        UNKNOWN
    }

    /** Why a station is in its state. */
    public enum Reason {
        IN_LINE(State.NORMAL, "In line with the other stations and the zones"),
        CHANGED_ALONE(State.SUSPECT, "Changed alone: check the sensor and its metadata. Left out of the zones"),
        CLOCK_SLIPPED(State.SUSPECT, "Its arrivals have moved in time against the other stations: check its clock"),
        UNCONFIRMED_CHANGE(State.UNKNOWN, "May have changed alone"),
        NO_BASELINE(State.UNKNOWN, "No measurement in the window that can be compared with earlier ones"),
        WEAK_COVERAGE(State.UNKNOWN, "Too few events to tell whether it has changed"),
        SILENT(State.UNKNOWN, "No recent data");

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

    public State state() {
        return reason.state();
    }
}
