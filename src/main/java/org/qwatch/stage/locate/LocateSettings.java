package org.qwatch.stage.locate;

import org.qwatch.model.settings.Require;

/**
 * The configuration's {@code locate} section.
 *
 * @param minStations stations with a pick that an event needs
 * @param toleranceS how far a P pick near the source may lie from its predicted time; it widens with travel time
 * @param maxErrorKm an epicentre or depth less sure than this is a poor location; 0 suits it to the grid
 * @param maxGapDeg an azimuthal gap wider than this is a poor location
 */
public record LocateSettings(int minStations, double toleranceS, double maxErrorKm, double maxGapDeg) {
    public static final LocateSettings DEFAULTS = new LocateSettings(4, 0.25, 0, 300);

    public LocateSettings {
        Require.between("min-stations", minStations, 3, 50);
        Require.between("tolerance-s", toleranceS, 0.02, 5);
        Require.between("max-error-km", maxErrorKm, 0, 100);
        Require.between("max-gap-deg", maxGapDeg, 45, 360);
    }
}
