package org.qwatch.format.catalog;

import edu.sc.seis.seisFile.fdsnws.quakeml.EventIterator;
import edu.sc.seis.seisFile.fdsnws.quakeml.EventParameters;
import edu.sc.seis.seisFile.fdsnws.quakeml.Quakeml;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import javax.xml.namespace.QName;
import javax.xml.stream.XMLEventReader;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.events.Attribute;
import javax.xml.stream.events.XMLEvent;
import javax.xml.stream.util.EventReaderDelegate;
import org.qwatch.format.text.InputException;
import org.qwatch.format.text.XmlFile;
import org.qwatch.model.event.Event;

/** Reads the earthquakes of a QuakeML 1.2 catalogue through seisFile. */
public final class QuakeMlReader {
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

    public static boolean recognises(Path file) {
        return XmlFile.root(file).equals("quakeml");
    }

    /**
     * Returns the events in time order, each at its preferred origin with its direct P and S picks. One that is no
     * earthquake, was rejected, or lacks a time, an epicentre or a depth is left out with a warning.
     */
    public static List<Event> read(Path file, Consumer<String> warnings) {
        if (!recognises(file)) {
            throw new InputException(file + ": this is not QuakeML; export the catalogue as QuakeML 1.2");
        }
        List<Event> events = XmlFile.read(
                file, "QuakeML", OUTLINE, xml -> events(xml, problem -> warnings.accept(file + ": " + problem)));
        return named(events, problem -> warnings.accept(file + ": " + problem));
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

    /** Names events by their origin times. The order of the file plays no part, and a repeated entry counts once. */
    private static List<Event> named(List<Event> events, Consumer<String> warnings) {
        events.sort(Comparator.comparingLong(Event::originUs)
                .thenComparingDouble(event -> event.location().latitude())
                .thenComparingDouble(event -> event.location().longitude())
                .thenComparingDouble(event -> event.location().depthKm())
                .thenComparingInt(event -> -event.picks().size()));
        List<Event> named = new ArrayList<>();
        Map<String, Integer> uses = new HashMap<>();
        for (Event event : events) {
            Event last = named.isEmpty() ? null : named.get(named.size() - 1);
            if (last != null
                    && last.originUs() == event.originUs()
                    && last.location().equals(event.location())) {
                warnings.accept("event " + event.id() + " repeats another's origin and is left out");
                continue;
            }
            String stem = Event.idAt(event.originUs());
            int use = uses.merge(stem, 1, Integer::sum);
            String id = use == 1 ? stem : stem + "-" + use;
            named.add(new Event(
                    id,
                    event.originUs(),
                    event.location(),
                    event.horizontalErrorKm(),
                    event.depthErrorKm(),
                    event.rmsS(),
                    event.gapDeg(),
                    event.quality(),
                    event.picks().stream()
                            .map(pick -> pick.as(pick.phase(), id))
                            .toList()));
        }
        return List.copyOf(named);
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
