package org.qwatch.model.measurement;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.event.LocatedEvent;
import org.qwatch.model.onset.Level;
import org.qwatch.model.onset.Pick;
import org.qwatch.model.waveform.Watermark;

/**
 * One entry of the record that is kept for good: a located event with its event measured. Tables and every baseline, model
 * and alarm can be rebuilt from the measured events in sequence.
 *
 * @param sequence counts from 0 without holes, and restores the order after located events were measured in parallel
 * @param progress how far the data have been searched for events
 * @param picks picks that are now settled, associated or not, in time order across measured events
 * @param levels in time order across measured events
 */
public record MeasuredEvent(
        long sequence,
        Watermark progress,
        List<Pick> picks,
        List<Level> levels,
        @Nullable Measurement measurement) {
    /** Takes a located event's place, picks and levels. The measurement is null if it has no event, or that could not be measured. */
    public static MeasuredEvent of(LocatedEvent locatedEvent, @Nullable Measurement measurement) {
        return new MeasuredEvent(
                locatedEvent.sequence(),
                locatedEvent.progress(),
                locatedEvent.picks(),
                locatedEvent.levels(),
                measurement);
    }
}
