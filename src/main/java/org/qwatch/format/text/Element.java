package org.qwatch.format.text;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.xml.stream.events.XMLEvent;
import org.qwatch.model.waveform.Time;

/** An XML element held in memory, for formats whose parts refer to each other in any order. */
public final class Element {
    private final Path file;
    private final int line;
    private final String name;
    private final Map<String, String> attributes = new HashMap<>(0);
    private final List<Element> children = new ArrayList<>(0);
    private String text = "";

    private Element(Path file, int line, String name) {
        this.file = file;
        this.line = line;
        this.name = name;
    }

    /** Returns a file's root, with only what an {@link XmlFile#read outline} names. */
    public static Element read(Path file, String format, String outline) {
        Limit.LEGACY_BYTES.checkSize(file, "split it into a folder of files");
        return XmlFile.read(file, format, outline, events -> {
            Deque<Element> open = new ArrayDeque<>(List.of(new Element(file, 0, "")));
            StringBuilder text = new StringBuilder();
            while (events.hasNext()) {
                XMLEvent event = events.nextEvent();
                if (event.isStartElement()) {
                    Element element = new Element(
                            file,
                            event.getLocation().getLineNumber(),
                            event.asStartElement().getName().getLocalPart());
                    event.asStartElement()
                            .getAttributes()
                            .forEachRemaining(given -> element.attributes.put(
                                    given.getName().getLocalPart(),
                                    given.getValue().strip()));
                    open.element().children.add(element);
                    open.push(element);
                    text.setLength(0);
                } else if (event.isCharacters()) {
                    text.append(event.asCharacters().getData());
                } else if (event.isEndElement()) {
                    open.pop().text = text.toString().strip();
                    text.setLength(0);
                }
            }
            return open.element().children.get(0);
        });
    }

    public String name() {
        return name;
    }

    public String text() {
        return text;
    }

    /** Returns an attribute, empty if absent. */
    public String attribute(String key) {
        return attributes.getOrDefault(key, "");
    }

    public List<Element> children() {
        return children;
    }

    public List<Element> all(String child) {
        return children.stream().filter(element -> element.name.equals(child)).toList();
    }

    /** Returns the first child of a name, or an empty element if there is none. */
    public Element child(String child) {
        return children.stream()
                .filter(element -> element.name.equals(child))
                .findFirst()
                .orElseGet(() -> new Element(file, line, child));
    }

    public String text(String child) {
        return child(child).text;
    }

    /** Returns a child's number, NaN if absent. */
    public double number(String child) {
        Element given = child(child);
        return given.text.isEmpty() || given.text.equalsIgnoreCase("nan")
                ? Double.NaN
                : given.parsed(given.text, DecimalMark.POINT::parse);
    }

    /** Returns a child's list of numbers, which may be in pairs such as {@code (1,2) (3,4)}. */
    public double[] numbers(String child) {
        Element given = child(child);
        return Stream.of(given.text.split("[\\s(),]+", -1))
                .filter(part -> !part.isEmpty())
                .mapToDouble(part -> given.parsed(part, DecimalMark.POINT::parse))
                .toArray();
    }

    public long timeUs(String child, long whenAbsentUs) {
        Element given = child(child);
        return given.text.isEmpty() ? whenAbsentUs : Time.micros(given.parsed(given.text, Dates::parse));
    }

    private <T> T parsed(String part, Function<String, T> parser) {
        try {
            return parser.apply(part);
        } catch (IllegalArgumentException e) {
            throw new InputException(file + " line " + line + ": " + name + " " + e.getMessage(), e);
        }
    }
}
