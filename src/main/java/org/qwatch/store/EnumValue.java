package org.qwatch.store;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.WireFormat;
import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An enum, written by the numbers in its schema, so that its constants may be reordered. */
record EnumValue(String schemaType, Map<Object, Integer> numbers, Map<Integer, Object> constants) implements Value {
    @Override
    public int wireType() {
        return WireFormat.WIRETYPE_VARINT;
    }

    @Override
    public @Nullable Object absent() {
        return constants.get(0);
    }

    @Override
    public void writeBody(CodedOutputStream out, Object value) throws IOException {
        out.writeEnumNoTag(requireNonNull(numbers.get(value)));
    }

    @Override
    public Object readBody(CodedInputStream in) throws IOException {
        Object constant = constants.get(in.readEnum());
        if (constant == null) {
            throw new IOException("unknown " + schemaType);
        }
        return constant;
    }
}
