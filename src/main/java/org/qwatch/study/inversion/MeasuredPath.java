package org.qwatch.study.inversion;

import org.qwatch.model.earth.Point;

/**
 * One accepted t*.
 *
 * @param instrument names the sensor and its response, for two periods compare only where it is the same
 * @param errorS only its ratio to other paths' errors matters
 */
public record MeasuredPath(
        String eventId,
        String station,
        String instrument,
        Point source,
        Point receiver,
        double tstarS,
        double errorS) {}
