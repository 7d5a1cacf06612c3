package org.qwatch.stage.detect;

import org.qwatch.model.settings.Require;

/**
 * The configuration's {@code detect} section.
 *
 * @param threshold the rise in amplitude at which an onset counts as a pick by itself; weaker onsets only join events
 * @param cutAfterS seconds of waveform kept after an onset, for its S wave and coda
 */
public record DetectSettings(double threshold, double cutAfterS) {
    public static final DetectSettings DEFAULTS = new DetectSettings(3, 24);

    public DetectSettings {
        Require.between("threshold", threshold, 1.5, 100);
        Require.between("cut-after-s", cutAfterS, 5, 120);
    }
}
