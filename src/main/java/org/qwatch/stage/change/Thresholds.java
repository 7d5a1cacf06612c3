package org.qwatch.stage.change;

import org.apache.commons.math3.special.Erf;

/**
 * The scores that raise an alarm, in standard errors. Half of the volcano's false-alarm rate goes to the zones and half
 * to the scan. Each is divided over its independent looks: a threshold z, passed in either direction, gives
 * {@code looks × erfc(z / √2)} false alarms a year.
 *
 * @param site for a suspect station, which pages nobody and so needs only the least significance
 * @param leastSize in 1/Q: a change that is smaller, even with its error, is of no interest however sure it is
 */
record Thresholds(double zone, double scan, double site, double leastSize) {
    /** With any one station or event left out, a change must keep this share of its threshold. */
    static final double SURVIVAL = 0.65;

    /** An alarm holds down to this share of its threshold. */
    static final double HOLDS = 0.5;

    /** Onsets and events give about one independent look a day: a busier volcano's are bounded by the drift. */
    private static final double LOOKS_PER_YEAR = 365;

    /** The scan's regions overlap and share rays, so about this many are independent. */
    private static final double INDEPENDENT_REGIONS = 30;

    /** Errors by which a change must exceed a limit to pass it four times in five. */
    private static final double POWER = 0.84;

    public static Thresholds of(MonitorSettings settings, int zones) {
        double half = settings.falseAlarmsPerYear() / 2;
        return new Thresholds(
                Math.max(settings.significance(), z(half / zones)),
                Math.max(settings.significance(), z(half / INDEPENDENT_REGIONS)),
                settings.significance(),
                settings.changeOfInterest() / 4);
    }

    private static double z(double alarmsPerYear) {
        return Math.sqrt(2) * Erf.erfcInv(alarmsPerYear / LOOKS_PER_YEAR);
    }

    /** Returns the change in a column that would pass every test four times in five; infinite if none would. */
    double detectable(Regression model, int column, double threshold) {
        Estimate estimate = model.estimate(column);
        return estimate.isKnown()
                ? Math.max(
                        Math.max((threshold + POWER) * estimate.sigma(), leastSize),
                        (SURVIVAL * threshold + POWER)
                                * model.withoutOneStation(column).sigma())
                : Double.POSITIVE_INFINITY;
    }
}
