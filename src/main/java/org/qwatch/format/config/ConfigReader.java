package org.qwatch.format.config;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.text.Limit;

/** Reads a configuration: its {@code include} files in order, then the file over them, then each {@code --set}. */
public final class ConfigReader {
    private static final String INCLUDE = "include";
    private static final int MOST_NESTED_INCLUDES = 5;

    private ConfigReader() {}

    /**
     * Reads and checks a configuration, but not the files that it names.
     *
     * @param sets each {@code key=value}, with dotted keys and list indices
     */
    public static Config read(Path file, List<String> sets) {
        return read(Config.class, file, sets);
    }

    /** Reads any other YAML file by the same rules, as a record whose components are its keys. */
    public static <T extends Record> T read(Class<T> type, Path file, List<String> sets) {
        Node tree = YamlTree.read(file);
        List<String> later = new ArrayList<>();
        for (String set : sets) {
            if (set.matches(INCLUDE + "[.=].*")) {
                tree = apply(tree, set, file);
            } else {
                later.add(set);
            }
        }
        tree = withIncludes(tree, 0, new ArrayList<>());
        for (String set : later) {
            tree = apply(tree, set, file);
        }
        return Binder.bind(type, tree);
    }

    private static Node withIncludes(Node tree, int depth, List<Path> included) {
        if (!(tree instanceof Node.Entries own)) {
            if (depth > 0) {
                throw tree.place().error("an included file is made of 'key: value' pairs");
            }
            return tree;
        }
        Node.Entry include = own.find(INCLUDE);
        if (include == null) {
            return own;
        }
        if (depth >= MOST_NESTED_INCLUDES) {
            throw include.place().error("these files include each other; remove one include");
        }
        Node merged = new Node.Entries(own.place(), List.of());
        for (Path file : Binder.bind(Includes.class, new Node.Entries(own.place(), List.of(include)))
                .include()) {
            included.add(file);
            Limit.INCLUDES.check(included.size(), include.place().description(), "join some");
            merged = withIncludes(YamlTree.read(file), depth + 1, included).over(merged);
        }
        return own.without(INCLUDE).over(merged);
    }

    private record Includes(List<Path> include) {}

    private static Node apply(Node tree, String set, Path file) {
        String[] sides = set.split("=", 2);
        Node.Place place = new Node.Place("--set " + sides[0], file);
        if (sides.length < 2 || sides[0].isBlank()) {
            throw place.error("write key=value, such as --set monitor.window=5d");
        }
        String text = sides[1].strip();
        Node value = text.matches("(?s)[\\[{\"'].*")
                ? YamlTree.parse(text, place)
                : new Node.Text(place, text.isEmpty() || text.equals("null") ? null : text);
        return put(tree, List.of(sides[0].strip().split("\\.", -1)), value);
    }

    private static Node put(@Nullable Node old, List<String> path, Node value) {
        if (path.isEmpty()) {
            return old == null ? value : value.over(old);
        }
        String step = path.get(0);
        List<String> rest = path.subList(1, path.size());
        if (step.matches("\\d{1,6}")) {
            List<Node> items = new ArrayList<>();
            if (old instanceof Node.Items list) {
                items.addAll(list.items());
            } else if (old != null && !(old instanceof Node.Text text && text.text() == null)) {
                items.add(old);
            }
            int index = Integer.parseInt(step);
            if (index > items.size()) {
                throw value.place()
                        .error("the list has " + items.size() + " entries, counted from 0; use " + items.size()
                                + " to add one");
            } else if (index == items.size()) {
                items.add(put(null, rest, value));
            } else {
                items.set(index, put(items.get(index), rest, value));
            }
            return new Node.Items(value.place(), items);
        }
        if (old instanceof Node.Items) {
            throw value.place().error("'" + step + "' follows a list; put an index before it, such as 0." + step);
        }
        Node.Entries section =
                old instanceof Node.Entries entries ? entries : new Node.Entries(value.place(), List.of());
        Node.Entry entry = section.find(step);
        return section.with(
                new Node.Entry(value.place(), step, put(entry == null ? null : entry.value(), rest, value)));
    }
}
