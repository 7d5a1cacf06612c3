package org.qwatch.model.earth;

/**
 * Kilometres east and north of the volcano, by the azimuthal equidistant projection of a sphere. It holds across the
 * 180th meridian and near the poles.
 */
public record LocalFrame(double latitude, double longitude) {
    private static final double EARTH_RADIUS_KM = 6371;

    public Point point(Location location) {
        double centre = Math.toRadians(latitude);
        double lat = Math.toRadians(location.latitude());
        double lon = Math.toRadians(location.longitude() - longitude);
        double east = Math.cos(lat) * Math.sin(lon);
        double north = Math.cos(centre) * Math.sin(lat) - Math.sin(centre) * Math.cos(lat) * Math.cos(lon);
        double up = Math.sin(centre) * Math.sin(lat) + Math.cos(centre) * Math.cos(lat) * Math.cos(lon);
        double sine = Math.sqrt(east * east + north * north);
        double scale = EARTH_RADIUS_KM * (sine < 1e-12 ? 1 : Math.atan2(sine, up) / sine);
        return new Point(scale * east, scale * north, location.depthKm());
    }

    public Location location(Point point) {
        double centre = Math.toRadians(latitude);
        double arc = Math.hypot(point.eastKm(), point.northKm()) / EARTH_RADIUS_KM;
        double azimuth = Math.atan2(point.eastKm(), point.northKm());
        double sinLat = Math.sin(centre) * Math.cos(arc) + Math.cos(centre) * Math.sin(arc) * Math.cos(azimuth);
        double lon = Math.atan2(
                Math.sin(azimuth) * Math.sin(arc) * Math.cos(centre), Math.cos(arc) - Math.sin(centre) * sinLat);
        return new Location(
                Math.toDegrees(Math.asin(sinLat)),
                Math.IEEEremainder(longitude + Math.toDegrees(lon), 360),
                point.depthKm());
    }
}
