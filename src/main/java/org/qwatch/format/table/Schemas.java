package org.qwatch.format.table;

import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.qwatch.model.earth.Location;
import org.qwatch.model.event.Event;
import org.qwatch.model.measurement.Measurement;
import org.qwatch.model.measurement.PathMeasurement;
import org.qwatch.model.onset.Level;
import org.qwatch.model.onset.Pick;
import org.qwatch.model.status.Indicator;
import org.qwatch.model.status.Opinion;
import org.qwatch.model.status.Repeating;
import org.qwatch.model.status.ScanStatus;
import org.qwatch.model.status.Snapshot;
import org.qwatch.model.status.StationStatus;
import org.qwatch.model.status.ZoneStatus;
import org.qwatch.model.waveform.Time;

/** The columns of every table. docs/tables.md explains them, and a test keeps the two in step. New ones go last. */
public final class Schemas {
    record PathRow(Measurement measurement, PathMeasurement path) {
        double fit(ToDoubleFunction<PathMeasurement.Fit> value) {
            PathMeasurement.Fit fit = path.fit();
            return fit == null ? Double.NaN : value.applyAsDouble(fit);
        }

        String flag(Predicate<PathMeasurement.Fit> value) {
            PathMeasurement.Fit fit = path.fit();
            return fit == null ? "" : String.valueOf(value.test(fit));
        }
    }

    record CodaRow(Event event, Measurement.Coda coda) {}

    record AtStep<T>(long timeUs, T item) {}

    record OpinionRow(long timeUs, String zone, Opinion opinion) {}

    record CellRow(Location centre, Snapshot.Cell cell) {}

    static final Schema<Pick> PICKS = Schema.<Pick>named("picks")
            .time("time", Pick::timeUs)
            .text("station", pick -> pick.channel().stationId())
            .text("channel", pick -> pick.channel().toString())
            .with("phase", pick -> pick.phase().name())
            .text("event_id", Pick::eventId)
            .number("error_s", 3, Pick::errorS)
            .number("snr", 1, Pick::snr);

    static final Schema<Measurement> EVENTS = Schema.<Measurement>named("events")
            .text("event_id", row -> row.event().id())
            .time("origin_time", row -> row.event().originUs())
            .number("latitude", 5, row -> row.event().location().latitude())
            .number("longitude", 5, row -> row.event().location().longitude())
            .number("depth_km", 3, row -> row.event().location().depthKm())
            .number("horizontal_error_km", 3, row -> row.event().horizontalErrorKm())
            .number("depth_error_km", 3, row -> row.event().depthErrorKm())
            .number("rms_s", 3, row -> row.event().rmsS())
            .number("gap_deg", 0, row -> row.event().gapDeg())
            .number("picks", 0, row -> row.event().picks().size())
            .choice("quality", row -> row.event().quality())
            .choice("class", Measurement::kind)
            .number("fc_hz", 2, corner(Measurement.Source::cornerHz))
            .number("fc_sigma_hz", 2, corner(Measurement.Source::cornerSigmaHz))
            .significant("moment_nm", source(Measurement.Source::momentNm))
            .number("mw", 2, source(Measurement.Source::magnitude))
            .number("dominant_hz", 2, Measurement::dominantHz)
            .number("conduit_q_lower_bound", 1, Measurement::apparentQ)
            .text("method", Measurement::method)
            .with(
                    "fc_at_bound",
                    row -> row.source() == null
                            ? ""
                            : String.valueOf(row.source().cornerAtBound()));

    static final Schema<PathRow> TSTAR = Schema.<PathRow>named("tstar")
            .text("event_id", row -> row.measurement().event().id())
            .time("origin_time", row -> row.measurement().event().originUs())
            .text("station", row -> row.path().channel().stationId())
            .with("phase", row -> row.path().phase().name())
            .choice("outcome", row -> row.path().outcome())
            .number("tstar_s", 5, row -> row.fit(PathMeasurement.Fit::tstarS))
            .number("tstar_sigma_s", 5, row -> row.fit(PathMeasurement.Fit::sigmaS))
            .number("fc_hz", 2, row -> row.fit(PathMeasurement.Fit::cornerHz))
            .number("band_low_hz", 0, row -> row.fit(PathMeasurement.Fit::lowHz))
            .number("band_high_hz", 0, row -> row.fit(PathMeasurement.Fit::highHz))
            .with("calibrated", row -> String.valueOf(row.path().calibrated()))
            .text("channel", row -> row.path().channel().toString())
            .number("travel_time_s", 3, row -> row.path().travelS())
            .with(
                    "window_start",
                    row -> row.path().view() == null
                            ? ""
                            : Time.iso(row.path().view().signalStartUs()))
            .number(
                    "window_s",
                    2,
                    row -> row.path().view() == null
                            ? Double.NaN
                            : row.path().view().windowS())
            .number("snr", 1, row -> row.fit(PathMeasurement.Fit::snr))
            .number("misfit", 3, row -> row.fit(PathMeasurement.Fit::misfit))
            .with("tstar_at_bound", row -> row.flag(PathMeasurement.Fit::atBound))
            .with("fc_at_bound", row -> row.flag(PathMeasurement.Fit::cornerAtBound))
            .number("relative_tstar_s", 5, row -> row.fit(PathMeasurement.Fit::relativeS))
            .number("ratio_tstar_s", 5, row -> row.fit(PathMeasurement.Fit::ratioS))
            .number("waveform_tstar_s", 5, row -> row.fit(PathMeasurement.Fit::waveformS))
            .with("disputed", row -> row.flag(PathMeasurement.Fit::disputed));

