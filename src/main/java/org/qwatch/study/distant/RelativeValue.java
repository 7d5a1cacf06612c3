package org.qwatch.study.distant;

import org.qwatch.format.table.Schema;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.event.Event;
import org.qwatch.numerics.Band;
import org.qwatch.study.inversion.RelativePath;

/**
 * A row of {@code relative.csv}. The delay and each t* are less their mean over the event's stations.
 *
 * @param delayS also less its prediction, which for a far source is for sea level
 * @param ratioS by spectral ratios alone, and {@code matchedS} by waveform matching alone
 * @param amplitude against the event's median, negative if the trace is upside down
 */
record RelativeValue(
        Event event,
        String station,
        Phase phase,
        PredictedArrival prediction,
        double delayS,
        double delaySigmaS,
        double tstarS,
        double sigmaS,
        double ratioS,
        double matchedS,
        double correlation,
        double snr,
        double amplitude,
        Band band,
        double windowS,
        boolean calibrated) {
    static final Schema<RelativeValue> TABLE = Schema.<RelativeValue>named("relative")
            .time("origin_time", row -> row.event().originUs())
            .text("station", RelativeValue::station)
            .with("phase", row -> row.phase().name())
            .number("delay_s", 4, RelativeValue::delayS)
            .number("relative_tstar_s", 5, RelativeValue::tstarS)
            .number("sigma_s", 5, RelativeValue::sigmaS)
            .number("delay_sigma_s", 4, RelativeValue::delaySigmaS)
            .number("predicted_s", 3, row -> row.prediction().travelS())
            .number("site_delay_s", 4, row -> row.prediction().siteS())
            .number("ratio_tstar_s", 5, RelativeValue::ratioS)
            .number("waveform_tstar_s", 5, RelativeValue::matchedS)
            .number("correlation", 3, RelativeValue::correlation)
            .number("snr", 1, RelativeValue::snr)
            .significant("relative_amplitude", RelativeValue::amplitude)
            .number("band_low_hz", 3, row -> row.band().lowHz())
            .number("band_high_hz", 3, row -> row.band().highHz())
            .number("window_s", 3, RelativeValue::windowS)
            .with("calibrated", row -> String.valueOf(row.calibrated()))
            .number("source_latitude", 5, row -> row.event().location().latitude())
            .number("source_longitude", 5, row -> row.event().location().longitude())
            .number("source_depth_km", 3, row -> row.event().location().depthKm());

    RelativePath path(double valueS, double errorS) {
        return new RelativePath(event.id(), station, prediction.ray(), prediction.whole(), valueS, errorS);
    }
}
