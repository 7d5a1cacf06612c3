package org.qwatch.stage.change.family;

import java.util.Arrays;
import org.qwatch.model.measurement.LogSpectrum;

/**
 * The mean log spectrum of a stack's members in one window. Each joins less its own level and change of t*, so the mean
 * grows surer and yet goes on standing for the first.
 *
 * @param counts of the members that had each frequency
 */
public record MeanSpectrum(double[] values, double[] counts) {
    static final MeanSpectrum EMPTY = new MeanSpectrum(new double[RepeatWindow.HERTZ], new double[RepeatWindow.HERTZ]);

    private static final int LEAST_FREQUENCIES = 4;

    /** Returns a repeat's log ratio to the mean, where both have a value. */
    LogSpectrum ratio(LogSpectrum repeat) {
        LogSpectrum ratio = new LogSpectrum(new double[values.length], new double[values.length]);
        for (int hz = 0; hz < values.length; hz++) {
            ratio.values()[hz] = repeat.values()[hz] - values[hz];
            ratio.weights()[hz] = counts[hz] > 0 ? repeat.weights()[hz] : 0;
        }
        return ratio;
    }

    MeanSpectrum with(LogSpectrum member) {
        LogSpectrum ratio = ratio(member);
        boolean first = Arrays.stream(counts).sum() == 0;
        if (!first && ratio.count() < LEAST_FREQUENCIES) {
            return this;
        }
        LogSpectrum.Line line =
                first ? new LogSpectrum.Line(0, 0, 0) : ratio.line(EMPTY.values, RepeatWindow.PER_TSTAR);
        MeanSpectrum mean = new MeanSpectrum(values.clone(), counts.clone());
        for (int hz = 0; hz < values.length; hz++) {
            if (member.weights()[hz] > 0) {
                mean.counts[hz]++;
                mean.values[hz] += (ratio.values()[hz] - line.intercept() - line.slope() * RepeatWindow.PER_TSTAR[hz])
                        / mean.counts[hz];
            }
        }
        return mean;
    }
}
