package org.qwatch.stage.measure;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.math3.complex.Complex;
import org.qwatch.model.measurement.LogSpectrum;
import org.qwatch.numerics.Fourier;
import org.qwatch.numerics.Stats;

/**
 * Relative t* from the shape of the first pulse (Adams 2009, section 2.2.3): the event's stacked pulse is passed through
 * a causal attenuation operator, and the t* and delay that best match each station's waveform are found. The sum of
 * squared differences in time is taken over Fourier coefficients, which is the same sum and lets each station keep to
 * the band in which it has signal. Data and model are whitened alike, or the strongest few hertz would decide. Phase counts here, as it does not in the spectral methods.
 */
final class WaveformMatch {
    /** The window holds the first pulse alone: what follows it is each station's own coda. */
    private static final double BEFORE_S = 0.1;

    private static final double AFTER_S = 0.2;
    private static final double MOST_DELAY_S = 0.1;
    private static final double DELAY_STEP_S = 0.005;
    private static final double MOST_STEP_S = 0.01;
    private static final double SETTLED_S = 1e-4;
    private static final int MOST_STEPS = 10;
    private static final int STACKS = 3;

    /** Below this correlation the two waveforms are different signals, and a match means nothing. */
    private static final double LEAST_CORRELATION = 0.9;

    /** A few waveforms resemble their own stack by chance. Unless this many do, there is no common pulse to match. */
    private static final int LEAST_ALIKE = 4;

    private static final double LEAST_SHARE_ALIKE = 0.6;
    /** In a narrower band so short a window has too few degrees of freedom, and any two pulses can be matched. */
    private static final int LEAST_BAND_HZ = 16;

    /** The frequency that the operator does not delay. It trades off against the fitted delay and changes no t*. */
    private static final double REFERENCE_HZ = 10;

    /** One station's ground velocity, and its match: waveform = gain × stack × operator(t*, delay). */
    private static final class Station {
        final Spectrum spectrum;
        final double[] real;
        final double[] imaginary;
        final double[] whitening;
        double tstarS;
        double delayS;
        double gain = 1;
        double correlation;

        Station(Spectrum spectrum, int bins) {
            this.spectrum = spectrum;
            real = new double[bins];
            imaginary = new double[bins];
            whitening = new double[bins];
        }
    }

    private final double[] perTstar;
    private final double[] phasePerTstar;

    WaveformMatch(MeasureSettings settings) {
        perTstar = settings.perTstar();
        phasePerTstar = new double[perTstar.length];
        double alpha = settings.alpha();
        for (int hz = 1; hz < perTstar.length; hz++) {
            // Dispersion that causality demands (Futterman 1962), and its form for a power law.
            phasePerTstar[hz] = alpha == 0
                    ? 2 * hz * Math.log(hz / REFERENCE_HZ)
                    : Math.PI
                            * hz
                            * (Math.pow(REFERENCE_HZ, -alpha) - Math.pow(hz, -alpha))
                            / Math.tan(Math.PI * alpha / 2);
        }
    }

    /** Returns t* per spectrum, up to a constant; NaN for a waveform that is unlike the others. */
    double[] relativeS(List<Spectrum> spectra) {
        List<Station> stations = spectra.stream().map(this::transform).toList();
        Station clearest = Collections.max(
                stations,
                Comparator.comparingDouble(station ->
                        station.spectrum.snr() * station.spectrum.inBand().count()));
        clearest.correlation = 1;
        for (int pass = 0; pass < STACKS; pass++) {
            double[][] stack = stack(stations);
            for (Station station : stations) {
                if (pass == 0) {
                    align(station, stack);
                }
                int steps = 0;
                while (steps < MOST_STEPS && refine(station, stack) > SETTLED_S) {
                    steps++;
                }
            }
        }
        long alike = stations.stream().filter(WaveformMatch::isAlike).count();
        if (alike < Math.max(LEAST_ALIKE, LEAST_SHARE_ALIKE * stations.size())) {
            return Relative.unknown(stations.size());
        }
        return stations.stream()
                .mapToDouble(station -> isAlike(station) ? station.tstarS : Double.NaN)
                .toArray();
    }

