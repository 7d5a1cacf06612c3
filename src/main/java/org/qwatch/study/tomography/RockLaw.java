package org.qwatch.study.tomography;

/**
 * Laboratory laws of loss in hot mantle rock, 1/Q = factor × f^-0.28 × exp(-energy / RT): Kampfmann and Berckhemer
 * (1985), as given by Rodd (2016, equation 4.10).
 */
public enum RockLaw {
    PERIDOTITE(5.3e4, 163e3),
    DUNITE(3e5, 195e3);

    private static final double FREQUENCY_EXPONENT = -0.28;
    private static final double GAS_CONSTANT = 8.314462618;
    private static final double ZERO_CELSIUS_K = 273.15;

    private final double factor;
    private final double joulesPerMole;

    RockLaw(double factor, double joulesPerMole) {
        this.factor = factor;
        this.joulesPerMole = joulesPerMole;
    }

    /** Returns the temperature at which heat alone would give a positive 1/Q. */
    public double celsius(double inverseQ, double frequencyHz) {
        double exponent = Math.log(factor * Math.pow(frequencyHz, FREQUENCY_EXPONENT) / inverseQ);
        return joulesPerMole / (GAS_CONSTANT * exponent) - ZERO_CELSIUS_K;
    }
}
