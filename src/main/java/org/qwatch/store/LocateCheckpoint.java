package org.qwatch.store;

import java.util.List;
import org.qwatch.model.event.Event;
import org.qwatch.stage.locate.Associator;

/**
 * The associator, what each detector has sent that it has not yet been given, and the catalogue's events to come.
 *
 * @param cuts the numbers of the attachments that hold the associator's cuts
 */
public record LocateCheckpoint(
        Associator.State associator, List<BacklogSpan> backlogs, List<Event> listed, List<Long> cuts) {}
