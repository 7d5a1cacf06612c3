package org.qwatch.model.earth;

/** A place on or in the Earth. Depth is km below sea level, negative above it. */
public record Location(double latitude, double longitude, double depthKm) {
    public static Location atElevation(double latitude, double longitude, double elevationM) {
        return new Location(latitude, longitude, -elevationM / 1000);
    }

    public double elevationM() {
        return -depthKm * 1000;
    }
}
