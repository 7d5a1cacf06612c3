package org.qwatch.model.status;

/**
 * A quantity watched beside the zones, in the baseline period and in the window. NaN where it is not known.
 *
 * @param station empty for the whole network
 * @param centreHz of the band, or 0 where there is none
 * @param change in natural logarithms where the quantity is {@link Quantity#logarithmic}, else a difference
 * @param sigma the standard error of that change
 */
public record Indicator(
        Quantity quantity,
        String station,
        double centreHz,
        double baseline,
        double current,
        double change,
        double sigma) {
    /** The usual suspects, which can imitate a change, and the second opinions that belong to a station. */
    public enum Quantity {
        /** Only {@code current}: how far the mean of the window's hypocentres lies from that of the baseline's. */
        CENTROID_SHIFT_KM(false),
        /** The median corner frequency. */
        CORNER_HZ(true),
        EVENTS_PER_DAY(true),
        /** Only {@code change}: the part of t* that all paths share, which the zones cannot see. */
        COMMON_TSTAR_S(false),
        /** Low-frequency and hybrid events as a share of all. */
        RESONANT_SHARE(false),
        /** The mean absolute difference between the spectral-ratio estimates and the fit's. */
        RATIO_DISAGREEMENT_S(false),
        /** The same for the waveform estimates. */
        WAVEFORM_DISAGREEMENT_S(false),
        /** Qp over Qs, from paths with both phases at calibrated stations. */
        QP_OVER_QS(true),
        /** Per station, as are all below. */
        NOISE_COUNTS(true),
        BAND_LOW_HZ(false),
        BAND_HIGH_HZ(false),
        RSAM_COUNTS(true),
        DSAR(true),
        /** Per band too. */
        CODA_Q(true),
        /** Per band too. */
        CODA_NORMALISED_AMPLITUDE(true),
        /** Only {@code change}: t* in long windows of repeating earthquakes, against the other stations. */
        REPEAT_TSTAR_S(false),
        /** Only {@code change}: the velocity that their coda shows. */
        DV_OVER_V(false);

        private final boolean logarithmic;

        Quantity(boolean logarithmic) {
            this.logarithmic = logarithmic;
        }

        public boolean logarithmic() {
            return logarithmic;
        }
    }
}
