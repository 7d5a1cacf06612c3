package org.qwatch.stage.measure;

/**
 * The displacement spectrum of Rodd (2016, equations 4.2 to 4.4), less its plateau:
 * exp(-π f^(1-α) t*) / (1 + (f/fc)^(nγ))^(1/n).
 */
public record SpectralModel(double sharpness, double falloff, double alpha) {
    /** Returns the natural logarithm of the source's part. */
    public double logSource(double frequencyHz, double cornerHz) {
        return -Math.log1p(Math.pow(frequencyHz / cornerHz, sharpness * falloff)) / sharpness;
    }

    /** Returns the change in log amplitude per second of t*. */
    public double perTstar(double frequencyHz) {
        return -Math.PI * (alpha == 0 ? frequencyHz : Math.pow(frequencyHz, 1 - alpha));
    }
}
