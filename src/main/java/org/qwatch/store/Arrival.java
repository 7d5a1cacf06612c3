package org.qwatch.store;

import java.util.List;
import org.qwatch.model.event.Event;
import org.qwatch.model.waveform.Watermark;

/** A value of the {@code waveforms} topic. */
public sealed interface Arrival {
    /** A miniSEED record as it came, known to decode, with the wall-clock time at which it did. */
    record Data(long arrivalUs, byte[] miniseed) implements Arrival {}

    /** The watermark, which is written to every partition. */
    record Mark(Watermark watermark) implements Arrival {}

    /** Events of the observatory's catalogue, written to every partition ahead of the records that hold them. */
    record Listed(List<Event> events) implements Arrival {}
}