    private static boolean isAlike(Station station) {
        return station.correlation >= LEAST_CORRELATION
                && station.spectrum.highHz - station.spectrum.lowHz >= LEAST_BAND_HZ;
    }

    private Station transform(Spectrum spectrum) {
        Station station = new Station(spectrum, perTstar.length);
        Windows windows = spectrum.windows;
        int from = Math.max(windows.start(), windows.pick() - (int) (BEFORE_S * spectrum.rateHz));
        int length = Math.min(windows.end(), windows.pick() + (int) (AFTER_S * spectrum.rateHz)) - from;
        // One second, with the pick at its start, puts the bins on whole hertz and the phases on one origin.
        double[] second = new double[(int) Math.round(spectrum.rateHz)];
        for (int i = 0; i < length; i++) {
            second[Math.floorMod(from + i - windows.pick(), second.length)] =
                    spectrum.samples[from + i] * Fourier.tukey(i, length, 0.2);
        }
        Fourier.forward(second);
        for (int hz = spectrum.lowHz; hz <= spectrum.highHz; hz++) {
            Complex ground = new Complex(second[2 * hz], second[2 * hz + 1])
                    .divide(spectrum.instrument.atWholeHz()[hz]);
            station.whitening[hz] = Math.sqrt(spectrum.weight[hz]) * Math.exp(-spectrum.logAmplitude[hz]);
            station.real[hz] = station.whitening[hz] * ground.getReal();
            station.imaginary[hz] = station.whitening[hz] * ground.getImaginary();
        }
        return station;
    }

    /** Returns the pulse that, through each matched station's operator, fits them best: real and imaginary parts. */
    private double[][] stack(List<Station> stations) {
        double[][] stack = new double[2][perTstar.length];
        double[] weights = new double[perTstar.length];
        for (Station station : stations) {
            if (station.correlation >= LEAST_CORRELATION) {
                double energy = Stats.power(station.real, 0, weights.length)
                        + Stats.power(station.imaginary, 0, weights.length);
                for (int hz = station.spectrum.lowHz; hz <= station.spectrum.highHz; hz++) {
                    double size = station.gain * station.whitening[hz] * Math.exp(station.tstarS * perTstar[hz]);
                    double cos = size * Math.cos(phase(station, hz));
                    double sin = size * Math.sin(phase(station, hz));
                    stack[0][hz] += (station.real[hz] * cos + station.imaginary[hz] * sin) / energy;
                    stack[1][hz] += (station.imaginary[hz] * cos - station.real[hz] * sin) / energy;
                    weights[hz] += size * size / energy;
                }
            }
        }
        for (int hz = 0; hz < weights.length; hz++) {
            stack[0][hz] = weights[hz] > 0 ? stack[0][hz] / weights[hz] : 0;
            stack[1][hz] = weights[hz] > 0 ? stack[1][hz] / weights[hz] : 0;
        }
        return stack;
    }

    /** Starts from the t* that evens out the two spectra's slopes, and the delay of best correlation in either polarity. */
    private void align(Station station, double[][] stack) {
        double[] ratio = new double[perTstar.length];
        double[] weights = new double[perTstar.length];
        for (int hz = station.spectrum.lowHz; hz <= station.spectrum.highHz; hz++) {
            ratio[hz] = station.spectrum.logAmplitude[hz] - Math.log(power(stack[0][hz], stack[1][hz])) / 2;
            weights[hz] = Double.isFinite(ratio[hz]) ? 1 : 0;
        }
        double slope = new LogSpectrum(ratio, weights)
                .line(new double[ratio.length], perTstar)
                .slope();
        station.tstarS = Double.isFinite(slope) ? slope : 0;
        station.delayS = -MOST_DELAY_S;
        double[] correlation = new double[(int) (2 * MOST_DELAY_S / DELAY_STEP_S) + 1];
        double[][] model = model(station, stack);
        for (int hz = station.spectrum.lowHz; hz <= station.spectrum.highHz; hz++) {
            double real = station.real[hz] * model[0][hz] + station.imaginary[hz] * model[1][hz];
            double imaginary = station.imaginary[hz] * model[0][hz] - station.real[hz] * model[1][hz];
            double cos = Math.cos(2 * Math.PI * hz * DELAY_STEP_S);
            double sin = Math.sin(2 * Math.PI * hz * DELAY_STEP_S);
            for (int lag = 0; lag < correlation.length; lag++) {
                correlation[lag] += real;
                double turned = real * cos - imaginary * sin;
                imaginary = real * sin + imaginary * cos;
                real = turned;
            }
        }
        int best = 0;
        for (int lag = 1; lag < correlation.length; lag++) {
            best = Math.abs(correlation[lag]) > Math.abs(correlation[best]) ? lag : best;
        }
        station.delayS += best * DELAY_STEP_S;
    }

