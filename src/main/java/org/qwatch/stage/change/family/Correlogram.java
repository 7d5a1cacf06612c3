package org.qwatch.stage.change.family;

import org.qwatch.model.measurement.Snippet;
import org.qwatch.numerics.Fourier;
import org.qwatch.numerics.Rows;

/** The first five seconds of a waveform, transformed so that it can be correlated with many others cheaply. */
final class Correlogram {
    private static final int LENGTH = 256;
    private static final int START = Snippet.PICK / 2;

    /** Picks of like events differ by less than a second, even where they are emergent or only predicted. */
    private static final int MOST_LAG = Snippet.RATE_HZ;

    /** The samples at each end that are tapered. */
    private static final double RAMP = 12;

    private static final double LOW_HZ = 1;
    private static final double HIGH_HZ = 15;

    /** The best correlation, and by how many samples the other waveform comes later. */
    record Peak(double correlation, double lag) {}

    private final double[] spectrum = new double[LENGTH];

    Correlogram(double[] waveform) {
        int count = Math.min(LENGTH, waveform.length - START);
        System.arraycopy(waveform, START, spectrum, 0, count);
        Fourier.taper(spectrum, count, RAMP / count);
        Fourier.forward(spectrum);
        double power = Double.MIN_NORMAL;
        for (int i = 0; i < LENGTH; i++) {
            double hz = (i >> 1) * Snippet.RATE_HZ / (double) LENGTH;
            spectrum[i] = hz < LOW_HZ || hz > HIGH_HZ ? 0 : spectrum[i];
            power += spectrum[i] * spectrum[i];
        }
        Rows.scale(spectrum, Math.sqrt(LENGTH / (2 * power)));
    }

    Peak with(Correlogram other) {
        double[] a = spectrum;
        double[] b = other.spectrum;
        double[] cross = new double[LENGTH];
        for (int i = 2; i < LENGTH; i += 2) {
            cross[i] = a[i] * b[i] + a[i + 1] * b[i + 1];
            cross[i + 1] = a[i] * b[i + 1] - a[i + 1] * b[i];
        }
        Fourier.inverse(cross);
        int best = 0;
        for (int lag = -MOST_LAG; lag <= MOST_LAG; lag++) {
            best = cross[lag & (LENGTH - 1)] > cross[best & (LENGTH - 1)] ? lag : best;
        }
        double before = cross[(best - 1) & (LENGTH - 1)];
        double at = cross[best & (LENGTH - 1)];
        double after = cross[(best + 1) & (LENGTH - 1)];
        double shift = at > before && at > after ? (after - before) / (2 * (2 * at - before - after)) : 0;
        return new Peak(Math.min(1, at + shift * (after - before) / 4), best + shift);
    }
}
