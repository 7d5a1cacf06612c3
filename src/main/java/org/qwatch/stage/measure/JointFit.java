package org.qwatch.stage.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.qwatch.model.measurement.LogSpectrum;
import org.qwatch.model.measurement.PathMeasurement;
import org.qwatch.numerics.Stats;

/**
 * t* on every path of one event and phase, with one corner frequency. Where some paths are calibrated, they alone set it:
 * an unknown instrument bends a spectrum just as a corner does.
 *
 * <p>Formal errors are far too small, so each path's is scaled to its own scatter about the model (Adams 2009, sections
 * 2.2.4 and 4.2.3), counting only independent frequencies. To that is added the spread of t* over all the corners that
 * the data allow, since corner and t* trade off.
 */
record JointFit(double cornerHz, double cornerSigmaHz, boolean cornerAtBound, List<PathFit> paths) {
    /** How often the taper correction is worked out afresh from the last fit. */
    private static final int CORRECTIONS = 2;

    /** A path's own scatter is weighed against the event's, which counts as this many independent frequencies. */
    private static final double PRIOR_FREQUENCIES = 3;

    /** What no residual shows: errors of the window and the source shape that are themselves straight lines. */
    private static final double LEAST_SIGMA_S = 0.0007;

    /**
     * One path's fit. Arrays are log velocity amplitudes by whole hertz, as in {@link PathMeasurement.Spectra}.
     *
     * @param logPlateau of the displacement spectrum
     */
    record PathFit(
            double tstarS,
            double sigmaS,
            boolean atBound,
            double logPlateau,
            double misfit,
            float[] fitted,
            float[] path) {}

    static JointFit of(List<Spectrum> spectra, CornerSearch search, MeasureSettings settings) {
        List<double[]> corrections = spectra.stream()
                .map(spectrum -> new double[spectrum.weight.length])
                .toList();
        List<LogSpectrum> data = displacement(spectra, corrections);
        int[] voters = voters(spectra);
        double cornerHz =
                search.cornerHz(IntStream.of(voters).mapToObj(data::get).toList());
        for (int pass = 0; settings.taperCorrection() && pass < CORRECTIONS; pass++) {
            corrections = corrections(spectra, data, cornerHz, search, settings);
            data = displacement(spectra, corrections);
            cornerHz = search.cornerHz(IntStream.of(voters).mapToObj(data::get).toList());
        }
        double[] source = search.source(cornerHz);
        List<LogSpectrum.Line> lines =
                data.stream().map(spectrum -> search.line(spectrum, source)).toList();
        double[] scales = scales(spectra, data, lines, source, search);

        double[] scanHz = search.scanHz();
        double[] odds = new double[scanHz.length];
        double[][] tstars = new double[data.size()][scanHz.length];
        for (int k = 0; k < scanHz.length; k++) {
            for (int i = 0; i < data.size(); i++) {
                LogSpectrum.Line line = search.line(data.get(i), search.scanSource(k));
                tstars[i][k] = line.slope();
                if (Arrays.binarySearch(voters, i) >= 0) {
                    odds[k] -= search.misfit(data.get(i), search.scanSource(k), line) / scales[i] / 2;
                }
            }
        }
        double best = Arrays.stream(odds).max().orElseThrow();
        Arrays.setAll(odds, k -> Math.exp(odds[k] - best));

        List<PathFit> paths = new ArrayList<>();
        for (int i = 0; i < data.size(); i++) {
            LogSpectrum.Line line = lines.get(i);
            double variance = scales[i] / line.leverage() + spread(tstars[i], odds) + Stats.square(LEAST_SIGMA_S);
            paths.add(pathFit(
                    spectra.get(i),
                    data.get(i),
                    corrections.get(i),
                    source,
                    line,
                    Math.sqrt(variance),
                    search,
                    settings));
        }
        boolean atBound = cornerHz < 1.01 * settings.minCornerHz() || cornerHz > 0.99 * settings.maxCornerHz();
        double scanStepHz = cornerHz * (scanHz[1] / scanHz[0] - 1);
        return new JointFit(cornerHz, Math.sqrt(spread(scanHz, odds) + scanStepHz * scanStepHz / 12), atBound, paths);
    }

    /** Returns the paths that set the corner, in order. */
    private static int[] voters(List<Spectrum> spectra) {
        boolean anyCalibrated = spectra.stream().anyMatch(spectrum -> spectrum.instrument.calibrated());
        return IntStream.range(0, spectra.size())
                .filter(i -> !anyCalibrated || spectra.get(i).instrument.calibrated())
                .toArray();
    }