    /** Takes one Gauss–Newton step in t* and delay, with the gain projected out, and returns its size. */
    private double refine(Station station, double[][] stack) {
        double[][] model = model(station, stack);
        double data = 0;
        double energy = 0;
        double match = 0;
        double meanLoss = 0;
        for (int hz = station.spectrum.lowHz; hz <= station.spectrum.highHz; hz++) {
            double power = power(model[0][hz], model[1][hz]);
            data += power > 0 ? power(station.real[hz], station.imaginary[hz]) : 0;
            energy += power;
            meanLoss += power * perTstar[hz];
            match += station.real[hz] * model[0][hz] + station.imaginary[hz] * model[1][hz];
        }
        station.gain = match / energy;
        station.correlation = Math.abs(match) / Math.sqrt(data * energy);
        double tt = 0;
        double td = 0;
        double dd = 0;
        double towardTstar = 0;
        double towardDelay = 0;
        for (int hz = station.spectrum.lowHz; hz <= station.spectrum.highHz; hz++) {
            double power = power(model[0][hz], model[1][hz]);
            double loss = perTstar[hz] - meanLoss / energy;
            double turn = -2 * Math.PI * hz;
            double inPhase =
                    (station.real[hz] * model[0][hz] + station.imaginary[hz] * model[1][hz]) / station.gain - power;
            double across = (station.imaginary[hz] * model[0][hz] - station.real[hz] * model[1][hz]) / station.gain;
            tt += power * (loss * loss + phasePerTstar[hz] * phasePerTstar[hz]);
            td += power * phasePerTstar[hz] * turn;
            dd += power * turn * turn;
            towardTstar += inPhase * loss + across * phasePerTstar[hz];
            towardDelay += across * turn;
        }
        double moveS = (dd * towardTstar - td * towardDelay) / (tt * dd - td * td);
        if (!Double.isFinite(moveS) || station.correlation < LEAST_CORRELATION / 2) {
            station.correlation = 0;
            return 0;
        }
        moveS = Stats.clamp(moveS, -MOST_STEP_S, MOST_STEP_S);
        station.tstarS += moveS;
        station.gain *= Math.exp(-moveS * meanLoss / energy);
        station.delayS += Stats.clamp((towardDelay - td * moveS) / dd, -MOST_STEP_S, MOST_STEP_S);
        return Math.abs(moveS);
    }

    private double[][] model(Station station, double[][] stack) {
        double[][] model = new double[2][perTstar.length];
        for (int hz = station.spectrum.lowHz; hz <= station.spectrum.highHz; hz++) {
            double size = station.whitening[hz] * Math.exp(station.tstarS * perTstar[hz]);
            double cos = size * Math.cos(phase(station, hz));
            double sin = size * Math.sin(phase(station, hz));
            model[0][hz] = stack[0][hz] * cos - stack[1][hz] * sin;
            model[1][hz] = stack[0][hz] * sin + stack[1][hz] * cos;
        }
        return model;
    }

    private double phase(Station station, int hz) {
        return station.tstarS * phasePerTstar[hz] - 2 * Math.PI * hz * station.delayS;
    }

    private static double power(double real, double imaginary) {
        return real * real + imaginary * imaginary;
    }
}
