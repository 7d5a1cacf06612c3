package org.qwatch.numerics;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Thomson's (1982) estimate of an energy spectrum at whole hertz, with 2 NW - 1 Slepian tapers of equal weight. Adaptive
 * weights would bias a pulse that lies off centre. Slepian tapers end in a small step, through which strong low
 * frequencies leak far up an attenuated spectrum, so their ends are rounded off.
 */
public final class Multitaper {
    private static final double ROUNDED_SHARE = 0.1;
    private static final Map<Key, Multitaper> MADE = new ConcurrentHashMap<>();

    private record Key(int length, double timeBandwidth, double rateHz) {}

    private final double[][] tapers;
    private final double rateHz;
    private final int padded;

    private Multitaper(Key key) {
        rateHz = key.rateHz();
        int length = key.length();
        padded = (int) Math.round(Math.ceil(length / rateHz - 1e-3) * rateHz);
        tapers = Slepian.tapers(length, key.timeBandwidth(), (int) (2 * key.timeBandwidth() - 1 + 1e-9));
        for (double[] taper : tapers) {
            for (int i = 0; i < length; i++) {
                taper[i] *=
                        Fourier.tukey(i, length, ROUNDED_SHARE) * Math.sqrt((double) length / tapers.length) / rateHz;
            }
        }
    }

    public static Multitaper of(int length, double timeBandwidth, double rateHz) {
        return MADE.computeIfAbsent(new Key(length, timeBandwidth, rateHz), Multitaper::new);
    }

    public int length() {
        return tapers[0].length;
    }

    /** Returns the squared Fourier amplitude of the window that starts at an index. Element i is at i Hz, below Nyquist. */
    public double[] power(double[] samples, int from, int highHz) {
        double[] bins = new double[(padded - 1) / 2 + 1];
        double[] work = new double[Math.max(padded, length())];
        for (double[] taper : tapers) {
            for (int i = 0; i < taper.length; i++) {
                work[i] = samples[from + i] * taper[i];
            }
            Arrays.fill(work, taper.length, work.length, 0);
            Fourier.forward(work);
            bins[0] += work[0] * work[0];
            for (int bin = 1; 2 * bin + 1 < work.length; bin++) {
                bins[bin] += work[2 * bin] * work[2 * bin] + work[2 * bin + 1] * work[2 * bin + 1];
            }
        }
        double[] power = new double[highHz + 1];
        for (int hz = 1; hz <= highHz; hz++) {
            double at = hz * work.length / rateHz;
            int bin = Math.min((int) at, bins.length - 2);
            power[hz] = bins[bin] + (at - bin) * (bins[bin + 1] - bins[bin]);
        }
        return power;
    }
}