    private static List<LogSpectrum> displacement(List<Spectrum> spectra, List<double[]> corrections) {
        List<LogSpectrum> data = new ArrayList<>();
        for (int i = 0; i < spectra.size(); i++) {
            Spectrum spectrum = spectra.get(i);
            double[] values = new double[spectrum.weight.length];
            for (int hz = spectrum.lowHz; hz <= spectrum.highHz; hz++) {
                values[hz] =
                        spectrum.logAmplitude[hz] - logOmega(hz) - corrections.get(i)[hz];
            }
            data.add(new LogSpectrum(values, spectrum.weight));
        }
        return data;
    }

    /** Returns, per path, the tapered model less the plain one. */
    private static List<double[]> corrections(
            List<Spectrum> spectra,
            List<LogSpectrum> data,
            double cornerHz,
            CornerSearch search,
            MeasureSettings settings) {
        Map<Double, Pulse> pulses = new HashMap<>();
        double[] source = search.source(cornerHz);
        SpectralModel model = settings.model();
        List<double[]> corrections = new ArrayList<>();
        for (int i = 0; i < spectra.size(); i++) {
            double tstarS = search.line(data.get(i), source).slope();
            Pulse pulse = pulses.computeIfAbsent(
                    spectra.get(i).rateHz, rateHz -> new Pulse(model, cornerHz, rateHz, settings));
            double[] correction = pulse.logTapered(spectra.get(i), tstarS);
            for (int hz = 1; hz < correction.length; hz++) {
                correction[hz] -= logOmega(hz) + source[hz] + tstarS * model.perTstar(hz);
            }
            corrections.add(correction);
        }
        return corrections;
    }

    /** Returns the factor by which each path's formal variance must grow to match its scatter. */
    private static double[] scales(
            List<Spectrum> spectra,
            List<LogSpectrum> data,
            List<LogSpectrum.Line> lines,
            double[] source,
            CornerSearch search) {
        double[] misfits = new double[data.size()];
        double[] freedom = new double[data.size()];
        for (int i = 0; i < misfits.length; i++) {
            misfits[i] = search.misfit(data.get(i), source, lines.get(i)) / spectra.get(i).correlatedHz;
            freedom[i] = Math.max(0.5, data.get(i).count() / spectra.get(i).correlatedHz - 2 - 1.0 / data.size());
        }
        // With few paths the event's scatter is itself unsure, and leans on the nominal scatter, which is 1.
        double event =
                (Arrays.stream(misfits).sum() + 1) / (Arrays.stream(freedom).sum() + 1);
        double[] scales = new double[misfits.length];
        Arrays.setAll(
                scales,
                i -> spectra.get(i).correlatedHz
                        * (misfits[i] + PRIOR_FREQUENCIES * event)
                        / (freedom[i] + PRIOR_FREQUENCIES));
        return scales;
    }

    private static PathFit pathFit(
            Spectrum spectrum,
            LogSpectrum data,
            double[] correction,
            double[] source,
            LogSpectrum.Line line,
            double sigmaS,
            CornerSearch search,
            MeasureSettings settings) {
        float[] fitted = new float[spectrum.weight.length];
        float[] path = new float[fitted.length];
        Arrays.fill(fitted, Float.NaN);
        double squares = 0;
        for (int hz = 0; hz < path.length; hz++) {
            path[hz] =
                    (float) (spectrum.logAmplitude[hz] - logOmega(hz) - correction[hz] - source[hz] - line.intercept());
        }
        for (int hz = spectrum.lowHz; hz <= spectrum.highHz; hz++) {
            double residual = search.residual(data, source, line, hz);
            squares += residual * residual;
            fitted[hz] = (float) (data.values()[hz] - residual + logOmega(hz) + correction[hz]);
        }
        boolean atBound = line.slope() == 0 || line.slope() == settings.maxTstarS();
        return new PathFit(
                line.slope(), sigmaS, atBound, line.intercept(), Math.sqrt(squares / data.count()), fitted, path);
    }

    private static double spread(double[] values, double[] odds) {
        double total = 0;
        double sum = 0;
        double squares = 0;
        for (int k = 0; k < odds.length; k++) {
            total += odds[k];
            sum += odds[k] * values[k];
            squares += odds[k] * values[k] * values[k];
        }
        return Math.max(0, squares / total - Stats.square(sum / total));
    }

    private static double logOmega(int hz) {
        return Math.log(2 * Math.PI * hz);
    }
}
