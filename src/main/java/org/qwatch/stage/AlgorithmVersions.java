package org.qwatch.stage;

import java.util.Objects;

/**
 * The version of each stage's algorithm. Raise one whenever the stage would give other results from the same input, or
 * its state changes meaning. docs/upgrade.md says what a running monitor then does.
 *
 * @param detect a new version is rebuilt from the recent waveforms, and takes over at the last watermark. What has been
 *     sent by then must still be what {@code Detector.lagUs} says
 * @param locate a new version carries on from the old state, which holds only onsets, events, picks and times. A field
 *     that the old state lacks is read as zero or empty
 * @param measure becomes part of each measurement's method
 * @param change a new version is rebuilt from the measurements, and takes over after the last step that the old one gave
 */
public record AlgorithmVersions(int detect, int locate, int measure, int change) {
    public static final AlgorithmVersions CURRENT = new AlgorithmVersions(2, 2, 2, 2);

    /** The version of the program as a whole. */
    public static final String PROGRAM =
            Objects.requireNonNullElse(AlgorithmVersions.class.getPackage().getImplementationVersion(), "unpackaged");
}
