package org.qwatch.store;

import com.google.protobuf.ByteString;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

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

    static List<Float> boxed(float[] values) {
        return IntStream.range(0, values.length).mapToObj(i -> values[i]).toList();
    }

    /** Packs a row of a large matrix, which would be slow to box. */
    static ByteString bytes(double[] row) {
        ByteBuffer buffer = ByteBuffer.allocate(Double.BYTES * row.length).order(ByteOrder.LITTLE_ENDIAN);
        buffer.asDoubleBuffer().put(row);
        return ByteString.copyFrom(buffer);
    }

    static double[] doubles(ByteString packed) {
        double[] row = new double[packed.size() / Double.BYTES];
        packed.asReadOnlyByteBuffer()
                .order(ByteOrder.LITTLE_ENDIAN)
                .asDoubleBuffer()
                .get(row);
        return row;
    }

    static ByteString bytes(short[] samples) {
        ByteBuffer buffer = ByteBuffer.allocate(Short.BYTES * samples.length).order(ByteOrder.LITTLE_ENDIAN);
        buffer.asShortBuffer().put(samples);
        return ByteString.copyFrom(buffer);
    }

    static short[] shorts(ByteString packed) {
        short[] samples = new short[packed.size() / Short.BYTES];
        packed.asReadOnlyByteBuffer()
                .order(ByteOrder.LITTLE_ENDIAN)
                .asShortBuffer()
                .get(samples);
        return samples;
    }

    static int[] ints(List<Integer> field) {
        return field.stream().mapToInt(Integer::intValue).toArray();
    }

    static long[] longs(List<Long> field) {
        return field.stream().mapToLong(Long::longValue).toArray();
    }
}
