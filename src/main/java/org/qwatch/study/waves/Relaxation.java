package org.qwatch.study.waves;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.qwatch.numerics.Stats;

/**
 * An array of standard linear solids that holds Q constant over a band (Jousset et al. 2004, section 2.4), written as
 *
 * <pre>M(ω) = M∞ - Σ ΔM_l ω_l / (ω_l + iω),    Q = Re M / Im M</pre>
 *
 * All media share the relaxation frequencies ω_l. Each fits its own ΔM_l, in which the condition on Q is linear
 * (Emmerich and Korn 1987).
 */
final class Relaxation {
    private static final int FITTED_FREQUENCIES = 40;

    /** The outer mechanisms lie this factor beyond the band, which evens out the ripple. */
    private static final double OVERHANG = 1.15;

    /** A narrower band is widened to this ratio, or the mechanisms would be too alike to be told apart. */
    private static final double LEAST_RATIO = 10;

    /** A modulus at infinite frequency, and what each mechanism takes from it, in Pa. */
    record Modulus(double unrelaxed, double[] defects) {
        Modulus minus(Modulus other) {
            double[] left = defects.clone();
            Arrays.setAll(left, l -> defects[l] - other.defects[l]);
            return new Modulus(unrelaxed - other.unrelaxed, left);
        }
    }

    private final double lowHz;
    private final double ratio;
    private final double referenceHz;
    private final double[] relaxationHz;

    Relaxation(WaveModel model) {
        WaveModel.ConstantQBand band = model.constantQ();
        ratio = Math.max(LEAST_RATIO, band.highHz() / band.lowHz());
        lowHz = Math.sqrt(band.lowHz() * band.highHz() / ratio);
        referenceHz = model.source().peakHz();
        boolean lossy = model.media().stream().anyMatch(medium -> medium.inverseQp() > 0);
        int count = lossy ? (int) Math.ceil(1 + 1.5 * Math.log10(ratio)) : 0;
        relaxationHz = IntStream.range(0, count)
                .mapToDouble(l -> lowHz / OVERHANG * Math.pow(ratio * OVERHANG * OVERHANG, l / (count - 1.0)))
                .toArray();
    }

    int mechanisms() {
        return relaxationHz.length;
    }

    double relaxationHz(int mechanism) {
        return relaxationHz[mechanism];
    }

    /** Returns λ + 2μ. */
    Modulus ofP(Medium medium) {
        return fit(medium.densityKgM3() * Stats.square(medium.vpMS()), medium.inverseQp());
    }

    Modulus ofS(Medium medium) {
        return fit(medium.densityKgM3() * Stats.square(medium.vsMS()), medium.inverseQs());
    }

    Complex at(Modulus modulus, double hz) {
        Complex sum = new Complex(modulus.unrelaxed());
        for (int l = 0; l < mechanisms(); l++) {
            sum = sum.subtract(new Complex(1, hz / relaxationHz[l]).reciprocal().multiply(modulus.defects()[l]));
        }
        return sum;
    }

    double q(Modulus modulus, double hz) {
        Complex value = at(modulus, hz);
        return value.getReal() / value.getImaginary();
    }

    /** Returns the largest share by which any medium's Q departs, within the band, from what the model asks. */
    double ripple(WaveModel model) {
        WaveModel.ConstantQBand band = model.constantQ();
        return model.media().stream()
                .flatMapToDouble(medium -> DoubleStream.of(medium.inverseQp(), medium.inverseQs()))
                .filter(inverseQ -> inverseQ > 0)
                .distinct()
                .flatMap(inverseQ -> {
                    Modulus modulus = fit(1, inverseQ);
                    return IntStream.rangeClosed(0, FITTED_FREQUENCIES)
                            .mapToDouble(k -> band.lowHz()
                                    * Math.pow(band.highHz() / band.lowHz(), k / (double) FITTED_FREQUENCIES))
                            .map(hz -> Math.abs(q(modulus, hz) * inverseQ - 1));
                })
                .max()
                .orElse(0);
    }

    /** Takes ρv², with v the phase speed at the reference frequency. */
    private Modulus fit(double elastic, double inverseQ) {
        if (inverseQ == 0) {
            return new Modulus(elastic, new double[mechanisms()]);
        }
        RealMatrix terms = new Array2DRowRealMatrix(FITTED_FREQUENCIES, mechanisms());
        for (int k = 0; k < FITTED_FREQUENCIES; k++) {
            for (int l = 0; l < mechanisms(); l++) {
                double x = lowHz * Math.pow(ratio, k / (FITTED_FREQUENCIES - 1.0)) / relaxationHz[l];
                terms.setEntry(k, l, (x + inverseQ) / (1 + x * x));
            }
        }
        RealVector shares =
                new QRDecomposition(terms).getSolver().solve(new ArrayRealVector(FITTED_FREQUENCIES, inverseQ));
        double slowness = at(new Modulus(1, shares.toArray()), referenceHz)
                .sqrt()
                .reciprocal()
                .getReal();
        double unrelaxed = elastic * slowness * slowness;
        return new Modulus(unrelaxed, shares.mapMultiply(unrelaxed).toArray());
    }
}
