package org.qwatch.format.metadata;

import java.util.List;
import org.apache.commons.math3.complex.Complex;
import org.qwatch.model.network.Response.Stage;

/** The transfer functions that a response is made of, each without its gain. */
final class Stages {
    private Stages() {}

    /** A gain, times iω to a power that turns a response to displacement or acceleration into one to velocity. */
    record Gain(double factor, int derivatives) implements Stage {
        @Override
        public Complex at(double frequencyHz) {
            Complex omega = new Complex(0, 2 * Math.PI * frequencyHz);
            Complex gain = new Complex(factor);
            return derivatives > 0 ? gain.multiply(omega) : derivatives < 0 ? gain.divide(omega) : gain;
        }
    }

    /** The variable of a transfer function: s in radians per second, s in hertz, or z at a sampling rate. */
    record Variable(double perHz, boolean digital) {
        static final Variable RADIANS = new Variable(2 * Math.PI, false);
        static final Variable HERTZ = new Variable(1, false);

        static Variable sampledAt(double rateHz) {
            return new Variable(2 * Math.PI / rateHz, true);
        }

        Complex at(double frequencyHz) {
            double x = perHz * frequencyHz;
            return digital ? new Complex(Math.cos(x), Math.sin(x)) : new Complex(0, x);
        }
    }

    record Roots(Variable variable, List<Complex> zeros, List<Complex> poles) implements Stage {
        @Override
        public Complex at(double frequencyHz) {
            Complex x = variable.at(frequencyHz);
            Complex value = Complex.ONE;
            for (Complex zero : zeros) {
                value = value.multiply(x.subtract(zero));
            }
            for (Complex pole : poles) {
                value = value.divide(x.subtract(pole));
            }
            return value;
        }
    }

    /** A ratio of polynomials in ascending powers of s or of 1/z. A FIR filter has no denominator, and no phase. */
    record Ratio(Variable variable, double[] numerator, double[] denominator) implements Stage {
        @Override
        public Complex at(double frequencyHz) {
            Complex x = variable.digital() ? variable.at(frequencyHz).conjugate() : variable.at(frequencyHz);
            Complex above = polynomial(numerator, x);
            return variable.digital() && denominator.length == 0
                    ? new Complex(above.abs())
                    : above.divide(polynomial(denominator, x));
        }

        private static Complex polynomial(double[] coefficients, Complex x) {
            double real = coefficients.length == 0 ? 1 : 0;
            double imaginary = 0;
            for (int k = coefficients.length - 1; k >= 0; k--) {
                double next = real * x.getReal() - imaginary * x.getImaginary() + coefficients[k];
                imaginary = real * x.getImaginary() + imaginary * x.getReal();
                real = next;
            }
            return new Complex(real, imaginary);
        }
    }

    /** Measured values at two or more rising frequencies, joined by power laws and held level beyond their ends. */
    record Listed(double[] frequenciesHz, double[] amplitudes, double[] phasesDeg) implements Stage {
        @Override
        public Complex at(double frequencyHz) {
            int upper = 1;
            while (upper < frequenciesHz.length - 1 && frequenciesHz[upper] < frequencyHz) {
                upper++;
            }
            int lower = upper - 1;
            double along = Math.log(frequencyHz / frequenciesHz[lower])
                    / Math.log(frequenciesHz[upper] / frequenciesHz[lower]);
            along = Math.max(0, Math.min(1, along));
            double amplitude = amplitudes[lower] * Math.pow(amplitudes[upper] / amplitudes[lower], along);
            double phase = Math.toRadians(
                    phasesDeg[lower] + along * Math.IEEEremainder(phasesDeg[upper] - phasesDeg[lower], 360));
            return new Complex(amplitude * Math.cos(phase), amplitude * Math.sin(phase));
        }
    }
}
