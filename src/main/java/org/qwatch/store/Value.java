package org.qwatch.store;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.WireFormat;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/** How the values of one Java type are written. */
interface Value {
    /** The type as a schema spells it. */
    String schemaType();

    int wireType();

    /** The value that a missing field stands for, or null if the field must be present. */
    @Nullable
    Object absent();

    /** Writes the value without its tag or length. */
    void writeBody(CodedOutputStream out, Object value) throws IOException;

    /** Reads what {@link #writeBody} wrote. A delimited value reads to the stream's limit. */
    Object readBody(CodedInputStream in) throws IOException;

    default void write(CodedOutputStream out, int field, Object value) throws IOException {
        if (wireType() == WireFormat.WIRETYPE_LENGTH_DELIMITED) {
            out.writeByteArray(
                    field, value instanceof byte[] bytes && this == Scalar.BYTES ? bytes : body(this, value));
        } else {
            out.writeTag(field, wireType());
            writeBody(out, value);
        }
    }

    default Object read(CodedInputStream in, int tag) throws IOException {
        if (WireFormat.getTagWireType(tag) != wireType()) {
            throw new IOException("field " + WireFormat.getTagFieldNumber(tag) + " is not " + schemaType());
        }
        if (wireType() != WireFormat.WIRETYPE_LENGTH_DELIMITED) {
            return readBody(in);
        }
        int outer = in.pushLimit(in.readRawVarint32());
        Object value = readBody(in);
        in.popLimit(outer);
        return value;
    }

    static byte[] body(Value type, Object value) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            CodedOutputStream out = CodedOutputStream.newInstance(bytes, 64);
            type.writeBody(out, value);
            out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }
}
