package org.qwatch.store;

import java.util.List;
import org.qwatch.stage.locate.Associator;

/** The associator, and what each detector has sent that it has not yet been given. */
public record LocateCheckpoint(Associator.State associator, List<BacklogSpan> backlogs) {}
