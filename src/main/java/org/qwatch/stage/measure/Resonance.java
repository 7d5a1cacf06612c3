package org.qwatch.stage.measure;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.event.Recording;
import org.qwatch.model.measurement.EventClass;
import org.qwatch.model.waveform.Cut;
import org.qwatch.model.waveform.Flaws;
import org.qwatch.numerics.Band;
import org.qwatch.numerics.Fourier;
import org.qwatch.numerics.Rows;
import org.qwatch.numerics.Stats;

/**
 * Tells resonant sources from brittle ones. A resonance is a narrow spectral peak at one frequency at most stations, or
 * shaking that is both low in frequency and sustained. Low frequencies alone would not do: attenuation leaves those too, and
 * the monitor would go blind just as Q fell. But it does not draw a pulse out over seconds.
 *
 * @param apparentQ π f over the decay rate of the peak's envelope. Radiation and the path damp the signal as well as the
 *     fluid does, so it is a lower bound on the conduit's Q (Jousset et al. 2004, section 4.3).
 */
public record Resonance(EventClass kind, double dominantHz, double apparentQ) {
    static final Resonance NOT_JUDGED = new Resonance(EventClass.UNCLASSIFIED, Double.NaN, Double.NaN);

    private static final double WINDOW_S = 6;
    private static final double LEAD_S = 0.5;
    private static final double LOWEST_HZ = 0.8;
    private static final double HIGHEST_HZ = 8;
    private static final int MOST_STATIONS = 8;

    /** How far a peak's power must stand above its flanks. A smooth earthquake spectrum with coda reaches about 3. */
    private static final double LEAST_PROMINENCE = 8;

    /** A resonant event is hybrid if this share of its onset's energy lies well above the peak. */
    private static final double HYBRID_SHARE = 0.15;

    /** An event without a narrow peak is low-frequency if this share of its energy lies below a frequency, and it lasts. */
    private static final double LOW_SHARE = 0.75;

    private static final double LOW_HZ = 7;
    /** One station with more than the rest of it above this shows that the source made high frequencies, and the paths took them. */
    private static final double BRITTLE_HZ = 10;

    private static final double SUSTAINED_S = 2;
    /** The noise is taken off this many times over, since one window of it is rough. */
    private static final double NOISE_MARGIN = 2;
    /** A station without a pick has a say if no more than this share of its power was there before. */
    private static final double MOST_NOISE_SHARE = 0.4;

    private static final Band WIDE = Band.above(0.5);
    private static final Band ABOVE_MICROSEISM = Band.above(1);

    /** Power per bin of 1/{@code WINDOW_S} Hz, during the event and before it, and how long the event's energy lasts. */
    private record Sample(Recording recording, double[] signal, double[] noise, double durationS) {
        double noiseShare() {
            return Rows.sum(noise);
        }

        /** Returns the frequency below which a share of the event's own energy lies, or NaN if it has too little. */
        double quantileHz(double share) {
            int first = (int) Math.ceil(LOWEST_HZ * WINDOW_S);
            double[] own = new double[signal.length];
            for (int bin = first; bin < own.length; bin++) {
                own[bin] = own[bin - 1] + Math.max(0, signal[bin] - NOISE_MARGIN * noise[bin]);
            }
            int bin = first;
            while (own[bin] < share * own[own.length - 1]) {
                bin++;
            }
            return own[own.length - 1] > 0 ? bin / WINDOW_S : Double.NaN;
        }
    }

    /** An event that had no onsets to be located by may be resonant, but nothing shows it to be brittle. */
    public static Resonance of(List<Recording> recordings, boolean located) {
        List<Sample> samples = recordings.stream()
                .map(Resonance::sample)
                .filter(Objects::nonNull)
                .filter(sample -> sample.recording().p().picked() || sample.noiseShare() < MOST_NOISE_SHARE)
                .limit(MOST_STATIONS)
                .toList();
        if (samples.size() < 2) {
            return NOT_JUDGED;
        }
        int peak = 0;
        double most = 0;
        for (int bin = (int) Math.ceil(LOWEST_HZ * WINDOW_S); bin <= HIGHEST_HZ * WINDOW_S; bin++) {
            int at = bin;
            double share = Stats.median(samples, sample -> sample.signal()[at] - sample.noise()[at]);
            if (share > most) {
                most = share;
                peak = bin;
            }
        }
        int found = peak;
        boolean peaked = found > 0 && Stats.median(samples, sample -> prominence(sample, found)) >= LEAST_PROMINENCE;

        boolean lowAndSustained = Stats.median(samples, sample -> sample.quantileHz(LOW_SHARE)) <= LOW_HZ
                && samples.stream()
                        .noneMatch(sample ->
                                sample.noiseShare() < MOST_NOISE_SHARE && sample.quantileHz(LOW_SHARE) > BRITTLE_HZ)
                && Stats.median(samples, Sample::durationS) >= SUSTAINED_S;
        if (!peaked && !lowAndSustained) {
            return located ? new Resonance(EventClass.VOLCANO_TECTONIC, Double.NaN, Double.NaN) : NOT_JUDGED;
        }
        double dominantHz = peaked
                ? Stats.median(samples, sample -> centroid(sample.signal(), found)) / WINDOW_S
                : Stats.median(samples, sample -> sample.quantileHz(0.5));
        boolean hybrid =
                Stats.median(samples, sample -> onsetShareAbove(sample.recording(), Math.max(5, 2 * dominantHz)))
                        > HYBRID_SHARE;
        return new Resonance(
                hybrid ? EventClass.HYBRID : EventClass.LOW_FREQUENCY,
                dominantHz,
                peaked ? Stats.median(samples, sample -> apparentQ(sample.recording(), dominantHz)) : Double.NaN);
    }

