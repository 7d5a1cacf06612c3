package org.qwatch.stage.locate;

import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.VelocityModel;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.network.Network;
import org.qwatch.model.waveform.ChannelId;

/** A sensor's place, with travel times to it and its station's corrections. */
record Site(
        String station,
        Location location,
        Point point,
        ToDoubleFunction<Point> p,
        ToDoubleFunction<Point> s,
        double pDelayS,
        double sDelayS) {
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
                velocity.timesTo(Phase.S, point),
                volcano.corrections().delayS(channel.stationId(), Phase.P),
                volcano.corrections().delayS(channel.stationId(), Phase.S));
    }

    /** Returns the time from origin to arrival, with the correction. */
    double travelS(Phase phase, Point source) {
        return alongRayS(phase, source) + delayS(phase);
    }

    double delayS(Phase phase) {
        return phase == Phase.P ? pDelayS : sDelayS;
    }

    /** Returns the velocity model's time alone. */
    double alongRayS(Phase phase, Point source) {
        return (phase == Phase.P ? p : s).applyAsDouble(source);
    }
}
