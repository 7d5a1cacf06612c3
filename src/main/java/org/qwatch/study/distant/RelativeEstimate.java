package org.qwatch.study.distant;

/** One estimator's t* at one station, in samples and up to a constant, with the error that its misfit implies. */
record RelativeEstimate(double tstar, double sigma) {
    static final RelativeEstimate NONE = new RelativeEstimate(Double.NaN, Double.NaN);

    boolean isKnown() {
        return Double.isFinite(tstar) && sigma > 0 && Double.isFinite(sigma);
    }
}
