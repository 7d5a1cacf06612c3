package org.qwatch.stage.measure;

/** The configuration's {@code methods} section: a switch for each second opinion. P-wave t* is always measured. */
public record Methods(
        boolean sWaves,
        boolean spectralRatio,
        boolean waveformMatch,
        boolean coda,
        boolean classify,
        boolean amplitudes,
        boolean families) {
    public static final Methods DEFAULTS = new Methods(true, true, true, true, true, true, true);
}
