package org.qwatch.stage.measure;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.qwatch.model.measurement.LogSpectrum;

/**
 * One event's spectra, split into what they share and a straight line of each one's own: value = shared(f) + level +
 * t* × (-π f). The shared part is free at every frequency, so no source model is needed and stations with different
 * bands are still compared like with like. Only differences of t* are determined; their weighted mean is made zero.
 *
 * @param shared NaN where no spectrum has a value
 * @param lines each spectrum's own part, whose slope is its relative t*
 */
public record SharedSpectrum(double[] shared, List<LogSpectrum.Line> lines) {
    private static final int MOST_PASSES = 200;
    private static final double SETTLED_S = 2e-6;

    /** Alternates between the two parts. {@code perTstar} is the change in log amplitude per second of t*. */
    public static SharedSpectrum of(List<LogSpectrum> spectra, double[] perTstar) {
        double[] shared = new double[perTstar.length];
        LogSpectrum.Line[] lines = new LogSpectrum.Line[spectra.size()];
        Arrays.setAll(lines, i -> spectra.get(i).line(shared, perTstar));
        for (int pass = 0; pass < MOST_PASSES; pass++) {
            share(spectra, lines, perTstar, shared);
            double moved = 0;
            for (int i = 0; i < lines.length; i++) {
                LogSpectrum.Line line = spectra.get(i).line(shared, perTstar);
                moved = Math.max(moved, Math.abs(line.slope() - lines[i].slope()));
                lines[i] = line;
            }
            if (moved < SETTLED_S) {
                break;
            }
        }
        double mean = Stream.of(lines)
                        .mapToDouble(line -> line.slope() * line.leverage())
                        .sum()
                / Stream.of(lines).mapToDouble(LogSpectrum.Line::leverage).sum();
        Arrays.setAll(shared, hz -> shared[hz] + mean * perTstar[hz]);
        return new SharedSpectrum(
                shared,
                Stream.of(lines)
                        .map(line -> new LogSpectrum.Line(line.intercept(), line.slope() - mean, line.leverage()))
                        .toList());
    }

    /** Returns the t* of the shared part, over the bands of the spectra that it was made from. */
    public double commonS(List<LogSpectrum> spectra, double[] perTstar) {
        double[] weights = new double[perTstar.length];
        spectra.forEach(spectrum -> Arrays.setAll(weights, hz -> weights[hz] + spectrum.weights()[hz]));
        return new LogSpectrum(shared, weights)
                .line(new double[weights.length], perTstar)
                .slope();
    }

    /** Drops the frequencies that a spectrum has to itself, which can tell nothing, and returns the spectra in order. */
    public static List<LogSpectrum> overlapping(List<LogSpectrum> spectra, int highHz) {
        int[] counts = new int[highHz + 1];
        for (LogSpectrum spectrum : spectra) {
            for (int hz = 0; hz < Math.min(counts.length, spectrum.weights().length); hz++) {
                counts[hz] += spectrum.weights()[hz] > 0 ? 1 : 0;
            }
        }
        return spectra.stream()
                .map(spectrum -> {
                    double[] weights = new double[Math.min(counts.length, spectrum.weights().length)];
                    Arrays.setAll(weights, hz -> counts[hz] > 1 ? spectrum.weights()[hz] : 0);
                    return new LogSpectrum(spectrum.values(), weights);
                })
                .toList();
    }

    private static void share(List<LogSpectrum> spectra, LogSpectrum.Line[] lines, double[] perTstar, double[] shared) {
        double[] total = new double[shared.length];
        Arrays.fill(shared, 0);
        for (int i = 0; i < lines.length; i++) {
            double[] weights = spectra.get(i).weights();
            double[] values = spectra.get(i).values();
            for (int hz = 0; hz < weights.length; hz++) {
                if (weights[hz] > 0) {
                    total[hz] += weights[hz];
                    shared[hz] += weights[hz] * (values[hz] - lines[i].intercept() - lines[i].slope() * perTstar[hz]);
                }
            }
        }
        Arrays.setAll(shared, hz -> shared[hz] / total[hz]);
    }
}
