package org.qwatch.format.metadata;

import edu.sc.seis.seisFile.fdsnws.stationxml.Response;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Location;
import org.qwatch.model.network.ChannelEpoch;
import org.qwatch.model.waveform.ChannelId;

/**
 * A channel's epoch as a file states it. A number that the file does not give is NaN.
 *
 * @param buriedM the sensor's depth below the surface
 */
record ChannelEntry(
        ChannelId channel,
        long startUs,
        long endUs,
        Location location,
        double buriedM,
        double azimuthDeg,
        double dipDeg,
        double rateHz,
        @Nullable Response response) {
    static final Location NOWHERE = new Location(Double.NaN, Double.NaN, Double.NaN);

    /** Returns the epoch at a station's site, which is {@link #NOWHERE} until another file gives it. */
    ChannelEpoch epoch(Location site, Consumer<String> warnings) {
        return new ChannelEpoch(
                channel,
                startUs,
                endUs,
                isOnEarth(site) ? sensor(site, warnings) : site,
                azimuthDeg,
                dipDeg,
                rateHz,
                Cascade.response(response, rateHz, warnings));
    }

    /** A channel's elevation is the sensor's; a file that repeats the station's beside a depth means the surface. */
    private Location sensor(Location site, Consumer<String> warnings) {
        boolean unset = location.latitude() == 0 && location.longitude() == 0 && site.latitude() != 0;
        if (!isOnEarth(location) || unset) {
            warnings.accept("its coordinates are missing or impossible; the station's are used");
            return site;
        }
        double buriedKm = buriedM / 1000;
        return buriedKm > 0 && buriedKm < 12 && location.depthKm() == site.depthKm()
                ? new Location(location.latitude(), location.longitude(), location.depthKm() + buriedKm)
                : location;
    }

    static boolean isOnEarth(Location location) {
        return Math.abs(location.latitude()) <= 90
                && Math.abs(location.longitude()) <= 360
                && location.depthKm() >= -9
                && location.depthKm() <= 12;
    }
}