    static final Schema<CodaRow> CODA = Schema.<CodaRow>named("coda")
            .text("event_id", row -> row.event().id())
            .time("origin_time", row -> row.event().originUs())
            .text("station", row -> row.coda().station())
            .number("frequency_hz", 0, row -> row.coda().centreHz())
            .number("coda_inverse_q", 6, row -> row.coda().inverseQ())
            .number("log_normalised_amplitude", 3, row -> row.coda().logNormalisedAmplitude());

    static final Schema<Level> LEVELS = Schema.<Level>named("levels")
            .time("time", Level::endUs)
            .text("station", level -> level.channel().stationId())
            .text("channel", level -> level.channel().toString())
            .number("seconds", 1, Level::seconds)
            .significant("rsam_counts", Level::rsamCounts)
            .significant("noise_counts", Level::noiseCounts)
            .number("dsar", 3, Level::dsar)
            .number("clipped", 0, Level::clipped)
            .number("spikes", 0, Level::spikes)
            .number("flat_s", 1, Level::flatSeconds);

    static final Schema<AtStep<ZoneStatus>> ZONES = Schema.<AtStep<ZoneStatus>>named("zones")
            .time("time", AtStep::timeUs)
            .text("zone", row -> row.item().zone())
            .choice("state", row -> row.item().state())
            .number("inverse_q_change", 5, row -> row.item().change())
            .number("sigma", 5, row -> row.item().sigma())
            .number("detectable_change", 5, row -> row.item().detectableChange())
            .number("events", 0, row -> row.item().events())
            .choice("reason", row -> row.item().reason())
            .with("unresolved", row -> String.valueOf(row.item().unresolved()))
            .number("stations", 0, row -> row.item().stations().size())
            .number("newest_event_age_s", 0, row -> row.item().newestEventAgeS())
            .number("late_baseline_share", 2, row -> row.item().lateBaselineShare())
            .number("inverse_qp", 5, row -> row.item().inverseQ().p())
            .number("inverse_qp_sigma", 5, row -> row.item().inverseQ().pSigma())
            .number("inverse_qs", 5, row -> row.item().inverseQ().s())
            .number("inverse_qs_sigma", 5, row -> row.item().inverseQ().sSigma())
            .number("qp_over_qs", 2, row -> row.item().inverseQ().qpOverQs())
            .with("onset_time", row -> onset(row.item()))
            .number("score", 2, row -> row.item().score().peak())
            .number("threshold", 2, row -> row.item().score().threshold());

    static final Schema<AtStep<ScanStatus>> ANOMALIES = Schema.<AtStep<ScanStatus>>named("anomalies")
            .time("time", AtStep::timeUs)
            .choice("state", row -> row.item().status().state())
            .number("latitude", 5, region(Location::latitude))
            .number("longitude", 5, region(Location::longitude))
            .number("depth_km", 2, region(Location::depthKm))
            .number("radius_km", 2, row -> row.item().radiusKm())
            .number("inverse_q_change", 5, row -> row.item().status().change())
            .number("sigma", 5, row -> row.item().status().sigma())
            .with("onset_time", row -> onset(row.item().status()))
            .choice("reason", row -> row.item().status().reason())
            .with("unresolved", row -> String.valueOf(row.item().status().unresolved()))
            .number("score", 2, row -> row.item().status().score().peak())
            .number("threshold", 2, row -> row.item().status().score().threshold())
            .number("detectable_change", 5, row -> row.item().status().detectableChange())
            .number("regions", 0, row -> row.item().regions())
            .number("watched_regions", 0, row -> row.item().watched());

