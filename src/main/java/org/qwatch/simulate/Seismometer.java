package org.qwatch.simulate;

import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;

/** A sensor and its logger as poles and zeros in rad/s, from ground velocity to counts. */
record Seismometer(String codePrefix, List<Complex> zeros, List<Complex> poles, double countsPerMS) {
    static final double GAIN_HZ = 8;

    static final Seismometer BROADBAND = pendulum("HH", 1 / 120.0, List.of());
    static final Seismometer SHORT_PERIOD = pendulum("EH", 1, List.of());
    static final Seismometer GEOPHONE = pendulum("EH", 4.5, List.of());
    static final Seismometer ACCELEROMETER =
            new Seismometer("HN", List.of(Complex.ZERO), List.of(new Complex(-600)), 6e8);

    /** Sent out in place of a broadband under its name. Its two poles at 14 Hz look like some 20 ms of t*. */
    static final Seismometer DULL = pendulum("HH", 1, List.of(new Complex(-88), new Complex(-88)));

    private static Seismometer pendulum(String codePrefix, double naturalHz, List<Complex> more) {
        double part = 2 * Math.PI * naturalHz / Math.sqrt(2);
        return new Seismometer(
                codePrefix,
                List.of(Complex.ZERO, Complex.ZERO),
                Stream.concat(Stream.of(new Complex(-part, part), new Complex(-part, -part)), more.stream())
                        .toList(),
                6e8);
    }

    /** Returns the factor that makes the poles and zeros 1 at {@link #GAIN_HZ}. */
    double normalisation() {
        return 1 / shape(GAIN_HZ).abs();
    }

    Complex at(double frequencyHz) {
        return shape(frequencyHz).multiply(normalisation() * countsPerMS);
    }

    private Complex shape(double frequencyHz) {
        Complex s = new Complex(0, 2 * Math.PI * frequencyHz);
        Complex shape = Complex.ONE;
        for (Complex zero : zeros) {
            shape = shape.multiply(s.subtract(zero));
        }
        for (Complex pole : poles) {
            shape = shape.divide(s.subtract(pole));
        }
        return shape;
    }
}
