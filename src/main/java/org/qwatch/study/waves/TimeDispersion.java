package org.qwatch.study.waves;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.complex.Complex;
import org.qwatch.numerics.Fourier;
import org.qwatch.numerics.Stats;

/**
 * Turns what the scheme recorded into a seismogram without the error of its time step. Leapfrog steps of Δt answer at
 * frequency f exactly as continuous time does at sin(π f Δt) / (π Δt), so the spectrum is read at the shifted
 * frequencies, and the source's own spectrum is put right (Stork 2013; Koene et al. 2018).
 */
final class TimeDispersion {
    /** In peak frequencies of the source, whose spectrum is 10⁻⁷ of its peak there. */
    private static final double HIGHEST = 4.5;

    /** The run goes on for so many periods of the source past the duration, and that part is tapered. */
    private static final double TAPER_PERIODS = 2;

    private static final double LEAST_SAMPLES_PER_PERIOD = 20;

    /** The scheme is recorded once in so many steps, which is enough for all that the source holds. */
    final int stride;

    final int recorded;
    final double rateHz;

    private final RickerSource source;
    private final double durationS;
    private final double stepS;

    TimeDispersion(WaveModel model, double stepS) {
        this.stepS = stepS;
        source = model.source();
        durationS = model.durationS();
        stride = (int) Math.max(1, 1 / (2.2 * HIGHEST * source.peakHz() * stepS));
        recorded = (int) Math.ceil((durationS + TAPER_PERIODS / source.peakHz()) / (stride * stepS)) + 1;
        double leastHz = LEAST_SAMPLES_PER_PERIOD * source.peakHz();
        double decade = Math.pow(10, Math.floor(Math.log10(leastHz)));
        rateHz = decade
                * DoubleStream.of(1, 2, 5, 10)
                        .filter(each -> each * decade >= leastHz)
                        .findFirst()
                        .orElseThrow();
    }

    /** Takes velocities from the middle of every {@link #stride}th step, and returns them from time 0 at {@link #rateHz}. */
    double[] remove(float[] velocities, double scale) {
        double intervalS = stride * stepS;
        double[] tapered = new double[recorded];
        Arrays.setAll(tapered, n -> {
            double past = Stats.clamp((n * intervalS - durationS) * source.peakHz() / TAPER_PERIODS, 0, 1);
            return velocities[n] * (1 + Math.cos(Math.PI * past)) / 2;
        });
        int length = 2 * Integer.highestOneBit((int) (1.2 * recorded * intervalS * rateHz));
        double[] spectrum = new double[length];
        for (int bin = 1; bin * rateHz / length < HIGHEST * source.peakHz(); bin++) {
            double hz = bin * rateHz / length;
            double schemeHz = Math.asin(Math.PI * hz * stepS) / (Math.PI * stepS);
            Complex value = transform(tapered, schemeHz * intervalS)
                    .multiply(new Complex(0, -Math.PI * schemeHz * stepS).exp())
                    .multiply(source.spectrum(hz).divide(source.spectrum(schemeHz)))
                    .multiply(scale * intervalS * rateHz);
            spectrum[2 * bin] = value.getReal();
            spectrum[2 * bin + 1] = value.getImaginary();
        }
        spectrum[0] = DoubleStream.of(tapered).sum() * scale * intervalS * rateHz;
        Fourier.inverse(spectrum);
        return Arrays.copyOf(spectrum, (int) Math.round(durationS * rateHz) + 1);
    }

    /** Sums by Horner's rule. */
    private static Complex transform(double[] samples, double cyclesPerSample) {
        double cos = Math.cos(2 * Math.PI * cyclesPerSample);
        double sin = -Math.sin(2 * Math.PI * cyclesPerSample);
        double real = 0;
        double imaginary = 0;
        for (int n = samples.length - 1; n >= 0; n--) {
            double turned = real * cos - imaginary * sin + samples[n];
            imaginary = real * sin + imaginary * cos;
            real = turned;
        }
        return new Complex(real, imaginary);
    }
}
