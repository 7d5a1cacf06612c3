package org.qwatch.store;

import java.util.List;
import java.util.function.Function;

/** Converts repeated fields. */
final class Repeated {
    /** A repeated float field, read without boxing. */
    interface Floats {
        float at(int index);
    }

    private Repeated() {}

    static <A, B> List<B> each(List<A> values, Function<A, B> convert) {
        return values.stream().map(convert).toList();
    }

    static float[] floats(int count, Floats field) {
        float[] values = new float[count];
        for (int i = 0; i < count; i++) {
            values[i] = field.at(i);
        }
        return values;
    }

    static double[] doubles(List<Double> field) {
        return field.stream().mapToDouble(Double::doubleValue).toArray();
    }

    static int[] ints(List<Integer> field) {
        return field.stream().mapToInt(Integer::intValue).toArray();
    }

    static long[] longs(List<Long> field) {
        return field.stream().mapToLong(Long::longValue).toArray();
    }
}
