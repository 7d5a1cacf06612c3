package org.qwatch.stage.detect;

import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.onset.Pick;
import org.qwatch.model.waveform.Cut;
import org.qwatch.model.waveform.Flaws;
import org.qwatch.numerics.Band;
import org.qwatch.numerics.Stats;

/** Times P and S on a cut, between given times. It serves the detector, and the locator once it can predict them. */
public final class Picker {
    /** An onset of this signal-to-noise ratio is too faint to time. */
    private static final double FAINTEST = 1.8;

    private static final double NOISE_S = 2;
    private static final double SETTLE_S = 1;
    private static final double SIGNAL_S = 0.4;
    private static final double LEAST_ERROR_S = 0.01;
    private static final double SHORTEST_S_DELAY_S = 0.2;
    private static final Band S_BAND = new Band(2, 20);

    private Picker() {}

    /** Returns the P onset on the vertical between two times, or null if there is none. */
    public static @Nullable Pick p(Cut cut, long earliestUs, long latestUs) {
        float[] samples = cut.vertical().samples();
        int start = Math.max(cut.index(earliestUs) - cut.count(NOISE_S + SETTLE_S), firstSample(samples));
        int end = Math.min(cut.index(latestUs) + cut.count(SIGNAL_S), samples.length);
        int earliest = Math.max(cut.index(earliestUs) - start, cut.count(0.3));
        int latest = cut.index(latestUs) - start;
        if (latest <= earliest || end - start <= latest) {
            return null;
        }
        int quiet = Math.max(0, earliest - cut.count(NOISE_S));
        double[][] bands = new double[StaLtaTrigger.BANDS.size()][];
        double[] rises = new double[bands.length];
        for (int band = 0; band < bands.length; band++) {
            bands[band] = squares(usable(StaLtaTrigger.BANDS.get(band), cut).filter(samples, start, end, cut.rateHz()));
            rises[band] =
                    loudest(bands[band], earliest, end - start, cut.count(0.2)) / mean(bands[band], quiet, earliest);
        }
        Band best = widestGoodBand(rises);
        int same = StaLtaTrigger.BANDS.indexOf(best);
        double[] energy =
                same >= 0 ? bands[same] : squares(usable(best, cut).filter(samples, start, end, cut.rateHz()));
        int peak = loudestEnd(energy, earliest, end - start, cut.count(0.15));
        AicPicker rough = AicPicker.find(energy, Math.max(quiet, earliest - cut.count(0.5)), peak, earliest, latest);
        if (rough == null || !isWithin(rough, latest)) {
            return null;
        }
        // The first pass favours the largest rise. The second, with little of that in view, finds its first break.
        int back = Math.max(earliest, rough.index() - cut.count(0.4));
        AicPicker fine = AicPicker.find(
                energy,
                Math.max(quiet, back - cut.count(0.8)),
                Math.min(energy.length, rough.index() + cut.count(0.1)),
                back,
                rough.index() + cut.count(0.05));
        AicPicker onset = fine == null ? rough : fine;
        double snr = snr(energy, onset.index(), cut);
        for (double[] band : bands) {
            snr = Math.max(snr, snr(band, onset.index(), cut));
        }
        return pick(cut, Phase.P, start, onset, snr);
    }

    /** Returns the S onset on the horizontals between two times and after P, or null if there is none. */
    public static @Nullable Pick s(Cut cut, long pUs, long earliestUs, long latestUs) {
        int p = cut.index(pUs);
        int start = Math.max(0, p - cut.count(SETTLE_S));
        int end = Math.min(cut.index(latestUs) + cut.count(2 * SIGNAL_S), cut.length());
        int earliest = Math.max(cut.index(earliestUs), p + cut.count(SHORTEST_S_DELAY_S)) - start;
        if (cut.horizontals().isEmpty() || p < 0 || end - start <= earliest + cut.count(0.2)) {
            return null;
        }
        double[] energy = new double[end - start];
        for (Cut.Component component : cut.horizontals()) {
            double[] passed = usable(S_BAND, cut).filter(component.samples(), start, end, cut.rateHz());
            for (int i = 0; i < energy.length; i++) {
                energy[i] += passed[i] * passed[i];
            }
        }
        int coda = p - start + cut.count(0.05);
        int peak = loudestEnd(energy, earliest, energy.length, cut.count(0.2));
        int latest = cut.index(latestUs) - start;
        // The P coda is loudest at its start. Leaving that out makes the part before S closer to one variance.
        int from = Math.min(earliest - 3, coda);
        AicPicker rough = AicPicker.find(energy, Math.max(from, coda + (earliest - coda) / 3), peak, earliest, latest);
        if (rough == null || !isWithin(rough, latest)) {
            return null;
        }
        int back = Math.max(from, coda + (rough.index() - coda) / 2);
        AicPicker fine = AicPicker.find(energy, back, Math.min(peak, rough.index() + cut.count(0.5)), earliest, latest);
        AicPicker onset = fine == null ? rough : fine;
        int at = onset.index();
        if (isSteep(cut, cut.timeUs(start + at))) {
            // That is the P wave of another earthquake.
            return null;
        }
        double before = mean(energy, Math.max(coda + (at - coda) / 2, at - cut.count(1)), at);
        return pick(
                cut,
                Phase.S,
                start,
                onset,
                Math.sqrt(loudest(energy, at, at + cut.count(0.8), cut.count(0.3)) / before));
    }

