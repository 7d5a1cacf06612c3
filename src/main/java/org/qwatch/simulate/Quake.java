package org.qwatch.simulate;

import org.qwatch.model.earth.Point;

/**
 * A simulated earthquake.
 *
 * @param bruneShare from 0 for Boatwright's sharp corner, which the fit assumes, to 1 for Brune's soft one
 * @param directivity the share by which the corner rises toward the rupture's direction
 * @param mechanism earthquakes with the same number radiate alike and rupture the same way
 * @param resonanceQ of a resonant source, which rings at {@code cornerHz}; 0 for a brittle one
 */
public record Quake(
        int number,
        long originUs,
        Point source,
        double magnitude,
        double cornerHz,
        double bruneShare,
        double directivity,
        long mechanism,
        double resonanceQ) {
    /** The mechanisms from 2 on stand for this many families, whose earthquakes share their coda too. */
    static final int FAMILIES = 6;

    static final int FIRST_FAMILY = 2;

    boolean repeats() {
        return mechanism >= FIRST_FAMILY && mechanism < FIRST_FAMILY + FAMILIES;
    }

    double momentNm() {
        return Math.pow(10, 1.5 * magnitude + 9.1);
    }
}
