package org.qwatch.numerics;

import org.apache.commons.math3.complex.Complex;

/** A causal two-pole Butterworth filter, made by the bilinear transform, with its two values of memory. */
public final class Biquad {
    private final double b0;
    private final double b1;
    private final double a1;
    private final double a2;
    private double first;
    private double second;

    private Biquad(double cornerHz, double rateHz, boolean highPass) {
        double k = Math.tan(Math.PI * Math.min(cornerHz / rateHz, 0.45));
        double scale = 1 / (1 + Math.sqrt(2) * k + k * k);
        b0 = highPass ? scale : k * k * scale;
        b1 = highPass ? -2 * b0 : 2 * b0;
        a1 = 2 * (k * k - 1) * scale;
        a2 = (1 - Math.sqrt(2) * k + k * k) * scale;
    }

    public static Biquad highPass(double cornerHz, double rateHz) {
        return new Biquad(cornerHz, rateHz, true);
    }

    public static Biquad lowPass(double cornerHz, double rateHz) {
        return new Biquad(cornerHz, rateHz, false);
    }

    public double next(double sample) {
        double fed = b0 * sample;
        double out = fed + first;
        first = b1 * sample + second - a1 * out;
        second = fed - a2 * out;
        return out;
    }

    /** Returns the gain and phase at a frequency given in cycles per sample. */
    public Complex response(double cyclesPerSample) {
        Complex z = new Complex(0, -2 * Math.PI * cyclesPerSample).exp();
        Complex zz = z.multiply(z);
        return zz.add(1)
                .multiply(b0)
                .add(z.multiply(b1))
                .divide(zz.multiply(a2).add(z.multiply(a1)).add(1));
    }

    /** Writes the memory to two places of an array. */
    public void save(double[] memory, int at) {
        memory[at] = first;
        memory[at + 1] = second;
    }

    public void restore(double[] memory, int at) {
        first = memory[at];
        second = memory[at + 1];
    }
}
