package org.qwatch.store;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.WireFormat;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A message: the fields that a Java value is taken apart into, and the way to put it together again. */
final class MessageValue implements Value {
    /** Gives a field's value, or null to leave it out. */
    interface Getter {
        @Nullable
        Object get(Object owner) throws ReflectiveOperationException;
    }

    /** Builds the Java value from its fields' values. */
    interface Maker {
        @Nullable
        Object make(@Nullable Object[] values) throws ReflectiveOperationException;
    }

    /** How often a field occurs. */
    enum Count {
        ONE,
        OPTIONAL,
        LIST
    }

    record Field(int number, Count count, Value value, Getter getter) {}

    private final String name;
    private final List<Field> fields;
    private final Maker maker;
    private final int[] indexOfNumber;

    MessageValue(String name, List<Field> fields, Maker maker) {
        this.name = name;
        this.fields = fields;
        this.maker = maker;
        indexOfNumber =
                new int[1 + fields.stream().mapToInt(Field::number).max().orElse(0)];
        Arrays.fill(indexOfNumber, -1);
        for (int i = 0; i < fields.size(); i++) {
            indexOfNumber[fields.get(i).number()] = i;
        }
    }

    @Override
    public String schemaType() {
        return name;
    }

    @Override
    public int wireType() {
        return WireFormat.WIRETYPE_LENGTH_DELIMITED;
    }

    @Override
    public @Nullable Object absent() {
        return null;
    }

    @Override
    public void writeBody(CodedOutputStream out, Object owner) throws IOException {
        for (Field field : fields) {
            Object value;
            try {
                value = field.getter().get(owner);
            } catch (ReflectiveOperationException e) {
                throw new IllegalStateException(name + " cannot be read", e);
            }
            if (value == null && field.count() != Count.OPTIONAL) {
                throw new IllegalArgumentException("field " + field.number() + " of " + name + " is null");
            }
            if (value instanceof List<?> list) {
                for (Object element : list) {
                    field.value().write(out, field.number(), element);
                }
            } else if (value != null) {
                field.value().write(out, field.number(), value);
            }
        }
    }

    @Override
    public Object readBody(CodedInputStream in) throws IOException {
        @Nullable Object[] values = new Object[fields.size()];
        Map<Integer, List<Object>> lists = new HashMap<>();
        for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
            int number = WireFormat.getTagFieldNumber(tag);
            int index = number < indexOfNumber.length ? indexOfNumber[number] : -1;
            if (index < 0) {
                in.skipField(tag);
            } else if (fields.get(index).count() == Count.LIST) {
                lists.computeIfAbsent(index, first -> new ArrayList<>())
                        .add(fields.get(index).value().read(in, tag));
            } else {
                values[index] = fields.get(index).value().read(in, tag);
            }
        }
        for (int i = 0; i < values.length; i++) {
            Field field = fields.get(i);
            if (field.count() == Count.LIST) {
                values[i] = List.copyOf(lists.getOrDefault(i, List.of()));
            } else if (values[i] == null && field.count() == Count.ONE) {
                values[i] = present(field.value().absent());
            }
        }
        try {
            return present(maker.make(values));
        } catch (ReflectiveOperationException e) {
            throw new IOException(name + " holds an impossible value", e);
        }
    }

    private Object present(@Nullable Object value) throws IOException {
        if (value == null) {
            throw new IOException(name + " lacks a part");
        }
        return value;
    }
}
