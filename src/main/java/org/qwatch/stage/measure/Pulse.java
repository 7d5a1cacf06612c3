package org.qwatch.stage.measure;

import java.util.Arrays;
import org.apache.commons.math3.complex.Complex;
import org.qwatch.numerics.Fourier;

/**
 * The model as a causal pulse in time. Passed through a path's instrument and tapers, it shows how they distort the
 * spectrum, and the fit takes that distortion off the data.
 */
final class Pulse {
    /** A picker finds the pulse about where it reaches this share of its peak. */
    private static final double ONSET_SHARE = 0.05;

    private final double rateHz;
    private final double[] logSource;
    private final double[] sourcePhase;
    private final double[] perTstar;
    private final double[] phasePerTstar;

    Pulse(SpectralModel model, double cornerHz, double rateHz, MeasureSettings settings) {
        this.rateHz = rateHz;
        int length = length(rateHz, settings);
        logSource = new double[length / 2 + 1];
        perTstar = new double[length / 2 + 1];
        Arrays.setAll(logSource, bin -> model.logSource(bin * rateHz / length, cornerHz));
        Arrays.setAll(perTstar, bin -> model.perTstar(bin * rateHz / length));
        sourcePhase = Fourier.minimumPhase(logSource);
        phasePerTstar = Fourier.minimumPhase(perTstar);
    }

    /** Returns the number of samples in a pulse: a power of two long enough for its tail to die away. */
    static int length(double rateHz, MeasureSettings settings) {
        return Integer.highestOneBit((int) (2 * Math.max(1, settings.windowS()) * rateHz) - 1) * 2;
    }

    /** Returns the log velocity amplitude, for a unit plateau, that the path's tapers would measure at whole hertz. */
    double[] logTapered(Spectrum path, double tstarS) {
        int length = 2 * (logSource.length - 1);
        double[] pulse = new double[length];
        for (int bin = 1; bin < length / 2; bin++) {
            double amplitude =
                    2 * Math.PI * bin * rateHz * rateHz / length * Math.exp(logSource[bin] + tstarS * perTstar[bin]);
            double phase = Math.PI / 2 + sourcePhase[bin] + tstarS * phasePerTstar[bin];
            double real = amplitude * Math.cos(phase);
            double imaginary = amplitude * Math.sin(phase);
            Complex gain = path.instrument.atPulseBins()[bin];
            pulse[2 * bin] = real * gain.getReal() - imaginary * gain.getImaginary();
            pulse[2 * bin + 1] = real * gain.getImaginary() + imaginary * gain.getReal();
        }
        Fourier.inverse(pulse);
        double peak = 0;
        for (double sample : pulse) {
            peak = Math.max(peak, Math.abs(sample));
        }
        int onset = 0;
        while (onset < length / 4 && Math.abs(pulse[onset]) < ONSET_SHARE * peak) {
            onset++;
        }
        int lead = path.windows.pick() - path.windows.start();
        double[] window = new double[path.windows.length()];
        for (int i = 0; i < window.length; i++) {
            window[i] = pulse[(i - lead + onset) & (length - 1)];
        }
        double[] logs = path.tapers.power(window, 0, path.weight.length - 1);
        for (int hz = 1; hz < logs.length; hz++) {
            logs[hz] = Math.log(logs[hz]) / 2 - path.instrument.logGain()[hz];
        }
        return logs;
    }
}
