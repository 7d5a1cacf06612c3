package org.qwatch.numerics;

import java.util.function.IntToLongFunction;

/** Keeps a list in time order within a bound, and spread over its whole span. */
public final class Thinning {
    private Thinning() {}

    /** Returns the item, neither first nor last, whose neighbours are closest in time. Dropping it thins a burst first. */
    public static int mostCrowded(int count, IntToLongFunction time) {
        int crowded = 1;
        long least = Long.MAX_VALUE;
        for (int i = 1; i < count - 1; i++) {
            long gap = time.applyAsLong(i + 1) - time.applyAsLong(i - 1);
            if (gap < least) {
                least = gap;
                crowded = i;
            }
        }
        return crowded;
    }
}
