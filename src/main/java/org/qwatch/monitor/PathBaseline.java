package org.qwatch.monitor;

import java.util.Arrays;
import org.qwatch.earth.Point;
import org.qwatch.measure.LogSpectrum;
import org.qwatch.signal.Stats;

/**
 * The usual spectrum of one path, a source cell and a channel. It is a spectrum and not a number, so that site and
 * instrument cancel in whatever band the noise leaves. It grows until it is closed and never changes again.
 *
 * @param late it took in events after the baseline period
 * @param counts events at each frequency
 * @param source the mean of its hypocentres
 * @param seconds the mean of its rays' {@link Sample.Reading#seconds}
 * @param offsetVariance of a late baseline, from the change that had to be taken out of its events
 */
record PathBaseline(
        String instrument,
        int events,
        boolean late,
        int[] counts,
        double[] weights,
        double[] means,
        Point source,
        double[] seconds,
        double offsetVariance) {
    static PathBaseline empty(Sample sample, Sample.Reading reading, int frequencies) {
        return new PathBaseline(
                reading.instrument(),
                0,
                false,
                new int[frequencies],
                new double[frequencies],
                new double[frequencies],
                sample.source(),
                reading.seconds(),
                0);
    }

    /** Adds a reading, less what is the event's and not the path's at each frequency. */
    PathBaseline plus(Sample sample, Sample.Reading reading, double[] less, boolean isLate, double moreVariance) {
        int[] newCounts = counts.clone();
        double[] newWeights = weights.clone();
        double[] newMeans = means.clone();
        LogSpectrum spectrum = reading.spectrum();
        for (int hz = 0; hz < Math.min(counts.length, spectrum.weights().length); hz++) {
            double weight = spectrum.weights()[hz];
            if (weight > 0) {
                newCounts[hz]++;
                newWeights[hz] += weight;
                newMeans[hz] += weight * (spectrum.values()[hz] - less[hz] - means[hz]) / newWeights[hz];
            }
        }
        double share = 1.0 / (events + 1);
        double[] newSeconds = new double[seconds.length];
        Arrays.setAll(newSeconds, i -> seconds[i] + share * (reading.seconds()[i] - seconds[i]));
        return new PathBaseline(
                instrument,
                events + 1,
                late || isLate,
                newCounts,
                newWeights,
                newMeans,
                source.toward(sample.source(), share),
                newSeconds,
                offsetVariance + share * (moreVariance - offsetVariance));
    }

    /** Returns a spectrum less the baseline, at the frequencies where the baseline holds enough events. */
    LogSpectrum residual(LogSpectrum spectrum) {
        int enough = Math.max(1, Math.min(3, (events + 1) / 2));
        double[] values = new double[counts.length];
        double[] kept = new double[counts.length];
        for (int hz = 0; hz < Math.min(counts.length, spectrum.weights().length); hz++) {
            if (spectrum.weights()[hz] > 0 && counts[hz] >= enough) {
                values[hz] = spectrum.values()[hz] - means[hz];
                kept[hz] = spectrum.weights()[hz];
            }
        }
        return new LogSpectrum(values, kept);
    }

    /** Returns the variance that the baseline gives a slope over a residual's band, as a share of one event's. */
    double varianceShare(LogSpectrum residual) {
        double total = 0;
        double moment = 0;
        for (int hz = 0; hz < residual.weights().length; hz++) {
            total += residual.weights()[hz];
            moment += residual.weights()[hz] * hz;
        }
        double leverage = 0;
        double shared = 0;
        for (int hz = 0; hz < residual.weights().length; hz++) {
            if (residual.weights()[hz] > 0) {
                double part = residual.weights()[hz] * Stats.square(hz - moment / total);
                leverage += part;
                shared += part / counts[hz];
            }
        }
        return shared / leverage;
    }
}
