package org.qwatch.model.status;

/**
 * What another line of evidence says of a zone. It never raises the alarm.
 *
 * @param change in 1/Q for the first three methods; in natural logarithms for the others, at the stations nearest the zone,
 *     with the sign that makes more attenuation positive
 */
public record Opinion(Method method, Verdict verdict, double change, double sigma) {
    /** A line of evidence beside P-wave t*. */
    public enum Method {
        S_WAVES,
        SPECTRAL_RATIO,
        WAVEFORM_MATCH,
        CODA_Q,
        CODA_NORMALISED,
        DSAR
    }

    /** Whether it tells the same story as the main estimate, be that change or none. */
    public enum Verdict {
        AGREES,
        DISAGREES,
        NO_DATA
    }
}
