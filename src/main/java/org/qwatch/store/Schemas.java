package org.qwatch.store;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.DescriptorProtos.DescriptorProto;
import com.google.protobuf.DescriptorProtos.EnumDescriptorProto;
import com.google.protobuf.DescriptorProtos.FieldDescriptorProto;
import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.google.protobuf.DescriptorProtos.FileDescriptorSet;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The schemas in topology/, as protoc compiled them during the build. */
final class Schemas {
    /**
     * A message's fields, or an enum's values.
     *
     * @param nextNumber the first number above all that are used or reserved
     */
    record Definition(String file, Map<String, Member> members, int nextNumber) {}

    /** A field, with its type as the schema spells it, or an enum's value, with none. */
    record Member(String type, int number) {}

    static final FileDescriptorSet COMPILED = load();

    private static final Map<String, Definition> DEFINITIONS = new HashMap<>();

    static {
        for (FileDescriptorProto file : COMPILED.getFileList()) {
            for (DescriptorProto message : file.getMessageTypeList()) {
                Map<String, Member> members = new LinkedHashMap<>();
                message.getFieldList()
                        .forEach(field -> members.put(field.getName(), new Member(spelling(field), field.getNumber())));
                define(
                        message.getName(),
                        file,
                        members,
                        message.getReservedRangeList().stream().mapToInt(range -> range.getEnd() - 1));
            }
            for (EnumDescriptorProto type : file.getEnumTypeList()) {
                Map<String, Member> members = new LinkedHashMap<>();
                type.getValueList().forEach(value -> members.put(value.getName(), new Member("", value.getNumber())));
                define(
                        type.getName(),
                        file,
                        members,
                        type.getReservedRangeList().stream().mapToInt(range -> range.getEnd()));
            }
        }
    }

    private Schemas() {}

    static @Nullable Definition find(String name) {
        return DEFINITIONS.get(name);
    }

    private static void define(String name, FileDescriptorProto file, Map<String, Member> members, IntStream reserved) {
        int highest = IntStream.concat(reserved, members.values().stream().mapToInt(Member::number))
                .max()
                .orElse(0);
        DEFINITIONS.put(name, new Definition(file.getName(), members, highest + 1));
    }

    private static String spelling(FieldDescriptorProto field) {
        String label = field.getLabel() == FieldDescriptorProto.Label.LABEL_REPEATED
                ? "repeated "
                : field.getProto3Optional() ? "optional " : "";
        return label
                + (field.hasTypeName()
                        ? field.getTypeName().substring(field.getTypeName().lastIndexOf('.') + 1)
                        : field.getType().name().substring("TYPE_".length()).toLowerCase(Locale.ROOT));
    }

    private static FileDescriptorSet load() {
        try (InputStream in = Schemas.class.getResourceAsStream("/topology/schemas.binpb")) {
            return FileDescriptorSet.parseFrom(requireNonNull(in, "the build has not compiled topology/*.proto"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
