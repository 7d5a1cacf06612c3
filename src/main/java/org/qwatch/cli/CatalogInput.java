package org.qwatch.cli;

import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import org.qwatch.format.catalog.CatalogFile;
import org.qwatch.format.catalog.CatalogueReview;
import org.qwatch.format.fdsn.EventService;
import org.qwatch.format.fdsn.FileOrUrl;
import org.qwatch.format.fdsn.ServiceUrl;
import org.qwatch.format.fdsn.WebClient;
import org.qwatch.format.text.InputException;
import org.qwatch.model.event.Event;
import org.qwatch.stage.Pipeline;

/** Reads a catalogue from wherever a command may be given one. */
final class CatalogInput {
    private CatalogInput() {}

    /** Returns the events, checked against the stations. The span and the grid limit only what a service is asked for. */
    static List<Event> read(FileOrUrl catalog, Pipeline pipeline, long fromUs, long toUs, Consumer<String> warnings)
            throws IOException, InterruptedException {
        List<Event> events = catalog instanceof ServiceUrl url
                ? CatalogFile.named(
                        new EventService(EventService.around(url, pipeline.volcano()), new WebClient())
                                .entries(fromUs, toUs, warnings),
                        warnings)
                : CatalogFile.read(((FileOrUrl.Local) catalog).path(), warnings);
        if (events.isEmpty() && catalog instanceof ServiceUrl) {
            throw new InputException(catalog + " lists no earthquake near the volcano; check the address and the span");
        }
        new CatalogueReview(pipeline.volcano(), pipeline.network().get()).check(catalog.toString(), events, warnings);
        return events;
    }
}
