package org.qwatch.format.fdsn;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.qwatch.format.catalog.CatalogFile;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.event.Event;
import org.qwatch.model.waveform.Time;

/** Asks an FDSN event service for earthquakes with their picks. */
public final class EventService {
    private static final double KM_PER_DEGREE = 111.2;
    private static final long SHORTEST_SPAN_US = Time.MINUTE;

    private final ServiceUrl url;
    private final WebClient client;
    private boolean takesArrivals = true;

    public EventService(ServiceUrl url, WebClient client) {
        this.url = url;
        this.client = client;
    }

    /** Limits a URL that names no region to the grid's surroundings, whose earthquakes can still disturb a window. */
    public static ServiceUrl around(ServiceUrl url, Volcano volcano) {
        if (url.has(
                "minlatitude",
                "minlat",
                "maxlatitude",
                "maxlat",
                "minlongitude",
                "minlon",
                "maxlongitude",
                "maxlon",
                "latitude",
                "lat",
                "eventid")) {
            return url;
        }
        double latitude = volcano.frame().latitude();
        double longitude = Math.IEEEremainder(volcano.frame().longitude(), 360);
        double northDeg = Math.max(1, 2 * volcano.grid().halfWidthKm() / KM_PER_DEGREE);
        double eastDeg = northDeg / Math.cos(Math.toRadians(latitude));
        ServiceUrl band = url.with("minlatitude", degrees(Math.max(-90, latitude - northDeg)))
                .with("maxlatitude", degrees(Math.min(90, latitude + northDeg)));
        return Math.abs(longitude) + eastDeg > 180
                ? band
                : band.with("minlongitude", degrees(longitude - eastDeg))
                        .with("maxlongitude", degrees(longitude + eastDeg));
    }

    /** Returns the earthquakes of a span, whose ends may be open, under the service's own ids. */
    public List<Event> entries(long fromUs, long toUs, Consumer<String> warnings)
            throws IOException, InterruptedException {
        boolean asksArrivals = takesArrivals && !url.has("includearrivals");
        ServiceUrl query = url.during(fromUs, toUs);
        try {
            List<Event> events = client.fetch(
                    asksArrivals ? query.with("includearrivals", "true") : query,
                    WebClient.temporaryFolder(),
                    answer -> CatalogFile.entries(
                            answer,
                            warning -> warnings.accept(warning.replace(answer.toString(), "the event service"))));
            return events == null ? List.of() : events;
        } catch (FetchException e) {
            if (e.isTooLarge() && fromUs != Time.BEGINNING && toUs != Time.END && toUs - fromUs > SHORTEST_SPAN_US) {
                long middleUs = fromUs + (toUs - fromUs) / 2;
                return Stream.concat(
                                entries(fromUs, middleUs, warnings).stream(),
                                entries(middleUs, toUs, warnings).stream())
                        .distinct()
                        .toList();
            } else if (e.isRefusal() && !e.isTooLarge() && asksArrivals) {
                // The specification lets a service do without this parameter.
                takesArrivals = false;
                boolean answered = false;
                try {
                    List<Event> events = entries(fromUs, toUs, warnings);
                    answered = true;
                    warnings.accept(url + " gives no picks (" + e.getMessage() + "); they are made on the waveforms");
                    return events;
                } finally {
                    takesArrivals = !answered;
                }
            }
            throw new IOException(
                    url + ": " + e.getMessage()
                            + (e.isTooLarge() ? "; ask for a span of time" : "; check the address and the service"),
                    e);
        }
    }

    private static String degrees(double value) {
        return String.format(Locale.ROOT, "%.3f", value);
    }
}
