package org.qwatch.format.config;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.text.TextFile;
import org.qwatch.model.settings.Require;
import org.qwatch.stage.change.MonitorSettings;

/** Makes records of {@link Node}s by the rules in {@link Config}, so that a new setting needs only its component. */
final class Binder {
    /** The long form of {@code monitor.baseline}. */
    record Period(Instant from, Instant to) {
        Period {
            Require.that(to.isAfter(from), "to is not after from; correct one of them");
        }
    }

    private Binder() {}

    static <T> T bind(Class<T> type, Node node) {
        return type.cast(value(type, node, "", null));
    }

    private static Object value(Type type, Node node, String key, @Nullable Object defaults) {
        if (type instanceof ParameterizedType generic) {
            if (generic.getRawType() == Map.class) {
                Map<String, String> flat = new TreeMap<>();
                flatten(section(node, key), key, "", flat);
                return Collections.unmodifiableMap(flat);
            }
            List<Node> items = node instanceof Node.Items list ? list.items() : List.of(node);
            return IntStream.range(0, items.size())
                    .mapToObj(i -> value(generic.getActualTypeArguments()[0], items.get(i), key + "." + i, null))
                    .toList();
        }
        Class<?> plain = (Class<?>) type;
        if (plain == MonitorSettings.Baseline.class) {
            return baseline(node, key);
        }
        return plain.isRecord() ? record(plain, section(node, key), key, defaults) : scalar(plain, node, key);
    }

    private static Object scalar(Class<?> type, Node node, String key) {
        if (!(node instanceof Node.Text scalar)) {
            throw node.place().error(key + " takes one value, not a list or a section");
        }
        String text = scalar.text();
        if (text == null) {
            throw node.place().error(key + " has no value; give one or remove the key");
        }
        if (TextFile.isGarbled(text)) {
            throw node.place().error(key + " " + TextFile.NOT_UTF_8);
        }
        try {
            return Scalars.parse(type, text, node.place().file());
        } catch (IllegalArgumentException e) {
            throw node.place().error(key + " " + e.getMessage());
        }
    }

    private static MonitorSettings.Baseline baseline(Node node, String key) {
        try {
            if (node instanceof Node.Entries entries) {
                Period period = (Period) record(Period.class, entries, key, null);
                return new MonitorSettings.Baseline(period.from(), Duration.between(period.from(), period.to()));
            }
            return new MonitorSettings.Baseline(null, (Duration) scalar(Duration.class, node, key));
        } catch (IllegalArgumentException e) {
            throw node.place().error("monitor." + e.getMessage());
        }
    }

    private static Node.Entries section(Node node, String key) {
        if (node instanceof Node.Entries entries) {
            return entries;
        }
        throw node.place()
                .error((key.isEmpty() ? "a configuration" : key)
                        + " is made of 'key: value' pairs, with a space after each colon");
    }

    /** Client settings have dots in their names, so a nested key and a dotted one are the same. */
    private static void flatten(Node.Entries section, String key, String prefix, Map<String, String> flat) {
        for (Node.Entry entry : section.entries()) {
            String name = prefix + entry.key();
            if (entry.value() instanceof Node.Entries nested) {
                flatten(nested, key, name + ".", flat);
            } else {
                flat.put(name, (String) scalar(String.class, entry.value(), key + "." + name));
            }
        }
    }

    private static Object record(Class<?> type, Node.Entries given, String key, @Nullable Object inherited) {
        String prefix = key.isEmpty() ? "" : key + ".";
        RecordComponent[] components = type.getRecordComponents();
        List<String> names =
                Stream.of(components).map(part -> Keys.kebab(part.getName())).toList();
        for (Node.Entry entry : given.entries()) {
            if (!names.contains(entry.name())) {
                throw entry.place()
                        .error("unknown key " + TextFile.quote(prefix + entry.key()) + "; did you mean '" + prefix
                                + Keys.nearest(entry.name(), names) + "'?");
            }
        }
        try {
            Object defaults = inherited != null ? inherited : defaults(type);
            @Nullable Object[] values = new Object[components.length];
            for (int i = 0; i < components.length; i++) {
                Object fallback =
                        defaults == null ? null : components[i].getAccessor().invoke(defaults);
                values[i] = component(components[i], given, prefix + names.get(i), fallback);
            }
            Constructor<?> constructor = type.getDeclaredConstructor(
                    Stream.of(components).map(RecordComponent::getType).toArray(Class<?>[]::new));
            constructor.setAccessible(true);
            return constructor.newInstance(values);
        } catch (InvocationTargetException e) {
            if (e.getCause() instanceof IllegalArgumentException refusal) {
                String message = String.valueOf(refusal.getMessage());
                Node.Entry culprit = given.find(message.split(" ", 2)[0]);
                throw (culprit == null ? given.place() : culprit.place()).error(prefix + message);
            }
            throw new IllegalStateException(e);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(type + " cannot be bound", e);
        }
    }

    private static @Nullable Object component(
            RecordComponent component, Node.Entries given, String key, @Nullable Object fallback)
            throws IllegalAccessException {
        Class<?> type = component.getType();
        Node.Entry entry = given.find(component.getName());
        boolean nullable = component.getAnnotatedType().isAnnotationPresent(Nullable.class);
        boolean blank = entry != null && entry.value() instanceof Node.Text text && text.text() == null;
        boolean mayBeBlank = nullable || type.isRecord() || type == List.class || type == Map.class;
        if (entry != null && !(blank && mayBeBlank)) {
            return value(component.getGenericType(), entry.value(), key, fallback);
        }
        Default typed = component.getAnnotation(Default.class);
        if (typed != null) {
            return value(component.getGenericType(), new Node.Text(given.place(), typed.value()), key, null);
        } else if (fallback != null || nullable) {
            return fallback;
        } else if (type == List.class) {
            return List.of();
        } else if (type == Map.class) {
            return Map.of();
        }
        Object defaults = defaults(type);
        if (defaults == null) {
            throw given.place().error(key + " is missing; add it");
        }
        return defaults;
    }

    private static @Nullable Object defaults(Class<?> type) throws IllegalAccessException {
        for (Field field : type.getFields()) {
            if (field.getName().equals("DEFAULTS")) {
                return field.get(null);
            }
        }
        return null;
    }
}
