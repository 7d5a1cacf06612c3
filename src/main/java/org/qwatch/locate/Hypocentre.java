package org.qwatch.locate;

import org.qwatch.detect.Pick;
import org.qwatch.earth.Phase;
import org.qwatch.earth.Point;
import org.qwatch.waveform.Time;

/** Where and when a source may have been. */
record Hypocentre(Point point, long originUs) {
    long arrivalUs(Site site, Phase phase) {
        return originUs + Time.micros(site.travelS(phase, point));
    }

    double residualS(Site site, Pick pick) {
        return Time.seconds(pick.timeUs() - originUs) - site.travelS(pick.phase(), point);
    }
}
