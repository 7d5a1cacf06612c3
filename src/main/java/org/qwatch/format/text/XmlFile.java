package org.qwatch.format.text;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLEventReader;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import javax.xml.stream.util.StreamReaderDelegate;

/** Streams an XML file with no DTD and no external entities, and turns any failure into one line with its place. */
public final class XmlFile {
    private static final Pattern ROOT = Pattern.compile("<(?:[\\w.-]+:)?([A-Za-z_][\\w.-]*)");

    /** Reads a document's events into something. */
    public interface Parser<T> {
        T parse(XMLEventReader events) throws Exception;
    }

    private XmlFile() {}

    /** Returns the local name of a file's root element, or an empty string if it is not XML. */
    public static String root(Path file) {
        String head = TextFile.head(file).stripLeading();
        if (!head.startsWith("<")) {
            return "";
        }
        Matcher root = ROOT.matcher(head.replaceAll("(?s)<!--.*?-->", ""));
        return root.find() ? root.group(1) : "";
    }

    /**
     * Parses a file. The parser sees only what the outline names, so that an extension or a flaw in a part that is not
     * needed cannot stop it.
     *
     * @param outline a line per kind of element, {@code parent parent: child child}, without namespaces
     */
    public static <T> T read(Path file, String format, String outline, Parser<T> parser) {
        Limit.XML_BYTES.checkSize(file, "split it, or export only this volcano");
        XMLInputFactory factory = XMLInputFactory.newFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        try (BufferedReader text = TextFile.open(file)) {
            int blankLines = skipSpace(text);
            Pruned pruned = null;
            try {
                PieceLimit limited = new PieceLimit(text, file, blankLines + 1L);
                pruned = new Pruned(factory.createXMLStreamReader(limited), outline, limited, file, blankLines);
                XMLEventReader events = factory.createXMLEventReader(pruned);
                T result = parser.parse(events);
                while (events.hasNext()) {
                    events.nextEvent();
                }
                return result;
            } catch (InputException e) {
                throw e;
            } catch (Exception e) {
                int line =
                        blankLines + (pruned == null ? 1 : pruned.getLocation().getLineNumber());
                throw new InputException(
                        file + " line " + line + ": not valid " + format + " (" + cause(e)
                                + "); correct it or export the file again",
                        e);
            }
        } catch (IOException e) {
            throw TextFile.unreadable(file, e);
        }
    }

    private static String cause(Exception failure) {
        if (failure instanceof RuntimeException && failure.getCause() instanceof XMLStreamException wrapped) {
            return cause(wrapped);
        }
        if (failure instanceof NullPointerException || failure.getMessage() == null) {
            return "a required element is missing";
        }
        String first = failure.getMessage().lines().findFirst().orElse("").replaceAll("\\p{Cc}", "?");
        String brief = first.length() > 160 ? first.substring(0, 160) + "..." : first;
        return failure instanceof NumberFormatException ? "not a number: " + brief : brief;
    }

    private static int skipSpace(BufferedReader text) throws IOException {
        int lines = 0;
        while (true) {
            text.mark(1);
            int c = text.read();
            if (!Character.isWhitespace(c)) {
                text.reset();
                return lines;
            }
            lines += c == '\n' ? 1 : 0;
        }
    }

    private static final class Pruned extends StreamReaderDelegate {
        private final Map<String, Set<String>> children = new HashMap<>();
        private final Deque<String> open = new ArrayDeque<>();
        private final Deque<String> namespaces = new ArrayDeque<>();

        private final PieceLimit limited;
        private final Path file;
        private final int blankLines;
        private long valueCharacters;

        Pruned(XMLStreamReader whole, String outline, PieceLimit limited, Path file, int blankLines) {
            super(whole);
            this.limited = limited;
            this.file = file;
            this.blankLines = blankLines;
            outline.lines().map(line -> line.split(":", 2)).forEach(sides -> {
                for (String parent : sides[0].strip().split(" ", -1)) {
                    children.computeIfAbsent(parent, name -> new HashSet<>())
                            .addAll(List.of(sides[1].strip().split(" ", -1)));
                }
            });
        }

        @Override
        public int next() throws XMLStreamException {
            while (true) {
                int event = nextPiece();
                if (event == CHARACTERS || event == CDATA || event == SPACE) {
                    countText();
                } else if (event == DTD) {
                    throw new XMLStreamException("it has a DOCTYPE, which is not allowed");
                } else if (event == END_ELEMENT) {
                    open.pop();
                    namespaces.pop();
                    valueCharacters = 0;
                } else if (event == START_ELEMENT) {
                    if (!wanted()) {
                        skipElement();
                        continue;
                    }
                    valueCharacters = 0;
                    for (int i = 0; i < getAttributeCount(); i++) {
                        checkValue(getAttributeValue(i).length());
                    }
                    checkDepth(open.size() + 1);
                    open.push(getLocalName());
                    namespaces.push(getName().getNamespaceURI());
                }
                return event;
            }
        }

        private int nextPiece() throws XMLStreamException {
            int event = super.next();
            if (event == START_ELEMENT || event == END_ELEMENT) {
                limited.finished(line());
            }
            return event;
        }

        /** Comments, entities and unwanted elements can cut one value into any number of parts. */
        private void countText() {
            // Between the children of an element that has them there is only layout.
            if (!children.containsKey(open.peek()) || !isWhiteSpace()) {
                valueCharacters += getTextLength();
                checkValue(valueCharacters);
            }
        }

        private void checkValue(long characters) {
            if (characters > Limit.VALUE_CHARACTERS.most()) {
                throw Limit.VALUE_CHARACTERS.exceeded(file + " line " + line(), "correct it or export the file again");
            }
        }

        private void checkDepth(int depth) {
            if (depth > Limit.XML_DEPTH.most()) {
                throw Limit.XML_DEPTH.exceeded(file + " line " + line(), "correct it or export the file again");
            }
        }

        private long line() {
            return (long) blankLines + getLocation().getLineNumber();
        }

        /** Below the top levels, where QuakeML changes namespace, another namespace is an extension. */
        private boolean wanted() {
            return open.isEmpty()
                    || (children.getOrDefault(open.getFirst(), Set.of()).contains(getLocalName())
                            && (open.size() < 2
                                    || namespaces.getFirst().equals(getName().getNamespaceURI())));
        }

        private void skipElement() throws XMLStreamException {
            for (int depth = 1; depth > 0; ) {
                checkDepth(open.size() + depth);
                int event = nextPiece();
                depth += event == START_ELEMENT ? 1 : event == END_ELEMENT ? -1 : 0;
            }
        }
    }
}
