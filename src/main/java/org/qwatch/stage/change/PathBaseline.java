package org.qwatch.stage.change;

import java.util.Arrays;
import org.qwatch.model.earth.Point;
import org.qwatch.model.measurement.LogSpectrum;
import org.qwatch.model.waveform.Time;
import org.qwatch.numerics.Stats;

/**
 * The usual spectrum of one path, a source cell and a channel. It is a spectrum and not a number, so that site and
 * instrument cancel in whatever band the noise leaves. It grows until it is closed and never changes again.
 *
 * @param grownUs the time of its last event
 * @param counts events at each frequency
 * @param source the mean of its hypocentres
 * @param seconds the mean of its rays' {@link Sample.Reading#seconds}
 * @param offsetS of a late baseline, the mean change that was taken out of its events, with its {@code offsetVariance}
 */
public record PathBaseline(
        String instrument,
        int events,
        long grownUs,
        Standing standing,
        int[] counts,
        double[] weights,
        double[] means,
        Point source,
        double[] seconds,
        double offsetS,
        double offsetVariance) {
    /** After this many events a baseline takes only a few in each window, so that a swarm does not become all of it. */
    private static final int FREE_EVENTS = 30;

    private static final int EVENTS_PER_WINDOW = 25;

    /** A baseline is <i>late</i> once it takes an event after the baseline period. It is then on trial until confirmed. */
    public enum Standing {
        IN_PERIOD,
        ON_TRIAL,
        CONFIRMED
    }

    static PathBaseline empty(Sample sample, Sample.Reading reading, int frequencies) {
        return new PathBaseline(
                reading.instrument(),
                0,
                sample.timeUs(),
                Standing.IN_PERIOD,
                new int[frequencies],
                new double[frequencies],
                new double[frequencies],
                sample.source(),
                reading.seconds(),
                0,
                0);
    }

    boolean late() {
        return standing != Standing.IN_PERIOD;
    }

    /** Whether it has the events to serve as a baseline. */
    boolean isEarned(MonitorSettings settings) {
        return events >= (late() ? 2 : 1) * settings.minBaselineEvents();
    }

    /** Whether an event at this time may join it. */
    boolean takes(long timeUs, boolean inPeriod, MonitorSettings settings) {
        return !isEarned(settings)
                || (inPeriod
                        && (events < FREE_EVENTS
                                || timeUs - grownUs >= Time.micros(settings.window()) / EVENTS_PER_WINDOW));
    }

    PathBaseline confirmed() {
        return new PathBaseline(
                instrument,
                events,
                grownUs,
                Standing.CONFIRMED,
                counts,
                weights,
                means,
                source,
                seconds,
                offsetS,
                offsetVariance);
    }

    /** Adds a reading, less what is the event's and not the path's at each frequency. */
    PathBaseline plus(Sample sample, Sample.Reading reading, double[] less, boolean inPeriod, Expectation expected) {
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
                sample.timeUs(),
                inPeriod ? Standing.IN_PERIOD : Standing.ON_TRIAL,
                newCounts,
                newWeights,
                newMeans,
                source.toward(sample.source(), share),
                newSeconds,
                offsetS + share * (expected.changeS(reading.seconds()) - offsetS),
                offsetVariance + share * (expected.variance(reading.seconds()) - offsetVariance));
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
