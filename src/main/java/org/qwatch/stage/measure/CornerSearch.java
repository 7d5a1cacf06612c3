package org.qwatch.stage.measure;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.util.Pair;
import org.qwatch.model.measurement.LogSpectrum;
import org.qwatch.numerics.Stats;

/**
 * Finds the corner frequency that displacement spectra share. Given the corner, each path's plateau and t* are a straight
 * line in log amplitude, so they are solved for directly, with t* held within its bounds, and Levenberg–Marquardt moves
 * the corner alone (variable projection). A scan gives it a start in the right valley.
 */
final class CornerSearch {
    private static final int SCAN_POINTS = 41;
    private static final double STEP = 1e-4;

    private final SpectralModel model;
    private final MeasureSettings settings;
    private final double[] perTstar;
    private final double[] scanHz = new double[SCAN_POINTS];
    private final double[][] scanSources = new double[SCAN_POINTS][];

    CornerSearch(MeasureSettings settings) {
        this.settings = settings;
        model = settings.model();
        perTstar = settings.perTstar();
        for (int i = 0; i < SCAN_POINTS; i++) {
            scanHz[i] = settings.minCornerHz()
                    * Math.pow(settings.maxCornerHz() / settings.minCornerHz(), i / (SCAN_POINTS - 1.0));
            scanSources[i] = source(scanHz[i]);
        }
    }

    double cornerHz(List<LogSpectrum> spectra) {
        if (settings.corner() == MeasureSettings.Corner.JOINT) {
            return best(spectra, settings.minCornerHz(), settings.maxCornerHz());
        }
        double lowHz = settings.minCornerHz();
        double highHz = settings.maxCornerHz();
        for (int pass = 0; pass < 100 && highHz - lowHz > 0.01; pass++) {
            double[] corners = new double[spectra.size()];
            for (int i = 0; i < corners.length; i++) {
                corners[i] = best(List.of(spectra.get(i)), lowHz, highHz);
            }
            double mean = Arrays.stream(corners).average().orElseThrow();
            double sigma = Math.sqrt(Arrays.stream(corners)
                    .map(corner -> Stats.square(corner - mean))
                    .average()
                    .orElseThrow());
            // Corners split evenly between the two bounds would hold them apart for ever.
            double half = Math.min(sigma, 0.45 * (highHz - lowHz));
            lowHz = Math.max(lowHz, mean - half);
            highHz = Math.min(highHz, mean + half);
        }
        return (lowHz + highHz) / 2;
    }

    /** Returns the corners of the scan, each with the log source spectrum at whole hertz. */
    double[] scanHz() {
        return scanHz;
    }

    double[] scanSource(int index) {
        return scanSources[index];
    }

    double[] source(double cornerHz) {
        double[] source = new double[perTstar.length];
        Arrays.setAll(source, hz -> model.logSource(hz, cornerHz));
        return source;
    }

    /** Returns the line whose slope is t*, within its bounds, and whose intercept is the log plateau. */
    LogSpectrum.Line line(LogSpectrum spectrum, double[] source) {
        LogSpectrum.Line free = spectrum.line(source, perTstar);
        double tstarS = Stats.clamp(free.slope(), 0, settings.maxTstarS());
        return tstarS == free.slope()
                ? free
                : new LogSpectrum.Line(spectrum.intercept(source, perTstar, tstarS), tstarS, free.leverage());
    }

    /** Returns the weighted sum of squared residuals. */
    double misfit(LogSpectrum spectrum, double[] source, LogSpectrum.Line line) {
        return spectrum.misfit(source, perTstar, line);
    }

    double residual(LogSpectrum spectrum, double[] source, LogSpectrum.Line line, int hz) {
        return spectrum.values()[hz] - source[hz] - line.intercept() - line.slope() * perTstar[hz];
    }

    private double best(List<LogSpectrum> spectra, double lowHz, double highHz) {
        double startHz = Math.sqrt(lowHz * highHz);
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < SCAN_POINTS; i++) {
            if (scanHz[i] >= lowHz && scanHz[i] <= highHz) {
                double sum = 0;
                for (LogSpectrum spectrum : spectra) {
                    sum += misfit(spectrum, scanSources[i], line(spectrum, scanSources[i]));
                }
                if (sum < least) {
                    least = sum;
                    startHz = scanHz[i];
                }
            }
        }
        return polish(spectra, startHz, lowHz, highHz);
    }

    private double polish(List<LogSpectrum> spectra, double startHz, double lowHz, double highHz) {
        int count = spectra.stream().mapToInt(LogSpectrum::count).sum();
        LeastSquaresBuilder problem = new LeastSquaresBuilder()
                .start(new double[] {Math.log(startHz)})
                .target(new double[count])
                .model(point -> {
                    double[] here = residuals(spectra, Math.exp(point.getEntry(0)), count);
                    double[] beside = residuals(spectra, Math.exp(point.getEntry(0) + STEP), count);
                    Arrays.setAll(beside, i -> (beside[i] - here[i]) / STEP);
                    return new Pair<>(new ArrayRealVector(here, false), new Array2DRowRealMatrix(beside));
                })
                .parameterValidator(point -> new ArrayRealVector(
                        new double[] {Stats.clamp(point.getEntry(0), Math.log(lowHz), Math.log(highHz))}))
                .maxEvaluations(100)
                .maxIterations(100);
        try {
            return Math.exp(new LevenbergMarquardtOptimizer()
                    .withCostRelativeTolerance(1e-4)
                    .withParameterRelativeTolerance(1e-3)
                    .optimize(problem.build())
                    .getPoint()
                    .getEntry(0));
        } catch (MathIllegalStateException flat) {
            // The misfit hardly depends on the corner, so the scan's best is as good as any.
            return startHz;
        }
    }

    private double[] residuals(List<LogSpectrum> spectra, double cornerHz, int count) {
        double[] source = source(cornerHz);
        double[] residuals = new double[count];
        int next = 0;
        for (LogSpectrum spectrum : spectra) {
            LogSpectrum.Line line = line(spectrum, source);
            for (int hz = 0; hz < spectrum.weights().length; hz++) {
                if (spectrum.weights()[hz] > 0) {
                    residuals[next++] = Math.sqrt(spectrum.weights()[hz]) * residual(spectrum, source, line, hz);
                }
            }
        }
        return residuals;
    }
}
