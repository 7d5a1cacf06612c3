package org.qwatch.stage.change;

/** A value and its standard error. */
record Estimate(double value, double sigma) {
    static final Estimate NONE = new Estimate(Double.NaN, Double.NaN);

    double z() {
        return value / sigma;
    }

    boolean isKnown() {
        return !Double.isNaN(sigma);
    }
}
