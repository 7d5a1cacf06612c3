package org.qwatch.study.inversion;

import org.qwatch.model.earth.Point;

/** A cube of sources. Their rays to one station are <i>like rays</i>: they share their way, and so much of their error. */
public record SourceCube(long east, long north, long down) {

    /** The share of a ray's variance that like rays have in common, and that no averaging removes. */
    private static final double COMMON_VARIANCE = 0.5;

    public static SourceCube of(Point source, double sideKm) {
        return new SourceCube(
                (long) Math.floor(source.eastKm() / sideKm), (long) Math.floor(source.northKm() / sideKm), (long)
                        Math.floor(source.depthKm() / sideKm));
    }

    /** Returns the variance of the mean of some like rays, over what it would be if they were independent. */
    public static double varianceFactor(long rays) {
        return COMMON_VARIANCE * rays + 1 - COMMON_VARIANCE;
    }
}
