package org.qwatch.study.waves;

import java.util.Arrays;
import org.apache.commons.math3.complex.Complex;
import org.qwatch.numerics.Fourier;
import org.qwatch.numerics.Stats;

/**
 * The closed-form waves of a line source in uniform rock, from the Green's function -i H₀⁽²⁾(kr) / 4. Loss is
 * Kjartansson's (1979) exactly constant Q, which shares nothing with the standard linear solids under test.
 */
record WholeSpace(Medium rock, RickerSource source) {
    private static final int LENGTH = 4096;

    /** Returns the velocity along x and z at an offset from the source. */
    double[][] velocity(double xM, double zM, double rateHz) {
        double[] pulse = new double[LENGTH];
        Arrays.setAll(pulse, i -> source.at(i / rateHz));
        Fourier.forward(pulse);
        double r = Math.hypot(xM, zM);
        double[] direction = {xM / r, zM / r};
        double[][] motion = new double[2][LENGTH];
        for (int axis = 0; axis < 2; axis++) {
            for (int bin = 1; bin < LENGTH / 2; bin++) {
                double omega = 2 * Math.PI * bin * rateHz / LENGTH;
                Complex p = wavenumber(rock.vpMS(), rock.inverseQp(), omega);
                Complex s = wavenumber(rock.vsMS(), rock.inverseQs(), omega);
                double both = direction[axis] * direction[1];
                Complex green = source.kind() == RickerSource.Kind.EXPLOSION
                        ? p.pow(3)
                                .multiply(hankel(1, p.multiply(r)))
                                .multiply(direction[axis] * RickerSource.MOMENT_RATE_NM_S)
                        : s.pow(2)
                                .multiply(hankel(0, s.multiply(r)))
                                .multiply(axis)
                                .add(curvature(s, r, both, axis))
                                .subtract(curvature(p, r, both, axis))
                                .multiply(new Complex(0, omega * RickerSource.FORCE_N));
                Complex value = green.multiply(new Complex(0, -0.25 / (rock.densityKgM3() * omega * omega)))
                        .multiply(new Complex(pulse[2 * bin], pulse[2 * bin + 1]));
                motion[axis][2 * bin] = value.getReal();
                motion[axis][2 * bin + 1] = value.getImaginary();
            }
            Fourier.inverse(motion[axis]);
        }
        return motion;
    }

    private Complex wavenumber(double speedMS, double inverseQ, double omega) {
        double gamma = Math.atan(inverseQ) / Math.PI;
        return new Complex(1, -Math.tan(Math.PI * gamma / 2))
                .multiply(omega / speedMS * Math.pow(omega / (2 * Math.PI * source.peakHz()), -gamma));
    }

    /** Returns the second derivative of H₀(kr) along an axis and z. */
    private static Complex curvature(Complex k, double r, double both, int same) {
        Complex kr = k.multiply(r);
        return k.pow(2)
                .multiply(hankel(2, kr)
                        .multiply(both)
                        .subtract(hankel(1, kr).divide(kr).multiply(same)));
    }

    /** Hankel's asymptotic series, summed to its smallest term. */
    private static Complex hankel(int order, Complex z) {
        Complex sum = Complex.ONE;
        Complex term = Complex.ONE;
        for (int k = 1; k < Math.min(20, 2 * z.abs()); k++) {
            term = term.multiply(new Complex(0, -(4 * order * order - Stats.square(2 * k - 1)) / (8 * k)))
                    .divide(z);
            sum = sum.add(term);
        }
        return z.multiply(Math.PI / 2)
                .sqrt()
                .reciprocal()
                .multiply(sum)
                .multiply(z.subtract(order * Math.PI / 2 + Math.PI / 4)
                        .multiply(new Complex(0, -1))
                        .exp());
    }
}
