package org.qwatch.stage.detect;

import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.qwatch.numerics.Biquad;
import org.qwatch.numerics.Stats;

/**
 * A plain STA/LTA in one band, for what the vertical's {@link StaLtaTrigger} cannot see. It fires when the ratio first
 * passes its level, and re-arms once that has fallen to half.
 */
public final class BandTrigger {
    private static final double BLOCK_S = 0.1;

    /** A band, the lengths of the two averages in blocks, and the ratio of energies that fires. */
    record Tuning(double lowHz, double highHz, int shortBlocks, int longBlocks, double ratio) {
        /** An S wave on a horizontal. */
        static final Tuning HORIZONTAL = new Tuning(3, 16, 3, 30, 8);

        /** A swell of low frequencies on the vertical, too gradual to have an onset. */
        static final Tuning SWELL = new Tuning(2, 7, 20, 60, 3.5);

        double shortS() {
            return shortBlocks * BLOCK_S;
        }
    }

    /** A trigger's state. {@code energies} are those of the last blocks, oldest first, and then of the unfinished one. */
    public record State(double[] memory, double[] energies, int filled, int blocks, double offset, boolean armed) {}

    private final Tuning tuning;
    private final int blockLength;
    private final Biquad above;
    private final Biquad below;
    private final double[] energies;
    private int filled;
    private int blocks;
    private double offset = Double.NaN;
    private boolean armed;

    BandTrigger(Tuning tuning, double rateHz, @Nullable State state) {
        this.tuning = tuning;
        blockLength = (int) Math.round(BLOCK_S * rateHz);
        above = Biquad.highPass(tuning.lowHz(), rateHz);
        below = Biquad.lowPass(tuning.highHz(), rateHz);
        energies = state == null
                ? new double[tuning.longBlocks() + tuning.shortBlocks()]
                : state.energies().clone();
        if (state != null) {
            above.restore(state.memory(), 0);
            below.restore(state.memory(), 2);
            filled = state.filled();
            blocks = state.blocks();
            offset = state.offset();
            armed = state.armed();
        }
    }

    State state() {
        double[] memory = new double[4];
        above.save(memory, 0);
        below.save(memory, 2);
        return new State(memory, energies.clone(), filled, blocks, offset, armed);
    }

    /** Reports the index at which the trigger fires. A missing sample starts it afresh. */
    void scan(float[] samples, int from, int to, IntConsumer fired) {
        int last = energies.length - 1;
        double energy = energies[last];
        for (int i = from; i < to; i++) {
            double sample = samples[i] - offset;
            if (Double.isNaN(sample)) {
                restart(samples[i]);
                energy = 0;
                continue;
            }
            energy += Stats.square(below.next(above.next(sample)));
            if (++filled == blockLength) {
                energies[last] = energy;
                if (endBlock()) {
                    fired.accept(i);
                }
                energy = 0;
            }
        }
        energies[last] = energy;
    }

    private boolean endBlock() {
        double before = sum(0, tuning.longBlocks());
        double now = sum(tuning.longBlocks(), energies.length);
        System.arraycopy(energies, 1, energies, 0, energies.length - 1);
        filled = 0;
        blocks = Math.min(blocks + 1, energies.length);
        double share = now * tuning.longBlocks() / (before * tuning.shortBlocks() * tuning.ratio());
        boolean fires = armed && share > 1 && blocks == energies.length;
        armed = !fires && (armed || share < 0.5);
        return fires;
    }

    /** Three sums side by side do not wait for each other. */
    private double sum(int from, int to) {
        double a = 0;
        double b = 0;
        double c = 0;
        int i = from;
        for (; i + 2 < to; i += 3) {
            a += energies[i];
            b += energies[i + 1];
            c += energies[i + 2];
        }
        for (; i < to; i++) {
            a += energies[i];
        }
        return a + b + c;
    }

    private void restart(double sample) {
        above.restore(new double[2], 0);
        below.restore(new double[2], 0);
        offset = sample;
        filled = 0;
        blocks = 0;
        armed = true;
    }
}
