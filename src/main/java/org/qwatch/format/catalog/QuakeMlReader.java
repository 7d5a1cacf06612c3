package org.qwatch.format.catalog;

import edu.sc.seis.seisFile.fdsnws.quakeml.EventIterator;
import edu.sc.seis.seisFile.fdsnws.quakeml.EventParameters;
import edu.sc.seis.seisFile.fdsnws.quakeml.Quakeml;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import javax.xml.namespace.QName;
import javax.xml.stream.XMLEventReader;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.events.Attribute;
import javax.xml.stream.events.XMLEvent;
import javax.xml.stream.util.EventReaderDelegate;
import org.qwatch.format.text.XmlFile;
import org.qwatch.model.event.Event;

/** Reads the earthquakes of a QuakeML 1.2 catalogue through seisFile. */
final class QuakeMlReader {
    private static final String OUTLINE = """
            quakeml: eventParameters
            eventParameters: event
            event: type preferredOriginID origin pick
            origin: time latitude longitude depth quality originUncertainty arrival evaluationStatus
            time latitude longitude depth: value uncertainty
            quality: standardError azimuthalGap
            originUncertainty: horizontalUncertainty maxHorizontalUncertainty
            arrival: pickID phase timeWeight
            pick: time waveformID phaseHint evaluationStatus
            """;

    private QuakeMlReader() {}

    static List<Event> entries(Path file, Consumer<String> warnings) {
        return XmlFile.read(file, "QuakeML", OUTLINE, xml -> events(xml, warnings));
    }

    private static List<Event> events(XMLEventReader xml, Consumer<String> warnings) throws Exception {
        DepthWatch watch = new DepthWatch(xml);
        EventParameters parameters = new Quakeml(watch).getEventParameters();
        List<Event> events = new ArrayList<>();
        int entries = 0;
        if (parameters != null) {
            for (EventIterator each = parameters.getEvents(); each.hasNext(); ) {
                entries++;
                watch.originsWithDepth.clear();
                Event event = new CatalogEntry(each.next(), warnings).event(watch.originsWithDepth);
                if (event != null) {
                    events.add(event);
                }
            }
        }
        if (entries > Math.max(1, events.size())) {
            warnings.accept((entries - events.size()) + " of its " + entries + " events are left out");
        }
        return events;
    }

    /** Notes which origins state a depth, since seisFile gives 0 for one that does not. */
    private static final class DepthWatch extends EventReaderDelegate {
        private final Set<String> originsWithDepth = new HashSet<>();
        private String origin = "";

        DepthWatch(XMLEventReader events) {
            super(events);
        }

        @Override
        public XMLEvent nextEvent() throws XMLStreamException {
            XMLEvent event = super.nextEvent();
            String name =
                    event.isStartElement() ? event.asStartElement().getName().getLocalPart() : "";
            if (name.equals("origin")) {
                Attribute id = event.asStartElement().getAttributeByName(new QName("publicID"));
                origin = id == null ? "" : id.getValue();
            } else if (name.equals("depth")) {
                originsWithDepth.add(origin);
            }
            return event;
        }
    }
}
