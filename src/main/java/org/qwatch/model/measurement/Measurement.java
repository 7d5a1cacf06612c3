package org.qwatch.model.measurement;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.event.Event;

/**
 * All that was measured on one event: the scientific record. A value that is not known is NaN.
 *
 * @param source the fit to the P spectra, null when no path was accepted
 * @param dominantHz of a resonant event, the median over stations of its spectral peak
 * @param apparentQ of a resonant event, the Q of its decay: a lower bound on the conduit's Q (Jousset et al. 2004)
 * @param method {@code VERSION+DIGEST}: the program, and a digest of the settings and the algorithm that decide t*. Empty
 *     in what 0.1.0 stored
 * @param snippets nearest station first; none in what 0.1.0 stored
 */
public record Measurement(
        Event event,
        EventClass kind,
        @Nullable Source source,
        double dominantHz,
        double apparentQ,
        List<PathMeasurement> paths,
        List<Coda> coda,
        String method,
        List<Snippet> snippets) {

    /** Returns the method without the program's version. Two t* can be compared only where this is the same. */
    public String methodDigest() {
        return method.substring(method.lastIndexOf('+') + 1);
    }

    /** The source as fitted. The moment is NaN without a calibrated station. */
    public record Source(double cornerHz, double cornerSigmaHz, boolean cornerAtBound, double momentNm) {
        /** Returns Mw (Hanks and Kanamori 1979). */
        public double magnitude() {
            return (Math.log10(momentNm) - 9.1) / 1.5;
        }
    }

    /**
     * The coda at one station in one octave.
     *
     * @param instrument as {@link PathMeasurement#instrument}
     * @param inverseQ 1/Qc under single backscattering (Aki and Chouet 1975)
     * @param logNormalisedAmplitude ln of the direct S amplitude times distance, over the coda's at a fixed lapse time
     */
    public record Coda(
            String station, String instrument, double centreHz, double inverseQ, double logNormalisedAmplitude) {}
}
