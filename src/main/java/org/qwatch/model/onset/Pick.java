package org.qwatch.model.onset;

import java.util.Comparator;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.waveform.ChannelId;

/**
 * An arrival time read from a waveform or a catalogue.
 *
 * @param errorS one standard deviation
 * @param snr amplitude after the arrival over that before it; NaN for a catalogue's pick
 * @param eventId empty while the pick belongs to no event
 */
public record Pick(ChannelId channel, Phase phase, long timeUs, double errorS, double snr, String eventId) {
    public static final Comparator<Pick> IN_TIME =
            Comparator.comparingLong(Pick::timeUs).thenComparing(Pick::channel).thenComparing(Pick::phase);

    public Pick as(Phase newPhase, String newEventId) {
        return new Pick(channel, newPhase, timeUs, errorS, snr, newEventId);
    }
}
