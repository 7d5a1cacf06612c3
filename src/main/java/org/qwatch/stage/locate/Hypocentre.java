package org.qwatch.stage.locate;

import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.onset.Pick;
import org.qwatch.model.waveform.Time;

/** Where and when a source may have been. */
record Hypocentre(Point point, long originUs) {
    long arrivalUs(Site site, Phase phase) {
        return originUs + Time.micros(site.travelS(phase, point));
    }

    double residualS(Site site, Pick pick) {
        return Time.seconds(pick.timeUs() - originUs) - site.travelS(pick.phase(), point);
    }
}