    /** Whether the vertical outweighs the two horizontals together, as it does for a P wave from below. */
    public static boolean isSteep(Cut cut, long timeUs) {
        return sideways(cut, timeUs) < 1;
    }

    /** Returns the power of the horizontals together over that of the vertical, just after a time. */
    static double sideways(Cut cut, long timeUs) {
        int from = cut.index(timeUs) - cut.count(SETTLE_S);
        int to = cut.index(timeUs) + cut.count(0.3);
        ToDoubleFunction<Cut.Component> power = component -> Stats.power(
                Band.above(3).filter(component.samples(), from, to, cut.rateHz()), cut.count(SETTLE_S), to - from);
        return cut.horizontals().stream().mapToDouble(power).sum() / power.applyAsDouble(cut.vertical());
    }

    private static @Nullable Pick pick(Cut cut, Phase phase, int start, AicPicker onset, double snr) {
        Cut.Component component =
                phase == Phase.P ? cut.vertical() : cut.horizontals().get(0);
        int index = start + onset.index();
        int near = cut.count(0.1);
        boolean flawed = Flaws.hasGap(component.samples(), index - near, index + near)
                || Flaws.hasFlatLine(component.samples(), index - near, index + near, cut.rateHz())
                || Flaws.hasSpike(component.samples(), index - near, index + near);
        if (flawed || !(snr >= FAINTEST)) {
            return null;
        }
        double errorS = Math.hypot(Math.hypot(onset.spread(), 0.5) / cut.rateHz(), LEAST_ERROR_S + 0.1 / snr);
        return new Pick(component.channel(), phase, cut.timeUs(index), errorS, Math.min(snr, 1e6), "");
    }

    /** A change on the very end of the range is some later arrival, seen from too early. */
    private static boolean isWithin(AicPicker change, int latest) {
        return change.index() < latest - 1;
    }

    /** A wide band keeps an onset sharp, so take in every band whose rise is not far below the best. */
    private static Band widestGoodBand(double[] rises) {
        double best = Math.max(rises[0], Math.max(rises[1], rises[2]));
        double good = Math.min(best / 4, 25);
        int low = 0;
        int high = rises.length - 1;
        while (low < high && !(rises[low] >= good)) {
            low++;
        }
        while (high > low && !(rises[high] >= good)) {
            high--;
        }
        return new Band(
                StaLtaTrigger.BANDS.get(low).lowHz(),
                StaLtaTrigger.BANDS.get(high).highHz());
    }

    private static Band usable(Band band, Cut cut) {
        // A logger's anti-alias filter rings near Nyquist ahead of a sharp onset (Scherbaum and Bouin 1997).
        double highHz = band.highHz() > 0.4 * cut.rateHz() ? 0.3 * cut.rateHz() : band.highHz();
        return new Band(Math.min(band.lowHz(), 0.5 * highHz), highHz);
    }

    private static double snr(double[] energy, int at, Cut cut) {
        double before = StaLtaTrigger.background(
                mean(energy, at - cut.count(0.5), at), mean(energy, at - cut.count(NOISE_S), at));
        return Math.sqrt(mean(energy, at, at + cut.count(SIGNAL_S)) / before);
    }

    private static int firstSample(float[] samples) {
        int first = 0;
        while (first < samples.length && Float.isNaN(samples[first])) {
            first++;
        }
        return first;
    }

    private static double[] squares(double[] values) {
        for (int i = 0; i < values.length; i++) {
            values[i] *= values[i];
        }
        return values;
    }

    private static double mean(double[] energy, int from, int to) {
        int start = Math.max(from, 0);
        int end = Math.min(to, energy.length);
        double sum = 0;
        for (int i = start; i < end; i++) {
            sum += energy[i];
        }
        return sum / (end - start);
    }

    private static double loudest(double[] energy, int from, int to, int width) {
        int end = loudestEnd(energy, from, Math.min(to, energy.length), width);
        return mean(energy, end - width, end);
    }

    /** Returns the end of the loudest stretch of a given width in a range. */
    private static int loudestEnd(double[] energy, int from, int to, int width) {
        double sum = 0;
        double most = -1;
        int end = to;
        for (int i = from; i < to; i++) {
            sum += energy[i] - (i - width >= from ? energy[i - width] : 0);
            if (sum > most) {
                most = sum;
                end = i + 1;
            }
        }
        return end;
    }
}
