package org.qwatch.stage.detect;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.waveform.Flaws;
import org.qwatch.numerics.Band;
import org.qwatch.numerics.Biquad;
import org.qwatch.numerics.Stats;

/**
 * Watches a vertical for rises in energy in three bands. The last 0.3 s is set against the 3 s before it, held near the
 * last 0.8 s. So short a memory makes it ready 5 s after a gap and lets it re-arm inside a coda, where a long-term
 * average would stay saturated. A second, slower test catches emergent onsets. It only proposes: the {@link Picker} decides.
 */
public final class StaLtaTrigger {
    /** The bands. The middle one of a volcano's small earthquakes, with one below and one above. */
    static final List<Band> BANDS = List.of(new Band(2, 7), new Band(5, 16), new Band(12, 40));

    /** The energy ratio that fires in each band. Narrow bands hold fewer independent samples and need more. */
    private static final double[] FIRING_RATIO = {8, 5, 4};

    private static final double BLOCK_S = 0.1;
    private static final int SHORT = 3;
    private static final int RECENT = 8;
    private static final int LONG = 30;

    /** The slow test averages this many blocks, trails the fast one by a few, and waits this long after any rise. */
    private static final int SLOW = 10;

    private static final int SLOW_DELAY = 4;
    private static final int SLOW_REST = 20;
    private static final double SLOW_SHARE = 0.55;
    private static final int KEPT = LONG + SLOW + SLOW_DELAY;
    private static final int WARM_UP = KEPT + 7;

    /** A hole of up to this many samples is bridged; a longer one restarts the filters. */
    private static final int BRIDGED = 3;

    /** Receives what the trigger finds. Indices are those of the array that it was given. */
    interface Listener {
        void rise(int index);

        /** A block of 0.1 s has ended, with this mean absolute amplitude and mean square above 1 Hz. */
        void block(int index, double seconds, double amplitude, double power);

        void flat(int index, double seconds);
    }

    /** Each band's running total of energy is kept for this many blocks, and then moved back to start from zero. */
    private static final int TOTALS = 3 * KEPT;

    /** A trigger's state; {@code sums} are those of the unfinished block. */
    public record State(
            double[] memory,
            double[] totals,
            int latest,
            double[] sums,
            int filled,
            int blocks,
            double offset,
            double held,
            int still,
            int missing,
            double peak,
            int resting) {}

    private final double rateHz;
    private final int blockLength;
    private final int flatLength;
    private final Biquad[] filters;
    private final double[] totals;
    private int latest = KEPT;
    private final double[] sums;
    private int filled;
    private int blocks;
    private double offset = Double.NaN;
    private double held;
    private int still;
    private int missing;
    private double peak;
    private int resting;

    StaLtaTrigger(double rateHz, @Nullable State state) {
        this.rateHz = rateHz;
        blockLength = (int) Math.round(BLOCK_S * rateHz);
        flatLength = (int) Math.round(Flaws.FLAT_S * rateHz);
        filters = Stream.concat(
                        Stream.of(Biquad.highPass(1, rateHz)),
                        BANDS.stream()
                                .flatMap(band -> Stream.of(
                                        Biquad.highPass(Math.min(band.lowHz(), 0.3 * rateHz), rateHz),
                                        Biquad.lowPass(band.highHz(), rateHz))))
                .toArray(Biquad[]::new);
        totals = state == null
                ? new double[BANDS.size() * TOTALS]
                : state.totals().clone();
        sums = state == null ? new double[BANDS.size() + 2] : state.sums().clone();
        if (state != null) {
            restoreFilters(state.memory());
            latest = state.latest();
            filled = state.filled();
            blocks = state.blocks();
            offset = state.offset();
            held = state.held();
            still = state.still();
            missing = state.missing();
            peak = state.peak();
            resting = state.resting();
        }
    }

    State state() {
        double[] memory = new double[2 * filters.length];
        for (int i = 0; i < filters.length; i++) {
            filters[i].save(memory, 2 * i);
        }
        return new State(
                memory,
                totals.clone(),
                latest,
                sums.clone(),
                filled,
                blocks,
                offset,
                held,
                still,
                missing,
                peak,
                resting);
    }

