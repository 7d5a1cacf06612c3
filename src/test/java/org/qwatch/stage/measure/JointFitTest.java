package org.qwatch.stage.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.qwatch.Bench;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.network.Response;
import org.qwatch.numerics.Fourier;
import org.qwatch.numerics.Stats;

/** Pulses made from the closed form of a damped oscillator and Futterman's operator, which the fit does not use. */
class JointFitTest {
    private static final MeasureSettings SETTINGS = MeasureSettings.DEFAULTS;
    private static final double CORNER_HZ = 12;
    private static final double[] TSTARS_S = {0.02, 0.03, 0.04, 0.05};
    private static final int LENGTH = 1024;

    /** Takes a gain by frequency that the metadata do not know of. */
    private static Spectrum path(double tstarS, boolean calibrated, DoubleUnaryOperator hidden) {
        double[] samples = new double[LENGTH];
        for (int bin = 1; bin < LENGTH / 2; bin++) {
            double hz = bin * 100.0 / LENGTH;
            Complex wave = new Complex(
                            -Math.PI * hz * tstarS, 2 * hz * tstarS * Math.log(hz / 100) - 2 * Math.PI * hz * 5)
                    .exp()
                    .multiply(new Complex(0, 1e6 * hz * hidden.applyAsDouble(hz)))
                    .divide(new Complex(1 - Stats.square(hz / CORNER_HZ), Math.sqrt(2) * hz / CORNER_HZ))
                    .multiply(Instrument.HIGH_PASS.response(hz, 100));
            samples[2 * bin] = wave.getReal();
            samples[2 * bin + 1] = wave.getImaginary();
        }
        Fourier.inverse(samples);
        Random noise = new Random(3);
        Arrays.setAll(samples, i -> samples[i] + 0.1 * noise.nextGaussian());
        Instrument instrument =
                Instrument.of(Bench.id(0, "HHZ"), null, calibrated ? new Response(List.of()) : null, 100, SETTINGS);
        return new Spectrum(samples, Phase.P, new Windows(501, 471, 100), 1, 100, instrument, SETTINGS);
    }

    private static void assertUndisturbedBy(List<Spectrum> others) {
        List<Spectrum> spectra = new ArrayList<>();
        Arrays.stream(TSTARS_S).forEach(tstarS -> spectra.add(path(tstarS, true, hz -> 1)));
        spectra.addAll(others);
        JointFit fit = JointFit.of(spectra, new CornerSearch(SETTINGS), SETTINGS);

        assertThat(fit.cornerHz()).isCloseTo(CORNER_HZ, withinPercentage(5));
        assertThat(fit.paths().stream()
                        .limit(4)
                        .mapToDouble(JointFit.PathFit::tstarS)
                        .toArray())
                .containsExactly(TSTARS_S, within(0.0015));
    }

    @Test
    void soundPathsGiveBackTheirCornerAndTstar() {
        assertUndisturbedBy(List.of());
    }

    @Test
    void uncalibratedGeophonesDoNotMoveTheCornerHoweverMany() {
        assertUndisturbedBy(Collections.nCopies(8, path(0.03, false, hz -> hz * hz / Math.hypot(hz * hz, 100))));
    }

    @Test
    void aCalibratedPathWithAResonantSiteDoesNotMoveIt() {
        assertUndisturbedBy(List.of(path(0.03, true, hz -> 1 + 15 / (1 + Stats.square((hz - 22) / 4)))));
    }
}
