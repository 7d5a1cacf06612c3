package org.qwatch.stage.measure;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.qwatch.model.measurement.LogSpectrum;
import org.qwatch.numerics.Stats;

/**
 * Finds the corner frequency that displacement spectra share. Given the corner, each path's plateau and t* are a straight
 * line in log amplitude, so they are solved for directly, with t* held within its bounds, and Brent's method moves
 * the corner alone (variable projection). A scan finds the right valley first.
 *
 * <p>What is minimised is Σ n ln(χ²/n + floor) over the paths, each with n frequencies: the likelihood when every path has a
 * scatter of its own. A path that the model does not describe then loses its say, where least squares would give it the most.
 */
final class CornerSearch {
    private static final int SCAN_POINTS = 41;
    /**
     * The floor is this many times the scatter of the event's median path, and at least this share of the nominal variance.
     * Ordinary paths then count alike, as in least squares, and none that fits well by chance can rule the rest.
     */
    private static final double FLOOR_OVER_MEDIAN = 2;

    private static final double LEAST_FLOOR = 0.02;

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
        double[][] scatters = new double[spectra.size()][SCAN_POINTS];
        double[] smallest = new double[spectra.size()];
        for (int path = 0; path < scatters.length; path++) {
            LogSpectrum spectrum = spectra.get(path);
            Arrays.setAll(scatters[path], i -> scatter(spectrum, scanSources[i]));
            smallest[path] = Arrays.stream(scatters[path]).min().orElseThrow();
        }
        double floor = Math.max(LEAST_FLOOR, FLOOR_OVER_MEDIAN * Stats.median(smallest));
        int[] counts = spectra.stream().mapToInt(LogSpectrum::count).toArray();
        double startHz = Math.sqrt(lowHz * highHz);
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < SCAN_POINTS; i++) {
            if (scanHz[i] >= lowHz && scanHz[i] <= highHz) {
                int at = i;
                double sum = loss(counts, floor, path -> scatters[path][at]);
                if (sum < least) {
                    least = sum;
                    startHz = scanHz[i];
                }
            }
        }
        double step = scanHz[1] / scanHz[0];
        double from = Math.log(Math.max(lowHz, startHz / step));
        double to = Math.log(Math.min(highHz, startHz * step));
        if (Double.isInfinite(least)) {
            from = Math.log(lowHz);
            to = Math.log(highHz);
        }
        return Math.exp(new BrentOptimizer(1e-9, 3e-4)
                .optimize(
                        new UnivariateObjectiveFunction(logHz -> {
                            double[] source = source(Math.exp(logHz));
                            return loss(counts, floor, path -> scatter(spectra.get(path), source));
                        }),
                        new SearchInterval(from, to, Stats.clamp(Math.log(startHz), from, to)),
                        GoalType.MINIMIZE,
                        MaxEval.unlimited())
                .getPoint());
    }

    private double scatter(LogSpectrum spectrum, double[] source) {
        return misfit(spectrum, source, line(spectrum, source)) / spectrum.count();
    }

    private static double loss(int[] counts, double floor, IntToDoubleFunction scatter) {
        double sum = 0;
        for (int path = 0; path < counts.length; path++) {
            sum += counts[path] * Math.log(scatter.applyAsDouble(path) + floor);
        }
        return sum;
    }
}
