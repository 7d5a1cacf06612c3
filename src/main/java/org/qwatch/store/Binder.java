package org.qwatch.store;

import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qwatch.store.MessageValue.Count;
import org.qwatch.store.MessageValue.Field;
import org.qwatch.store.Schemas.Definition;
import org.qwatch.store.Schemas.Member;

/** Matches a Java type, and all that it holds, with the schemas. Each difference is told as the edit that mends it. */
final class Binder {
    private final Map<Class<?>, Value> bound = new HashMap<>();
    private final Set<String> edits = new LinkedHashSet<>();

    Value bind(Class<?> type) {
        Value value = value(type);
        if (!edits.isEmpty()) {
            throw new IllegalStateException(
                    type.getName() + " differs from its schema in topology/:\n" + String.join("\n", edits));
        }
        return value;
    }

    private Value value(Class<?> type) {
        Value value = bound.get(type);
        if (value == null) {
            Optional<Scalar> scalar = Scalar.of(type);
            if (scalar.isPresent()) {
                value = scalar.get();
            } else if (type.isEnum()) {
                value = enumeration(type);
            } else if (type.isRecord()) {
                value = record(type);
            } else if (type.isSealed()) {
                value = choice(type);
            } else {
                throw new IllegalStateException(
                        type.getTypeName() + " cannot be stored; use records, enums, lists and arrays of numbers");
            }
            bound.put(type, value);
        }
        return value;
    }

    private Value record(Class<?> type) {
        Draft draft = new Draft("message", type);
        List<Field> fields = new ArrayList<>();
        for (RecordComponent component : type.getRecordComponents()) {
            boolean list = component.getType() == List.class;
            boolean nullable = component.getAnnotatedType().isAnnotationPresent(Nullable.class);
            Value value = value(list ? element(component) : component.getType());
            boolean packed = value instanceof Scalar scalar && scalar.isPacked();
            if ((list && packed) || (nullable && (list || packed))) {
                throw new IllegalStateException(component + " of " + type.getName()
                        + " cannot be stored; wrap the inner list or array in a record");
            }
            String label = list ? "repeated " : nullable ? "optional " : "";
            Method accessor = component.getAccessor();
            accessor.setAccessible(true);
            int number = draft.number(label + value.schemaType(), snake(released(component.getName())));
            fields.add(new Field(
                    number, list ? Count.LIST : nullable ? Count.OPTIONAL : Count.ONE, value, accessor::invoke));
        }
        draft.finish(false);
        try {
            Constructor<?> constructor = type.getDeclaredConstructor(Stream.of(type.getRecordComponents())
                    .map(RecordComponent::getType)
                    .toArray(Class<?>[]::new));
            constructor.setAccessible(true);
            return new MessageValue(draft.name, fields, constructor::newInstance);
        } catch (NoSuchMethodException e) {
            throw new IllegalStateException("a record lacks its canonical constructor", e);
        }
    }

    private static Class<?> element(RecordComponent list) {
        Type element = ((ParameterizedType) list.getGenericType()).getActualTypeArguments()[0];
        if (element instanceof Class<?> type) {
            return type;
        }
        throw new IllegalStateException(list + " cannot be stored; wrap the inner list in a record");
    }

    private Value choice(Class<?> type) {
        Draft draft = new Draft("message", type);
        List<Field> fields = new ArrayList<>();
        for (Class<?> option : type.getPermittedSubclasses()) {
            Value value = value(option);
            int number = draft.number(value.schemaType(), snake(option.getSimpleName()));
            fields.add(new Field(number, Count.OPTIONAL, value, owner -> option.isInstance(owner) ? owner : null));
        }
        draft.finish(true);
        return new MessageValue(
                draft.name,
                fields,
                values -> Arrays.stream(values)
                        .filter(Objects::nonNull)
                        .findFirst()
                        .orElse(null));
    }

    private Value enumeration(Class<?> type) {
        Draft draft = new Draft("enum", type);
        Map<Object, Integer> numbers = new HashMap<>();
        Map<Integer, Object> constants = new HashMap<>();
        for (Object constant : type.getEnumConstants()) {
            int number =
                    draft.number("", snake(draft.name).toUpperCase(Locale.ROOT) + "_" + ((Enum<?>) constant).name());
            numbers.put(constant, number);
            constants.put(number, constant);
        }
        draft.finish(false);
        return new EnumValue(draft.name, numbers, constants);
    }

    private static String snake(String camel) {
        return camel.replaceAll("(?<=.)([A-Z])", "_$1").toLowerCase(Locale.ROOT);
    }

    private static String schemaName(Class<?> type) {
        Class<?> outer = type.getEnclosingClass();
        return (outer == null ? "" : schemaName(outer)) + released(type.getSimpleName());
    }

    /** The schemas keep the names that they were released with. */
    static String released(String name) {
        return switch (name) {
            case "StaLtaTrigger" -> "Trigger";
            case "ChannelBuffer" -> "Tape";
            case "ClipLevels" -> "Rails";
            case "WatermarkAligner" -> "Lanes";
            case "LocatedEvent" -> "Bulletin";
            case "MeasuredEvent" -> "Finding";
            case "ViewState" -> "BoardState";
            case "PendingRecord" -> "Run";
            case "clipLevels" -> "rails";
            case "monitorView" -> "board";
            case "buffers" -> "tapes";
            case "aligner" -> "lanes";
            case "measuredEvents" -> "findings";
            default -> name;
        };
    }

    /** The definition that a Java type calls for, beside the one that the schemas have. */
    private final class Draft {
        private final String keyword;
        private final String name;
        private final String file;
        private final @Nullable Definition actual;
        private final Map<String, Member> unclaimed = new LinkedHashMap<>();
        private final List<String> missing = new ArrayList<>();
        private int nextNumber;

        Draft(String keyword, Class<?> type) {
            this.keyword = keyword;
            name = schemaName(type);
            actual = Schemas.find(name);
            if (actual == null) {
                file = type.getPackageName().substring(type.getPackageName().lastIndexOf('.') + 1) + ".proto";
                nextNumber = keyword.equals("enum") ? 0 : 1;
            } else {
                file = actual.file();
                nextNumber = actual.nextNumber();
                unclaimed.putAll(actual.members());
            }
        }

        int number(String type, String member) {
            Member found = unclaimed.get(member);
            if (found != null && found.type().equals(type)) {
                unclaimed.remove(member);
                return found.number();
            }
            missing.add((type + " " + member + " = " + nextNumber + ";").strip());
            return nextNumber++;
        }

        void finish(boolean oneOf) {
            if (actual == null) {
                String body = String.join(" ", missing);
                edits.add("%s: add `%s %s { %s }`"
                        .formatted(file, keyword, name, oneOf ? "oneof kind { " + body + " }" : body));
                return;
            }
            unclaimed.forEach((member, old) -> edits.add(
                    "%s, %s %s: replace `%s` by `reserved %d;`".formatted(file, keyword, name, member, old.number())));
            missing.forEach(line -> edits.add("%s, %s %s: add `%s`".formatted(file, keyword, name, line)));
        }
    }
}