    boolean isResonant() {
        return kind == EventClass.HYBRID || kind == EventClass.LOW_FREQUENCY;
    }

    /** Both spectra are divided by the signal's total, so that every station has one vote. */
    private static @Nullable Sample sample(Recording recording) {
        Cut cut = recording.cut();
        int length = cut.count(WINDOW_S);
        int start = cut.index(recording.p().timeUs()) - cut.count(LEAD_S);
        if (Flaws.hasGap(cut.vertical().samples(), start, start + length)) {
            return null;
        }
        double[] passed = WIDE.filter(cut.vertical().samples(), start - length, start + length, cut.rateHz());
        double[] signal = Fourier.power(Arrays.copyOfRange(passed, length, 2 * length), LEAD_S / WINDOW_S);
        double[] noise = Fourier.power(Arrays.copyOf(passed, length), LEAD_S / WINDOW_S);
        double total = Rows.sum(signal);
        Rows.scale(signal, 1 / total);
        Rows.scale(noise, 1 / total);
        return new Sample(recording, signal, noise, durationS(cut, start, length));
    }

    /** Returns (ΣE)² / ΣE² over half seconds, less the noise: how long the energy would last if it were even. */
    private static double durationS(Cut cut, int start, int length) {
        double[] passed =
                ABOVE_MICROSEISM.filter(cut.vertical().samples(), start - length, start + length, cut.rateHz());
        int step = cut.count(0.5);
        double noise = Stats.power(passed, length / 2, length);
        double sum = 0;
        double squares = 0;
        for (int from = length; from + step <= passed.length; from += step) {
            double power = Math.max(0, Stats.power(passed, from, from + step) - noise);
            sum += power;
            squares += power * power;
        }
        return sum * sum / squares * step / cut.rateHz();
    }

    /** A peak that was there before the event, as in harmonic tremor, is not the event's. */
    private static double prominence(Sample sample, int peak) {
        double[] signal = sample.signal();
        double top = (signal[peak - 1] + signal[peak] + signal[peak + 1]) / 3;
        double before = (sample.noise()[peak - 1] + sample.noise()[peak] + sample.noise()[peak + 1]) / 3;
        int reach = Math.max(3, peak / 4);
        double below = mean(signal, Math.max(1, peak - 2 * reach), peak - reach + 1);
        double above = mean(signal, peak + reach, Math.min(signal.length, peak + 2 * reach + 1));
        return top / Math.max(Math.max(below, above), before);
    }

    private static double mean(double[] values, int from, int to) {
        return from < to ? Arrays.stream(values, from, to).average().orElseThrow() : 0;
    }

    private static double centroid(double[] power, int peak) {
        double total = 0;
        double moment = 0;
        for (int bin = peak - 2; bin <= peak + 2; bin++) {
            total += power[bin];
            moment += power[bin] * bin;
        }
        return moment / total;
    }

    private static double onsetShareAbove(Recording recording, double hz) {
        Cut cut = recording.cut();
        int pick = cut.index(recording.p().timeUs());
        int settle = cut.count(2);
        int end = pick + cut.count(1);
        double high = Stats.power(
                Band.above(hz).filter(cut.vertical().samples(), pick - settle, end, cut.rateHz()),
                settle,
                Integer.MAX_VALUE);
        return high
                / Stats.power(
                        WIDE.filter(cut.vertical().samples(), pick - settle, end, cut.rateHz()),
                        settle,
                        Integer.MAX_VALUE);
    }

    /** Follows the envelope from after S until it nears the noise. */
    public static double apparentQ(Recording recording, double hz) {
        Cut cut = recording.cut();
        float[] samples = cut.vertical().samples();
        double[] passed = WIDE.filter(samples, 0, cut.length(), cut.rateHz());
        int length = cut.count(3 / hz);
        int pick = cut.index(recording.p().timeUs());
        double noise = Math.max(
                amplitude(passed, pick - 2 * length, length, hz / cut.rateHz()),
                amplitude(passed, pick - length, length, hz / cut.rateHz()));
        SimpleRegression decay = new SimpleRegression();
        double loudest = 0;
        for (int at = cut.index(recording.s().timeUs()) + cut.count(0.3);
                !Flaws.hasGap(samples, at, at + length);
                at += length / 6 + 1) {
            double amplitude = amplitude(passed, at, length, hz / cut.rateHz());
            if (amplitude > loudest || cut.vertical().clipLevels().touches(samples, at, at + length)) {
                loudest = amplitude;
                decay.clear();
            } else if (amplitude < Math.max(3 * noise, loudest / 30)) {
                break;
            }
            decay.addData(at / cut.rateHz(), Math.log(amplitude));
        }
        return decay.getN() >= 4 && decay.getSlope() < 0 ? -Math.PI * hz / decay.getSlope() : Double.NaN;
    }

    private static double amplitude(double[] samples, int from, int length, double cyclesPerSample) {
        double real = 0;
        double imaginary = 0;
        for (int i = Math.max(0, -from); i < length; i++) {
            double tapered = samples[from + i] * Fourier.tukey(i, length, 0.5);
            real += tapered * Math.cos(2 * Math.PI * cyclesPerSample * i);
            imaginary += tapered * Math.sin(2 * Math.PI * cyclesPerSample * i);
        }
        return Math.hypot(real, imaginary);
    }
}
