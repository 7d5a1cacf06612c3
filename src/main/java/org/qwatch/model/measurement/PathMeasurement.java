package org.qwatch.model.measurement;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.waveform.ChannelId;

/**
 * One phase of one event at one station.
 *
 * @param channel the vertical of the sensor, also for S
 * @param instrument changes whenever the channel, its rate or its response epoch does; baselines are kept per instrument
 * @param calibrated a response was known, so t* is absolute
 * @param travelS predicted travel time
 * @param view null when there was no window to show
 * @param spectra null when the path was rejected before its spectra were taken
 * @param fit null unless the path was accepted
 */
public record PathMeasurement(
        ChannelId channel,
        Phase phase,
        Outcome outcome,
        Location receiver,
        String instrument,
        boolean calibrated,
        double travelS,
        @Nullable View view,
        @Nullable Spectra spectra,
        @Nullable Fit fit) {
    private static final Pattern EPOCH = Pattern.compile(" from \\S+");

    /** Returns an instrument's name without the start of its epoch, which may be reissued with nothing changed. */
    public static String response(String instrument) {
        return EPOCH.matcher(instrument).replaceAll("");
    }

    /** The waveform around the windows, high-passed and scaled to ±127 for display only. */
    public record View(
            long startUs,
            double rateHz,
            byte[] samples,
            long pickUs,
            long noiseStartUs,
            long signalStartUs,
            double windowS) {}

    /**
     * Natural logarithms of velocity amplitude, in m where calibrated and count seconds otherwise. Index i is i Hz; NaN
     * where there is no value. The instrument and the high-pass are divided out.
     *
     * @param fitted the model as the tapers see it; empty unless the path was fitted
     * @param path what is left without noise, taper smoothing and the source: the path and site alone. It covers every
     *     frequency at which the signal stands clear, also beyond a notch that ends the fitted band.
     */
    public record Spectra(float[] signal, float[] noise, float[] fitted, float[] path) {
        /** Returns {@code path} with the weights that the fit gave it. */
        public LogSpectrum weightedPath() {
            double[] values = new double[path.length];
            double[] weights = new double[path.length];
            for (int hz = 0; hz < path.length; hz++) {
                if (Float.isFinite(path[hz])) {
                    values[hz] = path[hz];
                    weights[hz] =
                            LogSpectrum.weight(Float.isNaN(noise[hz]) ? 0 : Math.exp(2 * (noise[hz] - signal[hz])));
                }
            }
            return new LogSpectrum(values, weights);
        }
    }

    /**
     * The fit, and the estimators that need no source model (NaN when off or without enough stations).
     *
     * @param atBound t* ended on 0 or on its upper limit
     * @param snr the geometric mean over the band
     * @param misfit RMS of the residual in natural logarithms
     * @param relativeS t* less the mean of the event's accepted paths of this phase
     * @param ratioS the same from spectral ratios
     * @param waveformS the same from matching waveforms
     * @param disputed one of those two is far from the fit
     */
    public record Fit(
            double tstarS,
            double sigmaS,
            boolean atBound,
            double cornerHz,
            boolean cornerAtBound,
            int lowHz,
            int highHz,
            double snr,
            double misfit,
            double relativeS,
            double ratioS,
            double waveformS,
            boolean disputed) {}
}
