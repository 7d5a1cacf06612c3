package org.qwatch.format.catalog;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import org.qwatch.model.event.Event;
import org.qwatch.model.measurement.Measurement;
import org.qwatch.model.onset.Pick;
import org.qwatch.model.waveform.Time;

/** Streams events, with their picks and Mw, as QuakeML 1.2. The document is whole once the writer is closed. */
public final class QuakeMlWriter implements Closeable {
    private static final String AUTHORITY = "smi:local/qwatch/";
    private static final int LONGEST_CODE = 8;

    private final Writer out;
    private final XMLStreamWriter xml;
    private int depth;

    public QuakeMlWriter(Path file) throws IOException {
        this(Files.newBufferedWriter(file));
    }

    /** Takes a writer that encodes UTF-8, and closes it with itself. */
    public QuakeMlWriter(Writer out) {
        this.out = out;
        try {
            xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(out);
            xml.writeStartDocument();
            indent();
            xml.writeStartElement("q", "quakeml", "http://quakeml.org/xmlns/quakeml/1.2");
            xml.writeNamespace("q", "http://quakeml.org/xmlns/quakeml/1.2");
            xml.writeDefaultNamespace("http://quakeml.org/xmlns/bed/1.2");
            depth++;
            open("eventParameters", AUTHORITY + "catalog");
        } catch (XMLStreamException e) {
            throw failure(e);
        }
    }

    public void add(Measurement measurement) {
        Event event = measurement.event();
        String id = AUTHORITY + event.id().replaceAll("[^A-Za-z0-9._-]", "_");
        double magnitude =
                measurement.source() == null ? Double.NaN : measurement.source().magnitude();
        try {
            open("event", id);
            leaf("preferredOriginID", id + "/origin");
            leaf("type", "earthquake");
            open("comment");
            leaf("text", ("location " + event.quality() + ", source " + measurement.kind()).toLowerCase(Locale.ROOT));
            end();
            origin(event, id);
            if (Double.isFinite(magnitude)) {
                leaf("preferredMagnitudeID", id + "/mw");
                open("magnitude", id + "/mw");
                quantity("mag", digits(magnitude, 2), Double.NaN);
                leaf("type", "Mw");
                leaf("originID", id + "/origin");
                end();
            }
            for (int i = 0; i < event.picks().size(); i++) {
                pick(event.picks().get(i), id + "/pick/" + i);
            }
            end();
        } catch (XMLStreamException e) {
            throw failure(e);
        }
    }

    @Override
    public void close() throws IOException {
        try (out) {
            while (depth > 0) {
                end();
            }
            indent();
            xml.close();
        } catch (XMLStreamException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    private void origin(Event event, String id) throws XMLStreamException {
        open("origin", id + "/origin");
        quantity("time", Time.iso(event.originUs()), Double.NaN);
        quantity("latitude", digits(event.location().latitude(), 6), Double.NaN);
        quantity("longitude", digits(event.location().longitude(), 6), Double.NaN);
        quantity("depth", digits(1000 * event.location().depthKm(), 1), 1000 * event.depthErrorKm());
        open("quality");
        leaf("usedPhaseCount", String.valueOf(event.picks().size()));
        number("standardError", event.rmsS());
        number("azimuthalGap", event.gapDeg());
        end();
        if (Double.isFinite(event.horizontalErrorKm())) {
            open("originUncertainty");
            number("horizontalUncertainty", 1000 * event.horizontalErrorKm());
            leaf("preferredDescription", "horizontal uncertainty");
            end();
        }
        leaf("evaluationMode", "automatic");
        for (int i = 0; i < event.picks().size(); i++) {
            open("arrival", id + "/arrival/" + i);
            leaf("pickID", id + "/pick/" + i);
            leaf("phase", event.picks().get(i).phase().name());
            end();
        }
        end();
    }

    private void pick(Pick pick, String id) throws XMLStreamException {
        open("pick", id);
        quantity("time", Time.iso(pick.timeUs()), pick.errorS());
        indent();
        xml.writeEmptyElement("waveformID");
        code("networkCode", pick.channel().network());
        code("stationCode", pick.channel().station());
        if (!pick.channel().code().isEmpty()) {
            code("locationCode", pick.channel().location());
            code("channelCode", pick.channel().code());
        }
        leaf("phaseHint", pick.phase().name());
        end();
    }

    private void code(String attribute, String code) throws XMLStreamException {
        String printable = code.replaceAll("[^ -~]", "_");
        xml.writeAttribute(attribute, printable.substring(0, Math.min(printable.length(), LONGEST_CODE)));
    }

    private void quantity(String name, String value, double uncertainty) throws XMLStreamException {
        open(name);
        leaf("value", value);
        number("uncertainty", uncertainty);
        end();
    }

    private void number(String name, double value) throws XMLStreamException {
        if (Double.isFinite(value)) {
            leaf(name, digits(value, 4));
        }
    }

    private static String digits(double value, int decimals) {
        return BigDecimal.valueOf(value)
                .setScale(decimals, RoundingMode.HALF_EVEN)
                .stripTrailingZeros()
                .toPlainString();
    }

    private void leaf(String name, String text) throws XMLStreamException {
        indent();
        xml.writeStartElement(name);
        xml.writeCharacters(text);
        xml.writeEndElement();
    }

    private void open(String name, String publicId) throws XMLStreamException {
        open(name);
        xml.writeAttribute("publicID", publicId);
    }

    private void open(String name) throws XMLStreamException {
        indent();
        xml.writeStartElement(name);
        depth++;
    }

    private void end() throws XMLStreamException {
        depth--;
        indent();
        xml.writeEndElement();
    }

    private void indent() throws XMLStreamException {
        xml.writeCharacters("\n" + " ".repeat(depth));
    }

    private static UncheckedIOException failure(XMLStreamException cause) {
        return new UncheckedIOException(new IOException(cause.getMessage(), cause));
    }
}
