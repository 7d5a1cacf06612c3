package org.qwatch.format.config;

import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.nio.CharBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.text.Limit;
import org.qwatch.format.text.TextFile;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * Parses YAML into {@link Node}s. Scalars stay text until a key gives them a type, so a volcano may be called
 * {@code no}. A message never quotes the line, which may hold a password.
 */
final class YamlTree {
    private static final String CURE = "check its nesting, anchors and aliases";
    private static final Pattern PASTED_SPACES = Pattern.compile("(?m)(^|[:,-])[ \\u00A0]+");

    private final IntFunction<Node.Place> places;
    private int nodes;

    private YamlTree(IntFunction<Node.Place> places) {
        this.places = places;
    }

    static Node read(Path file) {
        Limit.CONFIGURATION_BYTES.checkSize(file, "name the YAML configuration, which comes before any data");
        try (Reader text = TextFile.open(file)) {
            CharBuffer whole = CharBuffer.allocate((int) Limit.CONFIGURATION_BYTES.most());
            while (whole.hasRemaining() && text.read(whole) >= 0) {}
            // Text copied from a web page is indented and spaced with no-break spaces.
            String plain = PASTED_SPACES
                    .matcher(whole.flip())
                    .replaceAll(spaces -> spaces.group().replace('\u00A0', ' '));
            return new YamlTree(line -> new Node.Place(file + " line " + line, file)).parse(new StringReader(plain));
        } catch (IOException e) {
            throw TextFile.unreadable(file, e);
        }
    }

    static Node parse(String text, Node.Place place) {
        return new YamlTree(line -> place).parse(new StringReader(text));
    }

    private Node parse(Reader text) {
        try {
            LoaderOptions options = new LoaderOptions();
            options.setMaxAliasesForCollections((int) Limit.YAML_ALIASES.most());
            options.setNestingDepthLimit((int) Limit.YAML_DEPTH.most());
            org.yaml.snakeyaml.nodes.Node root = new Yaml(options).compose(text);
            return root == null ? new Node.Entries(places.apply(1), List.of()) : convert(root, 0);
        } catch (MarkedYAMLException e) {
            String problem = String.valueOf(e.getProblem());
            throw place(e.getProblemMark())
                    .error("not valid YAML (" + problem + "); "
                            + (problem.contains("TAB")
                                    ? "indent with spaces"
                                    : "check brackets and indentation, and quote values that hold * ? : or #"));
        } catch (YAMLException | ClassCastException | NumberFormatException e) {
            String problem = String.valueOf(e.getMessage());
            if (problem.contains("aliases") || problem.contains("Nesting")) {
                throw (problem.contains("aliases") ? Limit.YAML_ALIASES : Limit.YAML_DEPTH)
                        .exceeded(places.apply(1).description(), CURE);
            }
            throw places.apply(1).error("not YAML text (" + e.getMessage() + "); name a configuration saved as UTF-8");
        }
    }

    private Node convert(org.yaml.snakeyaml.nodes.Node node, int depth) {
        Node.Place place = place(node.getStartMark());
        if (++nodes > Limit.YAML_NODES.most() || depth > Limit.YAML_DEPTH.most()) {
            throw (depth > Limit.YAML_DEPTH.most() ? Limit.YAML_DEPTH : Limit.YAML_NODES)
                    .exceeded(place.description(), CURE);
        }
        if (node instanceof ScalarNode scalar) {
            Limit.VALUE_CHARACTERS.check(scalar.getValue().length(), place.description(), "shorten it");
            return new Node.Text(place, scalar.getTag().equals(Tag.NULL) ? null : TextFile.trim(scalar.getValue()));
        }
        if (node instanceof SequenceNode sequence) {
            return new Node.Items(
                    place,
                    sequence.getValue().stream()
                            .map(item -> convert(item, depth + 1))
                            .toList());
        }
        List<Node.Entry> merged = new ArrayList<>();
        List<Node.Entry> entries = new ArrayList<>();
        Set<String> names = new HashSet<>();
        for (NodeTuple pair : ((MappingNode) node).getValue()) {
            Node.Place at = place(pair.getKeyNode().getStartMark());
            if (!(pair.getKeyNode() instanceof ScalarNode key)) {
                throw at.error("a key must be a plain word; check the brackets");
            }
            Limit.VALUE_CHARACTERS.check(key.getValue().length(), at.description(), "shorten the key");
            if (key.getTag().equals(Tag.MERGE)) {
                merged.addAll(toMerge(convert(pair.getValueNode(), depth + 1)));
                continue;
            }
            if (key.getValue().matches("\\d+")) {
                throw at.error("a number has a decimal comma, which YAML takes for a separator; use a point");
            }
            Node.Entry entry = new Node.Entry(at, key.getValue(), convert(pair.getValueNode(), depth + 1));
            if (!names.add(entry.name())) {
                throw at.error("the key " + TextFile.quote(entry.key()) + " comes twice; keep one");
            }
            entries.add(entry);
        }
        // A section's own keys come before those that it merges, and an earlier merge before a later.
        for (Node.Entry entry : merged) {
            if (names.add(entry.name())) {
                entries.add(entry);
            }
        }
        return new Node.Entries(place, entries);
    }

    /** Returns the entries that follow {@code <<}. SnakeYAML would merge them itself, but never ends on a cycle. */
    private static List<Node.Entry> toMerge(Node value) {
        List<Node.Entry> entries = new ArrayList<>();
        for (Node one : value instanceof Node.Items list ? list.items() : List.of(value)) {
            if (!(one instanceof Node.Entries section)) {
                throw one.place().error("only a section can be merged; follow << with the alias of one");
            }
            entries.addAll(section.entries());
        }
        return entries;
    }

    private Node.Place place(@Nullable Mark mark) {
        return places.apply(mark == null ? 1 : mark.getLine() + 1);
    }
}