    void scan(float[] samples, int from, int to, Listener listener) {
        for (int i = from; i < to; ) {
            double sample = samples[i];
            if (Double.isNaN(sample)) {
                if (++missing > BRIDGED || Double.isNaN(offset)) {
                    offset = Double.NaN;
                    i++;
                    continue;
                }
                sample = held;
            } else {
                missing = 0;
            }
            still = sample == held ? Math.min(still + 1, flatLength) : 0;
            held = sample;
            if (still == flatLength) {
                offset = Double.NaN;
                listener.flat(i++, 1 / rateHz);
                continue;
            }
            if (Double.isNaN(offset)) {
                restart(sample);
            }
            // The rest of the block needs none of these checks for as long as it keeps moving.
            int end = i + 1;
            while (end < Math.min(to, i + blockLength - filled) && Math.abs(samples[end] - samples[end - 1]) > 0) {
                end++;
            }
            add(sample, samples, i + 1, end);
            filled += end - i;
            if (end > i + 1) {
                held = samples[end - 1];
                still = 0;
            }
            i = end;
            if (filled == blockLength) {
                endBlock(end - 1, listener);
            }
        }
    }

    /** Filters one sample and then a range of them. */
    private void add(double first, float[] samples, int from, int to) {
        Biquad common = filters[0];
        Biquad lowAbove = filters[1];
        Biquad lowBelow = filters[2];
        Biquad middleAbove = filters[3];
        Biquad middleBelow = filters[4];
        Biquad highAbove = filters[5];
        Biquad highBelow = filters[6];
        double low = sums[0];
        double middle = sums[1];
        double high = sums[2];
        double amplitude = sums[3];
        double power = sums[4];
        for (int i = from - 1; i < to; i++) {
            double passed = common.next((i < from ? first : samples[i]) - offset);
            low += Stats.square(lowBelow.next(lowAbove.next(passed)));
            middle += Stats.square(middleBelow.next(middleAbove.next(passed)));
            high += Stats.square(highBelow.next(highAbove.next(passed)));
            amplitude += Math.abs(passed);
            power += passed * passed;
        }
        sums[0] = low;
        sums[1] = middle;
        sums[2] = high;
        sums[3] = amplitude;
        sums[4] = power;
    }

    /** Reports a rise at each peak of the ratio above its firing level, one block after the peak. */
    private void endBlock(int index, Listener listener) {
        if (++latest == TOTALS) {
            moveBack();
        }
        blocks = Math.min(blocks + 1, WARM_UP);
        resting = Math.max(0, resting - 1);
        double ratio = 0;
        boolean swelling = false;
        for (int band = 0; band < FIRING_RATIO.length; band++) {
            int end = band * TOTALS + latest;
            totals[end] = totals[end - 1] + sums[band];
            double now = mean(end, SHORT);
            double recent = mean(end - SHORT, RECENT);
            if (now > FIRING_RATIO[band] * recent) {
                ratio = Math.max(ratio, now / (FIRING_RATIO[band] * background(recent, mean(end - SHORT, LONG))));
            }
            swelling |= mean(end - SLOW_DELAY, SLOW)
                    > SLOW_SHARE * FIRING_RATIO[band] * mean(end - SLOW_DELAY - SLOW, LONG);
        }
        if (blocks == WARM_UP) {
            if (peak > 1 && ratio < peak) {
                listener.rise(index - (SHORT + 1) * blockLength);
                resting = SLOW_REST;
                // A negative peak holds fire until the ratio climbs again.
                peak = -ratio;
            } else {
                peak = ratio > -peak ? ratio : -ratio;
            }
            if (swelling && resting == 0 && peak <= 1) {
                listener.rise(index - (SLOW_DELAY + SHORT) * blockLength);
                resting = SLOW_REST;
            }
            listener.block(index, blockLength / rateHz, sums[3] / blockLength, sums[4] / blockLength);
        }
        Arrays.fill(sums, 0);
        filled = 0;
    }

    /** Returns the steadier, longer mean energy, unless the recent one shows that the level has risen or a coda has died. */
    static double background(double recent, double longer) {
        return Stats.clamp(longer, recent, 4 * recent);
    }

    private double mean(int end, int count) {
        return (totals[end] - totals[end - count]) * (1.0 / count);
    }

    private void moveBack() {
        for (int start = 0; start < totals.length; start += TOTALS) {
            int from = start + TOTALS - KEPT;
            for (int i = 0; i < KEPT; i++) {
                totals[start + i] = totals[from + i] - totals[from];
            }
        }
        latest = KEPT;
    }

    private void restart(double sample) {
        restoreFilters(new double[2 * filters.length]);
        Arrays.fill(sums, 0);
        offset = sample;
        filled = 0;
        blocks = 0;
        peak = 0;
    }

    private void restoreFilters(double[] memory) {
        for (int i = 0; i < filters.length; i++) {
            filters[i].restore(memory, 2 * i);
        }
    }
}
