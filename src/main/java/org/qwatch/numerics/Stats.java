package org.qwatch.numerics;

import java.util.Arrays;
import java.util.Collection;
import java.util.function.ToDoubleFunction;

/** Summaries of arrays. Each is NaN when there is nothing to summarise. */
public final class Stats {
    private Stats() {}

    /** Returns the median of the values that are not NaN. */
    public static double median(double[] values) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        int count = sorted.length;
        while (count > 0 && Double.isNaN(sorted[count - 1])) {
            count--;
        }
        return count == 0 ? Double.NaN : (sorted[(count - 1) / 2] + sorted[count / 2]) / 2;
    }

    public static <T> double median(Collection<T> items, ToDoubleFunction<T> value) {
        return median(items.stream().mapToDouble(value).toArray());
    }

    /** Returns the mean square over the part of a range that lies within the array. */
    public static double power(double[] values, int from, int to) {
        int start = Math.max(from, 0);
        int end = Math.min(to, values.length);
        double sum = 0;
        for (int i = start; i < end; i++) {
            sum += values[i] * values[i];
        }
        return end > start ? sum / (end - start) : Double.NaN;
    }

    public static double square(double value) {
        return value * value;
    }

    public static double clamp(double value, double least, double most) {
        return Math.max(least, Math.min(most, value));
    }
}
