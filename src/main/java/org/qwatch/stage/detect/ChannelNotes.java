package org.qwatch.stage.detect;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.qwatch.model.network.Network;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;

/** Says why a channel is of no use or of less, once for as long as the reason holds. */
public final class ChannelNotes {
    private record Note(long timeUs, String words) {}

    private final Supplier<Network> network;
    private final Consumer<String> warnings;
    private final Map<ChannelId, Note> notes = new HashMap<>();

    public ChannelNotes(Supplier<Network> network, Consumer<String> warnings) {
        this.network = network;
        this.warnings = warnings;
    }

    /** Takes a record of a channel that was asked for or not, and returns whether it is used. */
    public boolean admits(ChannelId channel, double rateHz, long timeUs, boolean wanted) {
        boolean read = Detector.reads(channel, rateHz);
        Note last = notes.get(channel);
        if (last == null ? notes.size() < ChannelId.MOST : timeUs > last.timeUs() + 10 * Time.MINUTE) {
            String words = !read
                    ? "is left out: it is not a seismic channel of 20 Hz to 2 kHz"
                    : !wanted ? "is left out: no entry of seedlink.N.streams selects it" : lack(channel, timeUs);
            if (!words.isEmpty() && (last == null || !words.equals(last.words()))) {
                warnings.accept(channel + " " + words);
            }
            notes.put(channel, new Note(timeUs, words));
        }
        return read && wanted;
    }

    private String lack(ChannelId channel, long timeUs) {
        Network known = network.get();
        if (known.location(channel, timeUs) == null) {
            return "is picked but joins no event: add its station to a station file";
        }
        return known.hasEpochs(channel) && known.epoch(channel, timeUs) == null
                ? "has data outside its epochs, which have no response and a baseline of their own: correct the dates in its station file"
                : "";
    }
}
