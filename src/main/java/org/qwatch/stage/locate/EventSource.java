package org.qwatch.stage.locate;

import java.util.List;
import org.qwatch.model.event.Observation;
import org.qwatch.model.onset.Pick;

/** Where events come from: a search of the onsets, or a catalogue. */
public interface EventSource {
    /**
     * An event, and the time of its first arrival, by which events are put in order.
     */
    record Found(long firstUs, Observation observation) {}

    /** Returns the events whose first arrival lies from one time up to another, and claims their onsets in the pool. {@code explained} holds the picks of the events just before. */
    List<Found> find(OnsetPool pool, long fromUs, long toUs, List<Pick> explained);
}
