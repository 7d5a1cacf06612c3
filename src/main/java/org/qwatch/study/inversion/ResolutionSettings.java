package org.qwatch.study.inversion;

import java.util.List;
import org.qwatch.model.earth.Point;

/**
 * How a model is tested.
 *
 * @param checkersKm the side of a square in each checkerboard
 * @param checkerContrast 1/Q in the high squares less that in the low
 * @param spikes where to put them; if empty, in well-crossed cells of each layer
 * @param draws 0 for no Monte Carlo test
 */
public record ResolutionSettings(
        List<Double> checkersKm,
        double checkerContrast,
        List<Point> spikes,
        int jackknifeParts,
        int draws,
        long seed) {}
