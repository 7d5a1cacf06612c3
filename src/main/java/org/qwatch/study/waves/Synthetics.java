package org.qwatch.study.waves;

import java.util.List;

/**
 * What a run gives.
 *
 * @param motions in the order of the model's receivers
 */
public record Synthetics(double rateHz, List<Motion> motions, List<Frame> frames, double stepS, int steps) {
    /** Ground velocity in m/s from time 0, to the right and downward. */
    public record Motion(String name, double[] x, double[] z) {}

    /** The size of the ground's velocity in m/s at one time, in rows from the top left of the model. */
    public record Frame(double timeS, float[][] speeds) {}
}
