package org.qwatch.study.waves;

import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.config.Default;
import org.qwatch.model.settings.Require;
import org.qwatch.numerics.Stats;

/**
 * A line source whose force, or moment rate, is the Ricker pulse (1 - 2a) exp(-a), with a = (π f (t - delay))².
 *
 * @param zM null on the surface
 */
record RickerSource(
        double xM,
        @Nullable Double zM,
        @Default("explosion") Kind kind,
        double peakHz) {
    /** At the pulse's peak, per metre of the line. The force points down. */
    static final double FORCE_N = 1e6;

    static final double MOMENT_RATE_NM_S = 1e9;

    /** How the source acts on the medium. */
    public enum Kind {
        EXPLOSION,
        VERTICAL_FORCE
    }

    public RickerSource {
        Require.between("peak-hz", peakHz, 0.01, 1000);
    }

    /** Returns the time of the peak, late enough for the pulse to start from nothing. */
    double delayS() {
        return 1.5 / peakHz;
    }

    /** Returns the frequency at which the spectrum has fallen to 3% of its peak. */
    double highestHz() {
        return 2.5 * peakHz;
    }

    double at(double timeS) {
        double a = Stats.square(Math.PI * peakHz * (timeS - delayS()));
        return (1 - 2 * a) * Math.exp(-a);
    }

    /** Returns the Fourier transform of the pulse, with the kernel exp(-iωt). */
    Complex spectrum(double hz) {
        double a = Stats.square(hz / peakHz);
        return new Complex(-a, -2 * Math.PI * hz * delayS()).exp().multiply(2 * a / (peakHz * Math.sqrt(Math.PI)));
    }
}
