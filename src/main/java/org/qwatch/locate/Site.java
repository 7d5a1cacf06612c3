package org.qwatch.locate;

import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.qwatch.earth.Location;
import org.qwatch.earth.Phase;
import org.qwatch.earth.Point;
import org.qwatch.earth.VelocityModel;
import org.qwatch.earth.Volcano;
import org.qwatch.network.Network;
import org.qwatch.waveform.ChannelId;

/** A sensor's place, with travel times to it. */
record Site(String station, Location location, Point point, ToDoubleFunction<Point> p, ToDoubleFunction<Point> s) {
    /** Returns null for a station without coordinates. */
    static @Nullable Site of(ChannelId channel, long timeUs, Network network, Volcano volcano) {
        Location location = network.location(channel, timeUs);
        if (location == null) {
            return null;
        }
        Point point = volcano.frame().point(location);
        VelocityModel velocity = volcano.velocity();
        return new Site(
                channel.stationId(),
                location,
                point,
                velocity.timesTo(Phase.P, point),
                velocity.timesTo(Phase.S, point));
    }

    double travelS(Phase phase, Point source) {
        return (phase == Phase.P ? p : s).applyAsDouble(source);
    }
}
