package org.qwatch.stage.change;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.BiConsumer;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.measurement.LogSpectrum;
import org.qwatch.model.measurement.Measurement;
import org.qwatch.model.measurement.PathMeasurement;

/** Reads one measurement as each method's {@link Sample}, tracing every ray once. */
final class Samples {
    /** The methods that follow a change path by path. */
    enum Method {
        P_WAVES,
        S_WAVES,
        SPECTRAL_RATIO,
        WAVEFORM_MATCH
    }

    private Samples() {}

    static Map<Method, Sample> of(Measurement measurement, long timeUs, int cell, Volcano volcano, double[] perTstar) {
        Point source = volcano.frame().point(measurement.event().location());
        Map<Method, Sample> samples = new EnumMap<>(Method.class);
        for (Method method : Method.values()) {
            samples.put(method, new Sample(measurement.event().id(), timeUs, source, cell, new ArrayList<>()));
        }
        for (PathMeasurement path : measurement.paths()) {
            PathMeasurement.Fit fit = path.fit();
            PathMeasurement.Spectra spectra = path.spectra();
            if (fit == null || spectra == null) {
                continue;
            }
            double[] seconds = volcano.secondsByZone(
                    volcano.velocity().ray(path.phase(), source, volcano.frame().point(path.receiver())));
            BiConsumer<Method, LogSpectrum> add = (method, spectrum) -> requireNonNull(samples.get(method))
                    .readings()
                    .add(new Sample.Reading(
                            path.channel(),
                            path.instrument(),
                            spectrum,
                            seconds,
                            path.calibrated() ? new Estimate(fit.tstarS(), fit.sigmaS()) : Estimate.NONE));
            LogSpectrum spectrum = spectra.weightedPath();
            add.accept(path.phase() == Phase.P ? Method.P_WAVES : Method.S_WAVES, spectrum);
            if (path.phase() == Phase.P && !Double.isNaN(fit.ratioS())) {
                add.accept(Method.SPECTRAL_RATIO, straight(fit.ratioS(), spectrum, perTstar));
            }
            if (path.phase() == Phase.P && !Double.isNaN(fit.waveformS())) {
                add.accept(Method.WAVEFORM_MATCH, straight(fit.waveformS(), spectrum, perTstar));
            }
        }
        return samples;
    }

    /** A method that gives only a number is followed as the straight spectrum which that t* would make. */
    private static LogSpectrum straight(double tstarS, LogSpectrum band, double[] perTstar) {
        double[] values = new double[band.weights().length];
        Arrays.setAll(values, hz -> hz < perTstar.length ? tstarS * perTstar[hz] : 0);
        return new LogSpectrum(values, band.weights());
    }
}
