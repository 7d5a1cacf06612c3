package org.qwatch.store;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.WireFormat;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Numbers, text and packed arrays of numbers. */
enum Scalar implements Value {
    DOUBLE("double", WireFormat.WIRETYPE_FIXED64, double.class, Double.class),
    FLOAT("float", WireFormat.WIRETYPE_FIXED32, float.class, Float.class),
    INT("int32", WireFormat.WIRETYPE_VARINT, int.class, Integer.class),
    LONG("int64", WireFormat.WIRETYPE_VARINT, long.class, Long.class),
    BOOLEAN("bool", WireFormat.WIRETYPE_VARINT, boolean.class, Boolean.class),
    STRING("string", String.class),
    BYTES("bytes", byte[].class),
    DOUBLES("repeated double", double[].class),
    FLOATS("repeated float", float[].class),
    INTS("repeated sint32", int[].class),
    LONGS("repeated sint64", long[].class);

    private final String schemaType;
    private final int wireType;
    private final Class<?> plain;
    private final Class<?> boxed;

    Scalar(String schemaType, Class<?> type) {
        this(schemaType, WireFormat.WIRETYPE_LENGTH_DELIMITED, type, type);
    }

    Scalar(String schemaType, int wireType, Class<?> plain, Class<?> boxed) {
        this.schemaType = schemaType;
        this.wireType = wireType;
        this.plain = plain;
        this.boxed = boxed;
    }

    static Optional<Scalar> of(Class<?> type) {
        return Stream.of(values())
                .filter(scalar -> scalar.plain == type || scalar.boxed == type)
                .findFirst();
    }

    boolean isPacked() {
        return schemaType.startsWith("repeated");
    }

    @Override
    public String schemaType() {
        return schemaType;
    }

    @Override
    public int wireType() {
        return wireType;
    }

    @Override
    public Object absent() {
        return switch (this) {
            case DOUBLE -> Double.valueOf(0);
            case FLOAT -> Float.valueOf(0);
            case INT -> Integer.valueOf(0);
            case LONG -> Long.valueOf(0);
            case BOOLEAN -> false;
            case STRING -> "";
            case BYTES, DOUBLES, FLOATS, INTS, LONGS -> Array.newInstance(plain.getComponentType(), 0);
        };
    }

    @Override
    public void writeBody(CodedOutputStream out, Object value) throws IOException {
        switch (this) {
            case DOUBLE -> out.writeDoubleNoTag((Double) value);
            case FLOAT -> out.writeFloatNoTag((Float) value);
            case INT -> out.writeInt32NoTag((Integer) value);
            case LONG -> out.writeInt64NoTag((Long) value);
            case BOOLEAN -> out.writeBoolNoTag((Boolean) value);
            case STRING -> out.writeRawBytes(((String) value).getBytes(StandardCharsets.UTF_8));
            case BYTES -> out.writeRawBytes((byte[]) value);
            case DOUBLES -> {
                byte[] bytes = new byte[((double[]) value).length * Double.BYTES];
                littleEndian(bytes).asDoubleBuffer().put((double[]) value);
                out.writeRawBytes(bytes);
            }
            case FLOATS -> {
                byte[] bytes = new byte[((float[]) value).length * Float.BYTES];
                littleEndian(bytes).asFloatBuffer().put((float[]) value);
                out.writeRawBytes(bytes);
            }
            case INTS -> {
                for (int one : (int[]) value) {
                    out.writeSInt32NoTag(one);
                }
            }
            case LONGS -> {
                for (long one : (long[]) value) {
                    out.writeSInt64NoTag(one);
                }
            }
        }
    }

    @Override
    public Object readBody(CodedInputStream in) throws IOException {
        return switch (this) {
            case DOUBLE -> Double.valueOf(in.readDouble());
            case FLOAT -> Float.valueOf(in.readFloat());
            case INT -> Integer.valueOf(in.readInt32());
            case LONG -> Long.valueOf(in.readInt64());
            case BOOLEAN -> in.readBool();
            case STRING -> new String(rest(in), StandardCharsets.UTF_8);
            case BYTES -> rest(in);
            case DOUBLES -> {
                double[] values = new double[in.getBytesUntilLimit() / Double.BYTES];
                littleEndian(rest(in)).asDoubleBuffer().get(values);
                yield values;
            }
            case FLOATS -> {
                float[] values = new float[in.getBytesUntilLimit() / Float.BYTES];
                littleEndian(rest(in)).asFloatBuffer().get(values);
                yield values;
            }
            case INTS -> {
                IntStream.Builder values = IntStream.builder();
                while (!in.isAtEnd()) {
                    values.add(in.readSInt32());
                }
                yield values.build().toArray();
            }
            case LONGS -> {
                LongStream.Builder values = LongStream.builder();
                while (!in.isAtEnd()) {
                    values.add(in.readSInt64());
                }
                yield values.build().toArray();
            }
        };
    }

    private static byte[] rest(CodedInputStream in) throws IOException {
        return in.readRawBytes(in.getBytesUntilLimit());
    }

    private static ByteBuffer littleEndian(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}
