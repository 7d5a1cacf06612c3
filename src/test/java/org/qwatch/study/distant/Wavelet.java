package org.qwatch.study.distant;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.qwatch.numerics.Fourier;
import org.qwatch.numerics.Stats;

/** A made-up arrival. Its loss is a minimum-phase filter, which shares no code with the operator that is fitted. */
final class Wavelet {
    private static final int LENGTH = 4096;
    private static final int ECHOES = 50;

    private final double rateHz;
    private final double cornerHz;
    private final double secondS;
    private final double[] lossPhase;

    /** A Brune pulse, and a second one of half its size at a random time after. */
    Wavelet(double rateHz, double cornerHz, Random random) {
        this.rateHz = rateHz;
        this.cornerHz = cornerHz;
        secondS = random.nextDouble(0.3, 1.5) / cornerHz;
        lossPhase = Fourier.minimumPhase(IntStream.rangeClosed(0, LENGTH / 2)
                .mapToDouble(bin -> -Math.PI * bin * rateHz / LENGTH)
                .toArray());
    }

    /**
     * Returns ground velocity.
     *
     * @param scatterSnr the direct wave's amplitude over that of 50 random echoes in the next ten periods, as in Adams (2009)
     * @param ambientSnr its peak over the RMS of noise that has its own spectrum
     */
    double[] record(double atS, double tstarS, double scatterSnr, double ambientSnr, Random random) {
        double[] echoes = new double[LENGTH];
        for (int k = 0; k < ECHOES; k++) {
            echoes[(int) (random.nextDouble(10) / cornerHz * rateHz)] +=
                    random.nextGaussian() / Math.sqrt(ECHOES) / scatterSnr;
        }
        echoes[0] += 1;
        Fourier.forward(echoes);
        double[] signal = new double[LENGTH];
        double[] noise = new double[LENGTH];
        // The filter delays the corner frequency, which is put back so that a delay is the rock's alone.
        int corner = (int) Math.round(cornerHz * LENGTH / rateHz);
        for (int bin = 1; bin < LENGTH / 2; bin++) {
            double hz = bin * rateHz / LENGTH;
            Complex direct = new Complex(0, hz)
                    .divide(new Complex(1, hz / cornerHz).pow(2))
                    .multiply(new Complex(0, -2 * Math.PI * hz * secondS)
                            .exp()
                            .multiply(0.5)
                            .add(1))
                    .multiply(new Complex(
                                    -Math.PI * hz * tstarS,
                                    tstarS * (lossPhase[bin] - lossPhase[corner] * bin / corner)
                                            - 2 * Math.PI * hz * atS)
                            .exp());
            Complex all = direct.multiply(new Complex(echoes[2 * bin], echoes[2 * bin + 1]));
            signal[2 * bin] = all.getReal();
            signal[2 * bin + 1] = all.getImaginary();
            noise[2 * bin] = direct.abs() * random.nextGaussian();
            noise[2 * bin + 1] = direct.abs() * random.nextGaussian();
        }
        Fourier.inverse(signal);
        Fourier.inverse(noise);
        double peak = DoubleStream.of(signal).map(Math::abs).max().orElseThrow();
        double level = Math.sqrt(Stats.power(noise, 0, LENGTH)) * ambientSnr;
        Arrays.setAll(signal, i -> signal[i] / peak + noise[i] / level);
        return signal;
    }
}
