package org.qwatch.stage.change;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.measurement.EventClass;
import org.qwatch.model.measurement.Measurement;
import org.qwatch.model.measurement.PathMeasurement;
import org.qwatch.model.onset.Level;
import org.qwatch.model.status.Indicator;
import org.qwatch.model.waveform.Time;
import org.qwatch.stage.change.ChangeState.Lead;
import org.qwatch.stage.change.ChangeState.TrendState;

/** Follows what each measurement and level says beside t*: the stations' conditions and their second opinions. */
final class Trends {
    private static final Comparator<Trend.Key> ORDER = Comparator.comparing(Trend.Key::quantity)
            .thenComparing(Trend.Key::station)
            .thenComparingDouble(Trend.Key::centreHz);

    /** A coda that seems to decay more slowly than this is not decaying at all. */
    private static final double LEAST_CODA_INVERSE_Q = 2e-4;

    private final Map<Trend.Key, Trend> trends = new TreeMap<>(ORDER);
    private final Map<String, Lead> leads = new TreeMap<>();

    Trends(List<TrendState> state, List<Lead> saved) {
        state.stream().map(Trend::new).forEach(trend -> trends.put(trend.key(), trend));
        saved.forEach(lead -> leads.put(lead.channel().stationId(), lead));
    }

    List<TrendState> state() {
        return trends.values().stream().map(Trend::state).toList();
    }

    List<Lead> leads() {
        return List.copyOf(leads.values());
    }

    /** Takes a level, with a name for its instrument that changes when that does. */
    void accept(Level level, String instrument) {
        String station = level.channel().stationId();
        Lead lead = leads.get(station);
        if (lead == null || lead.channel().equals(level.channel()) || lead.heardUs() < level.endUs() - Time.DAY) {
            leads.put(station, new Lead(level.channel(), level.endUs()));
            add(Indicator.Quantity.NOISE_COUNTS, station, 0, instrument, level.noiseCounts());
            add(Indicator.Quantity.RSAM_COUNTS, station, 0, instrument, level.rsamCounts());
            add(Indicator.Quantity.DSAR, station, 0, instrument, level.dsar());
        }
    }

    void accept(Measurement measurement) {
        if (measurement.kind() != EventClass.UNCLASSIFIED) {
            add(
                    Indicator.Quantity.RESONANT_SHARE,
                    "",
                    0,
                    "",
                    measurement.kind() == EventClass.VOLCANO_TECTONIC ? 0 : 1);
        }
        Map<String, Double> pInverseQ = new HashMap<>();
        for (PathMeasurement path : measurement.paths()) {
            PathMeasurement.Fit fit = path.fit();
            String station = path.channel().stationId();
            double inverseQ =
                    fit != null && path.calibrated() && !fit.atBound() ? fit.tstarS() / path.travelS() : Double.NaN;
            if (fit != null && path.phase() == Phase.P) {
                pInverseQ.put(station, inverseQ);
                add(Indicator.Quantity.BAND_LOW_HZ, station, 0, "", fit.lowHz());
                add(Indicator.Quantity.BAND_HIGH_HZ, station, 0, "", fit.highHz());
                add(Indicator.Quantity.RATIO_DISAGREEMENT_S, "", 0, "", Math.abs(fit.ratioS() - fit.relativeS()));
                add(Indicator.Quantity.WAVEFORM_DISAGREEMENT_S, "", 0, "", Math.abs(fit.waveformS() - fit.relativeS()));
            } else if (fit != null) {
                add(Indicator.Quantity.QP_OVER_QS, "", 0, "", inverseQ / pInverseQ.getOrDefault(station, Double.NaN));
            }
        }
        for (Measurement.Coda coda : measurement.coda()) {
            if (coda.inverseQ() > LEAST_CODA_INVERSE_Q) {
                // A decay rate owes nothing to the instrument's gain, and nor does a ratio within one band.
                add(Indicator.Quantity.CODA_Q, coda.station(), coda.centreHz(), "", 1 / coda.inverseQ());
                add(
                        Indicator.Quantity.CODA_NORMALISED_AMPLITUDE,
                        coda.station(),
                        coda.centreHz(),
                        "",
                        Math.exp(coda.logNormalisedAmplitude()));
            }
        }
    }

    private void add(Indicator.Quantity quantity, String station, double centreHz, String instrument, double value) {
        double kept = quantity.logarithmic() ? Math.log(value) : value;
        if (Double.isFinite(kept)) {
            trends.compute(
                            new Trend.Key(quantity, station, centreHz),
                            (key, trend) -> trend != null && trend.instrument().equals(instrument)
                                    ? trend
                                    : Trend.empty(key, instrument))
                    .add(kept);
        }
    }

    List<Indicator> step(long timeUs, long windowStartUs, boolean begun, boolean inPeriod) {
        return trends.values().stream()
                .map(trend -> trend.step(timeUs, windowStartUs, begun, inPeriod))
                .toList();
    }
}