    static final Schema<AtStep<StationStatus>> STATIONS = Schema.<AtStep<StationStatus>>named("stations")
            .time("time", AtStep::timeUs)
            .text("station", row -> row.item().station())
            .choice("state", row -> row.item().state())
            .number("tstar_change_s", 5, row -> row.item().changeS())
            .number("sigma_s", 5, row -> row.item().sigmaS())
            .choice("reason", row -> row.item().reason())
            .number("events", 0, row -> row.item().events())
            .number("s_tstar_change_s", 5, row -> row.item().sWaveChangeS())
            .number("s_sigma_s", 5, row -> row.item().sWaveSigmaS());

    static final Schema<OpinionRow> OPINIONS = Schema.<OpinionRow>named("opinions")
            .time("time", OpinionRow::timeUs)
            .text("zone", OpinionRow::zone)
            .choice("method", row -> row.opinion().method())
            .choice("verdict", row -> row.opinion().verdict())
            .number("change", 5, row -> row.opinion().change())
            .number("sigma", 5, row -> row.opinion().sigma());

    static final Schema<AtStep<Indicator>> INDICATORS = Schema.<AtStep<Indicator>>named("indicators")
            .time("time", AtStep::timeUs)
            .choice("quantity", row -> row.item().quantity())
            .text("station", row -> row.item().station())
            .number(
                    "frequency_hz",
                    0,
                    row -> row.item().centreHz() > 0 ? row.item().centreHz() : Double.NaN)
            .significant("baseline", row -> row.item().baseline())
            .significant("current", row -> row.item().current())
            .number("change", 5, row -> row.item().change())
            .number("sigma", 5, row -> row.item().sigma());

    static final Schema<CellRow> MODEL = Schema.<CellRow>named("model")
            .number("latitude", 5, row -> row.centre().latitude())
            .number("longitude", 5, row -> row.centre().longitude())
            .number("depth_km", 3, row -> row.centre().depthKm())
            .number("rays", 0, row -> row.cell().rays())
            .number("inverse_q", 5, row -> row.cell().inverseQ())
            .number("inverse_q_change", 5, row -> row.cell().inverseQChange());

    static final Schema<Repeating.Family> FAMILIES = Schema.<Repeating.Family>named("families")
            .text("family_id", Repeating.Family::id)
            .time("first_time", Repeating.Family::firstUs)
            .time("last_time", Repeating.Family::lastUs)
            .number("events", 0, Repeating.Family::events)
            .number("latitude", 5, family -> family.location().latitude())
            .number("longitude", 5, family -> family.location().longitude())
            .number("depth_km", 3, family -> family.location().depthKm())
            .with("resonant", family -> String.valueOf(family.resonant()));

    static final Schema<Repeating.Repeat> REPEATS = Schema.<Repeating.Repeat>named("repeats")
            .text("event_id", Repeating.Repeat::eventId)
            .time("origin_time", Repeating.Repeat::originUs)
            .text("family_id", Repeating.Repeat::familyId)
            .text("station", Repeating.Repeat::station)
            .number("correlation", 3, Repeating.Repeat::correlation)
            .number("tstar_change_s", 5, repeat -> repeat.longS().value())
            .number("sigma_s", 5, repeat -> repeat.longS().sigma())
            .number("dv_over_v", 6, repeat -> repeat.dvOverV().value())
            .number("dv_over_v_sigma", 6, repeat -> repeat.dvOverV().sigma())
            .number("direct_tstar_change_s", 5, repeat -> repeat.directS().value())
            .number("direct_sigma_s", 5, repeat -> repeat.directS().sigma());

    /** Every table. */
    public static final List<Schema<?>> ALL = List.of(
            PICKS,
            EVENTS,
            TSTAR,
            CODA,
            LEVELS,
            ZONES,
            ANOMALIES,
            STATIONS,
            OPINIONS,
            INDICATORS,
            FAMILIES,
            REPEATS,
            MODEL);

    private Schemas() {}

    /** A corner on a limit was not measured. The rows that 0.1.0 published, which name no method, stay as they were. */
    private static ToDoubleFunction<Measurement> corner(ToDoubleFunction<Measurement.Source> value) {
        return row -> row.source() == null
                        || (row.source().cornerAtBound() && !row.method().isEmpty())
                ? Double.NaN
                : value.applyAsDouble(row.source());
    }

    private static String onset(ZoneStatus status) {
        return status.score().onsetUs() == Time.BEGINNING
                ? ""
                : Time.iso(status.score().onsetUs());
    }

    private static ToDoubleFunction<AtStep<ScanStatus>> region(ToDoubleFunction<Location> value) {
        return row -> row.item().centre() == null
                ? Double.NaN
                : value.applyAsDouble(row.item().centre());
    }

    private static ToDoubleFunction<Measurement> source(ToDoubleFunction<Measurement.Source> value) {
        return row -> row.source() == null ? Double.NaN : value.applyAsDouble(row.source());
    }
}
