package org.qwatch.stage.change;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.LocalFrame;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Ray;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.measurement.Measurement;
import org.qwatch.model.measurement.PathMeasurement;
import org.qwatch.stage.change.ChangeState.Reading;
import org.qwatch.stage.change.ChangeState.Sample;
import org.qwatch.stage.change.ChangeState.Sensor;
import org.qwatch.stage.change.family.Families;

/** Takes from a measurement what the model needs. */
final class Readings {
    /** Only the nearest stations of an event are used, which bounds its cost. */
    private static final int MOST_STATIONS = 32;

    private Readings() {}

    /** Returns the accepted paths that the model uses, nearest first. */
    static List<PathMeasurement> accepted(Measurement measurement) {
        List<PathMeasurement> paths = measurement.paths().stream()
                .filter(path -> path.fit() != null && path.spectra() != null)
                .sorted(Comparator.comparingDouble(PathMeasurement::travelS))
                .toList();
        List<PathMeasurement> nearest = new ArrayList<>();
        for (Phase phase : Phase.values()) {
            paths.stream()
                    .filter(path -> path.phase() == phase)
                    .limit(MOST_STATIONS)
                    .forEach(nearest::add);
        }
        return nearest;
    }

    /** Gives one reading for each of the {@link #accepted} paths. S belongs to the site of its station's P. */
    static Sample of(Measurement measurement, long timeUs, LocalFrame frame, Families.@Nullable Match match) {
        Map<String, String> responses = new HashMap<>();
        measurement.paths().stream()
                .filter(path -> path.phase() == Phase.P)
                .forEach(path -> responses.put(path.channel().stationId(), path.instrument()));
        List<Reading> readings = new ArrayList<>();
        for (PathMeasurement path : accepted(measurement)) {
            PathMeasurement.Fit fit = path.fit();
            PathMeasurement.Spectra spectra = path.spectra();
            if (fit != null && spectra != null) {
                double[] weights = spectra.weightedPath().weights();
                float[] kept = new float[weights.length];
                for (int hz = 0; hz < kept.length; hz++) {
                    kept[hz] = (float) weights[hz];
                }
                String response = responses.getOrDefault(path.channel().stationId(), path.instrument());
                double levelS = fit.tstarS() - fit.relativeS();
                readings.add(new Reading(
                        new Sensor(
                                path.channel(),
                                PathMeasurement.response(response),
                                measurement.methodDigest(),
                                frame.point(path.receiver())),
                        path.phase(),
                        spectra.path(),
                        kept,
                        levelS + fit.ratioS(),
                        levelS + fit.waveformS(),
                        match == null || match.direct().isEmpty() ? Reading.NO_FAMILY : match.family(),
                        match == null || path.phase() != Phase.P
                                ? null
                                : match.direct().get(path.channel().stationId())));
            }
        }
        return new Sample(
                timeUs, frame.point(match == null ? measurement.event().location() : match.place()), readings);
    }

    static List<Ray> rays(Volcano volcano, Sample sample) {
        return sample.readings().stream()
                .map(reading -> volcano.velocity()
                        .ray(reading.phase(), sample.source(), reading.sensor().receiver()))
                .toList();
    }
}
