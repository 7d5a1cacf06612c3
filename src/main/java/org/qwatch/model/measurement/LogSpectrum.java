package org.qwatch.model.measurement;

import org.qwatch.numerics.Stats;

/** Log amplitudes by whole hertz, each with a weight that is its inverse variance, or 0 where there is no value. */
public record LogSpectrum(double[] values, double[] weights) {
    /** The variance of a log amplitude that is free of noise, from coda and site; and what noise adds, times SNR². */
    private static final double SCATTER_VARIANCE = 0.04;

    private static final double NOISE_VARIANCE = 0.4;

    /**
     * A weighted straight line through a spectrum.
     *
     * @param leverage the weighted sum of squares of the abscissa about its mean: the slope's inverse variance
     */
    public record Line(double intercept, double slope, double leverage) {}

    /** Returns the inverse variance of a log amplitude, given the noise's share of its power. */
    public static double weight(double noiseShare) {
        return 1 / (SCATTER_VARIANCE + NOISE_VARIANCE * noiseShare);
    }

    /** Fits the values, less an offset at each frequency, against an abscissa. */
    public Line line(double[] offsets, double[] abscissa) {
        double sum = 0;
        double x = 0;
        double y = 0;
        double xx = 0;
        double xy = 0;
        for (int hz = 0; hz < weights.length; hz++) {
            double weight = weights[hz];
            if (weight > 0) {
                double value = values[hz] - offsets[hz];
                sum += weight;
                x += weight * abscissa[hz];
                y += weight * value;
                xx += weight * abscissa[hz] * abscissa[hz];
                xy += weight * abscissa[hz] * value;
            }
        }
        double leverage = xx - x * x / sum;
        double slope = (xy - x * y / sum) / leverage;
        return new Line((y - slope * x) / sum, slope, leverage);
    }

    /** Returns the weighted mean of the values less the offsets and a given slope. */
    public double intercept(double[] offsets, double[] abscissa, double slope) {
        double sum = 0;
        double y = 0;
        for (int hz = 0; hz < weights.length; hz++) {
            if (weights[hz] > 0) {
                sum += weights[hz];
                y += weights[hz] * (values[hz] - offsets[hz] - slope * abscissa[hz]);
            }
        }
        return y / sum;
    }

    /** Returns the weighted sum of squares of the values less the offsets and a line. */
    public double misfit(double[] offsets, double[] abscissa, Line line) {
        double sum = 0;
        for (int hz = 0; hz < weights.length; hz++) {
            if (weights[hz] > 0) {
                sum += weights[hz]
                        * Stats.square(values[hz] - offsets[hz] - line.intercept() - line.slope() * abscissa[hz]);
            }
        }
        return sum;
    }

    /** Returns the number of frequencies that have a value. */
    public int count() {
        int count = 0;
        for (double weight : weights) {
            count += weight > 0 ? 1 : 0;
        }
        return count;
    }
}
