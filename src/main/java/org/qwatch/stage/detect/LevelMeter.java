package org.qwatch.stage.detect;

import java.util.Arrays;
import org.qwatch.model.onset.Level;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Flaws;
import org.qwatch.model.waveform.Time;
import org.qwatch.numerics.Fourier;
import org.qwatch.numerics.Stats;

/** Gathers one vertical's amplitudes and flaws into a {@link Level} for each ten minutes. */
public final class LevelMeter {
    static final long INTERVAL_US = 10 * Time.MINUTE;

    /** Noise is sampled in stretches of this length, and the displacement ratio at the end of every sixth. */
    private static final double STRETCH_S = 5;

    private static final int STRETCHES_PER_RATIO = 6;

    /** The running totals of one interval. */
    public record State(
            long endUs,
            double seconds,
            double amplitude,
            double stretchSeconds,
            double stretchPower,
            double[] noise,
            double[] ratios,
            int clipped,
            int spikes,
            double flatSeconds) {}

    private final long endUs;
    private double seconds;
    private double amplitude;
    private double stretchSeconds;
    private double stretchPower;
    private double[] noise = new double[0];
    private double[] ratios = new double[0];
    private int clipped;
    private int spikes;
    private double flatSeconds;

    LevelMeter(long endUs) {
        this.endUs = endUs;
    }

    LevelMeter(State state) {
        endUs = state.endUs();
        seconds = state.seconds();
        amplitude = state.amplitude();
        stretchSeconds = state.stretchSeconds();
        stretchPower = state.stretchPower();
        noise = state.noise();
        ratios = state.ratios();
        clipped = state.clipped();
        spikes = state.spikes();
        flatSeconds = state.flatSeconds();
    }

    State state() {
        return new State(
                endUs, seconds, amplitude, stretchSeconds, stretchPower, noise, ratios, clipped, spikes, flatSeconds);
    }

    long endUs() {
        return endUs;
    }

    /** Adds a block, and returns whether it is time for {@link #addRatio}. */
    boolean add(double blockSeconds, double blockAmplitude, double power) {
        seconds += blockSeconds;
        amplitude += blockSeconds * blockAmplitude;
        stretchSeconds += blockSeconds;
        stretchPower += blockSeconds * power;
        if (stretchSeconds < STRETCH_S) {
            return false;
        }
        noise = with(noise, Math.sqrt(stretchPower / stretchSeconds));
        stretchSeconds = 0;
        stretchPower = 0;
        return noise.length % STRETCHES_PER_RATIO == 1;
    }

    /** Samples the displacement ratio in the four seconds that end at an index. */
    void addRatio(ChannelBuffer buffer, int end) {
        double rateHz = buffer.rateHz();
        int length = (int) Math.round(4 * rateHz);
        if (rateHz < 40 || Flaws.hasGap(buffer.samples(), end - length, end)) {
            return;
        }
        // Differencing whitens the microseism; it is undone below together with the sensor's own derivative.
        double[] window = new double[length];
        for (int i = 1; i < length; i++) {
            window[i] = buffer.samples()[end - length + i] - buffer.samples()[end - length + i - 1];
        }
        double[] power = Fourier.power(window, 0.5);
        double[] bands = new double[2];
        for (int bin = 18; bin < 64; bin++) {
            double hz = bin * rateHz / length;
            double gain = Math.sin(Math.PI * hz / rateHz) * (buffer.channel().isAccelerometer() ? hz * hz : hz);
            bands[bin < 32 ? 0 : 1] += power[bin] / (gain * gain);
        }
        ratios = with(ratios, Math.sqrt(bands[0] / bands[1]));
    }

    void addFlat(double moreSeconds) {
        flatSeconds += moreSeconds;
    }

    void addClipped() {
        clipped++;
    }

    void addSpike() {
        spikes++;
    }

    Level level(ChannelId channel, long atUs, boolean amplitudes) {
        double rsam = amplitudes && seconds > 0 ? amplitude / seconds : Double.NaN;
        return new Level(
                channel, atUs, seconds, rsam, Stats.median(noise), Stats.median(ratios), clipped, spikes, flatSeconds);
    }

    private static double[] with(double[] values, double value) {
        double[] longer = Arrays.copyOf(values, values.length + 1);
        longer[values.length] = value;
        return longer;
    }
}
