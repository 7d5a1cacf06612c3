package org.qwatch.format.catalog;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.text.Element;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.event.Event;
import org.qwatch.model.onset.Pick;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;

/** Reads the events of SeisComP XML, in which origins and picks stand beside the events, and lengths are in km. */
final class SeisCompEvents {
    private static final String OUTLINE = """
            seiscomp: EventParameters
            EventParameters: event origin pick
            event: type preferredOriginID originReference
            origin: time latitude longitude depth quality uncertainty arrival evaluationStatus
            time latitude longitude depth: value uncertainty
            quality: standardError azimuthalGap
            uncertainty: horizontalUncertainty maxHorizontalUncertainty
            arrival: pickID phase weight timeUsed
            pick: time waveformID phaseHint evaluationStatus
            """;

    private final Map<String, Element> byId = new HashMap<>();
    private final Consumer<String> warnings;

    private SeisCompEvents(Element parameters, Consumer<String> warnings) {
        parameters.children().forEach(part -> byId.put(part.name() + " " + part.attribute("publicID"), part));
        this.warnings = warnings;
    }

    static List<Event> entries(Path file, Consumer<String> warnings) {
        Element parameters = Element.read(file, "SeisComP XML", OUTLINE).child("EventParameters");
        SeisCompEvents reader = new SeisCompEvents(parameters, warnings);
        return parameters.all("event").stream()
                .map(reader::event)
                .filter(Objects::nonNull)
                .toList();
    }

    private @Nullable Event event(Element event) {
        String id = event.attribute("publicID");
        Element origin = origin(event);
        String why = origin == null ? "has no usable origin" : whyNot(event, origin);
        if (origin == null || why != null) {
            warnings.accept(Conventions.leftOut(id, String.valueOf(why)));
            return null;
        }
        Element error = origin.child("uncertainty");
        return new Event(
                id,
                origin.child("time").timeUs("value", Time.BEGINNING),
                location(origin),
                error.number(
                        error.text("horizontalUncertainty").isEmpty()
                                ? "maxHorizontalUncertainty"
                                : "horizontalUncertainty"),
                origin.child("depth").number("uncertainty"),
                origin.child("quality").number("standardError"),
                origin.child("quality").number("azimuthalGap"),
                Event.Quality.GOOD,
                origin.all("arrival").stream()
                        .map(this::pick)
                        .filter(Objects::nonNull)
                        .sorted(Pick.IN_TIME)
                        .toList());
    }

    private static @Nullable String whyNot(Element event, Element origin) {
        String type = Conventions.whyNot(event.text("type"));
        if (type != null) {
            return type;
        } else if (isRejected(origin)) {
            return "has a rejected origin";
        }
        return origin.child("time").text("value").isEmpty()
                ? "has no origin time"
                : Conventions.whyNot(location(origin));
    }

    /** Returns the preferred origin, or else the last that was not rejected. */
    private @Nullable Element origin(Element event) {
        Element preferred = byId.get("origin " + event.text("preferredOriginID"));
        return preferred != null
                ? preferred
                : event.all("originReference").stream()
                        .map(reference -> byId.get("origin " + reference.text()))
                        .filter(origin -> origin != null && !isRejected(origin))
                        .reduce((earlier, later) -> later)
                        .orElse(null);
    }

    private @Nullable Pick pick(Element arrival) {
        Element pick = byId.get("pick " + arrival.text("pickID"));
        if (pick == null
                || isRejected(pick)
                || arrival.number("weight") == 0
                || arrival.text("timeUsed").equals("false")) {
            return null;
        }
        Phase phase =
                Conventions.phase(arrival.text("phase").isEmpty() ? pick.text("phaseHint") : arrival.text("phase"));
        Element stream = pick.child("waveformID");
        Element time = pick.child("time");
        return phase == null || time.text("value").isEmpty()
                ? null
                : Conventions.pick(
                        new ChannelId(
                                stream.attribute("networkCode"),
                                stream.attribute("stationCode"),
                                stream.attribute("locationCode"),
                                stream.attribute("channelCode")),
                        phase,
                        time.timeUs("value", Time.BEGINNING),
                        time.number("uncertainty"));
    }

    private static Location location(Element origin) {
        return new Location(
                origin.child("latitude").number("value"),
                origin.child("longitude").number("value"),
                origin.child("depth").number("value"));
    }

    private static boolean isRejected(Element part) {
        return part.text("evaluationStatus").equals("rejected");
    }
}
