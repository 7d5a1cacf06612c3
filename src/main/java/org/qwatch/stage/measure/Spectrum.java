package org.qwatch.stage.measure;

import java.util.Arrays;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.measurement.LogSpectrum;
import org.qwatch.numerics.Multitaper;
import org.qwatch.numerics.Stats;

/**
 * The signal and noise spectra of one path, and the widest unbroken band in which the signal stands above the noise.
 * Arrays are indexed by frequency in whole hertz.
 */
final class Spectrum {
    private static final double LEAST_TIME_BANDWIDTH = 1.5;
    private static final double AS_QUIET = 3;
    /** An average over frequencies is steadier than one of them, and needs only this share of the least SNR. */
    private static final double CODA_SNR_SHARE = 0.7;

    /** Fewer neighbouring frequencies than this can stand clear by chance. */
    private static final int LEAST_RUN = 3;

    /** S is lost in its coda where it has less than twice the next window's power, and an eighth of its best lead. */
    private static final double LEAST_LEAD = 2;

    private static final double LEAST_SHARE_OF_BEST_LEAD = 1 / 8.0;

    final double[] samples;
    final Windows windows;
    final double rateHz;
    final Instrument instrument;
    final Multitaper tapers;

    /** The number of neighbouring frequencies that together make one independent value. */
    final double correlatedHz;

    final int lowHz;
    final int highHz;

    /** Log velocity amplitude without the noise and the instrument, wherever the signal stands clear; else NaN. */
    final double[] logAmplitude;

    /** The relative weight of each frequency in the band, and 0 outside it. */
    final double[] weight;

    private final double[] signal;
    private final double[] noise;

    /** Takes the number of windows, back from the signal, that are sound and so may serve as noise. */
    Spectrum(
            double[] samples,
            Phase phase,
            Windows windows,
            int noiseWindows,
            double rateHz,
            Instrument instrument,
            MeasureSettings settings) {
        this.samples = samples;
        this.windows = windows;
        this.rateHz = rateHz;
        this.instrument = instrument;
        double lengthS = windows.length() / rateHz;
        // A shorter window takes fewer tapers, so that it smooths the spectrum no more than it must.
        double share = Math.min(1, Math.rint(10 * lengthS / settings.windowS()) / 10);
        double timeBandwidth =
                Math.max(Math.min(LEAST_TIME_BANDWIDTH, settings.timeBandwidth()), share * settings.timeBandwidth());
        tapers = Multitaper.of(windows.length(), timeBandwidth, rateHz);
        correlatedHz = Math.max(1, 2 * timeBandwidth / lengthS);
        int topHz = Instrument.topHz(rateHz, settings);
        signal = tapers.power(samples, windows.start(), topHz);
        noise = noise(noiseWindows, topHz);
        logAmplitude = new double[topHz + 1];
        Arrays.fill(logAmplitude, Double.NaN);

        int floorHz = settings.fixedBand()
                ? settings.lowHz()
                : Math.max(settings.lowHz(), (int) Math.ceil(2 / lengthS - 0.05));
        int low = 0;
        int high = -1;
        boolean inCoda = phase == Phase.S && !settings.fixedBand();
        int ceilingHz = inCoda ? directTopHz(floorHz, topHz) : topHz;
        for (int hz = floorHz, start = floorHz; hz <= ceilingHz; hz++) {
            if (!((signal[hz] > Stats.square(settings.minSnr()) * noise[hz] || (inCoda && isAboveCoda(hz, settings)))
                    && Double.isFinite(instrument.logGain()[hz]))) {
                start = hz + 1;
                continue;
            }
            for (int clear = hz - start == LEAST_RUN - 1 ? start : hz;
                    hz - start >= LEAST_RUN - 1 && clear <= hz;
                    clear++) {
                logAmplitude[clear] =
                        Math.log(signal[clear] - noise[clear]) / 2 - instrument.logGain()[clear];
            }
            if (hz - start > high - low) {
                low = start;
                high = hz;
            }
        }
        boolean wide = high - low >= settings.leastWidthHz();
        lowHz = wide ? low : 0;
        highHz = wide ? high : -1;
        weight = new double[topHz + 1];
        for (int hz = lowHz; hz <= highHz; hz++) {
            weight[hz] = LogSpectrum.weight(noise[hz] / signal[hz]);
        }
    }

