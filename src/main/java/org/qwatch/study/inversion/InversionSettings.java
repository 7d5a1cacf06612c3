package org.qwatch.study.inversion;

import org.jspecify.annotations.Nullable;
import org.qwatch.numerics.Lsqr;

/**
 * How a model is made.
 *
 * @param likeKm the side of the cubes whose earthquakes share one ray to each station
 * @param dampingS null to take the corner of the L-curve
 * @param smoothingKm the length below which smoothing outweighs damping
 * @param leastRays through a cell for it to count as resolved
 */
public record InversionSettings(
        double likeKm,
        @Nullable Double dampingS,
        double smoothingKm,
        Lsqr.Limits limits,
        boolean stationTerms,
        boolean eventTerms,
        boolean offsetAndAverage,
        int leastRays) {}
