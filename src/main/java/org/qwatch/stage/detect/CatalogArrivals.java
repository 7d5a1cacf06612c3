package org.qwatch.stage.detect;

import java.util.List;
import org.qwatch.model.waveform.ChannelId;

/** Times at which to cut each station's record in place of triggering: the P arrivals of a catalogue. */
@FunctionalInterface
public interface CatalogArrivals {
    /** Returns a vertical's cues from one time up to but not including another, in order. */
    List<Long> between(ChannelId vertical, long fromUs, long toUs);
}
