package org.qwatch.model.event;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.onset.Level;
import org.qwatch.model.onset.Pick;
import org.qwatch.model.waveform.Watermark;

/**
 * The associator's next word: an event to measure, or only that time has passed.
 *
 * @param sequence counts from 0 without holes
 * @param progress how far the data have been searched for events
 * @param picks picks that are now settled, associated or not, in time order across located events
 * @param levels those that ended by {@code progress}, in time order across located events
 */
public record LocatedEvent(
        long sequence,
        Watermark progress,
        List<Pick> picks,
        List<Level> levels,
        @Nullable Observation observation) {}
