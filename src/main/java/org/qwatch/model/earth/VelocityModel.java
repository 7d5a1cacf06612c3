package org.qwatch.model.earth;

import java.util.function.ToDoubleFunction;

/** Wave speeds, and the first arrivals that follow from them. Implementations are safe to share between threads. */
public interface VelocityModel {
    double speedKmS(Phase phase, Point point);

    /** Traces the first arrival. */
    Ray ray(Phase phase, Point source, Point receiver);

    /** Returns first-arrival times from any source to one receiver, fast enough for a search over sources. */
    ToDoubleFunction<Point> timesTo(Phase phase, Point receiver);
}