    /**
     * One window's noise is so rough that it would break bands at random, so earlier windows are averaged in for as long
     * as they are about as quiet as the last.
     */
    private double[] noise(int count, int topHz) {
        double[] mean = tapers.power(samples, windows.noiseStart(), topHz);
        double last = Stats.power(samples, windows.noiseStart(), windows.start());
        for (int used = 1; used < count; used++) {
            int from = windows.noiseStart() - used * windows.length();
            double ratio = Stats.power(samples, from, from + windows.length()) / last;
            if (!(ratio < AS_QUIET && ratio > 1 / AS_QUIET)) {
                break;
            }
            double[] more = tapers.power(samples, from, topHz);
            for (int hz = 0; hz <= topHz; hz++) {
                mean[hz] += (more[hz] - mean[hz]) / (used + 1);
            }
        }
        return mean;
    }

    /**
     * Returns the highest frequency at which the direct wave still leads its own coda. Scattered waves go round a lossy
     * body, so above this they would put a floor under the spectrum and hide most of a rise in t*.
     */
    private int directTopHz(int floorHz, int topHz) {
        double[] next = tapers.power(samples, windows.end(), topHz);
        double best = 0;
        for (int hz = floorHz; hz <= topHz; hz++) {
            double lead = smoothed(signal, hz) / Math.max(smoothed(next, hz), smoothed(noise, hz));
            best = Math.max(best, lead);
            if (smoothed(signal, hz) < Math.min(LEAST_LEAD, LEAST_SHARE_OF_BEST_LEAD * best) * smoothed(next, hz)) {
                return hz - 1;
            }
        }
        return topHz;
    }

    boolean hasBand() {
        return highHz >= lowHz;
    }

    double snr() {
        double sum = 0;
        for (int hz = lowHz; hz <= highHz; hz++) {
            sum += Math.log(signal[hz] / Math.max(noise[hz], 1e-12 * signal[hz])) / 2;
        }
        return Math.exp(sum / (highHz - lowHz + 1));
    }

    LogSpectrum inBand() {
        return new LogSpectrum(logAmplitude, weight);
    }

    float[] logSignal() {
        return logGround(signal);
    }

    float[] logNoise() {
        return logGround(noise);
    }

    private float[] logGround(double[] power) {
        float[] logs = new float[power.length];
        for (int hz = 0; hz < logs.length; hz++) {
            double log = Math.log(power[hz]) / 2 - instrument.logGain()[hz];
            logs[hz] = Double.isFinite(log) ? (float) log : Float.NaN;
        }
        return logs;
    }

    /**
     * The noise of S is one window of P coda, whose roughness would break the band at random. So a frequency also counts
     * where S has twice its power, and stands clear over the frequencies around.
     */
    private boolean isAboveCoda(int hz, MeasureSettings settings) {
        return signal[hz] > 2 * noise[hz]
                && smoothed(signal, hz) > Stats.square(CODA_SNR_SHARE * settings.minSnr()) * smoothed(noise, hz);
    }

    /** Returns the geometric mean over the frequencies that the tapers mix with one. */
    private double smoothed(double[] power, int hz) {
        int from = Math.max(1, hz - (int) correlatedHz);
        int to = Math.min(power.length - 1, hz + (int) correlatedHz);
        double sum = 0;
        for (int i = from; i <= to; i++) {
            sum += Math.log(power[i]);
        }
        return Math.exp(sum / (to - from + 1));
    }
}
