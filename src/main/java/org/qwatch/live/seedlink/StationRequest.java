package org.qwatch.live.seedlink;

import java.util.ArrayList;
import java.util.List;
import org.qwatch.format.config.StreamPattern;
import org.qwatch.live.seedlink.Playback.Played;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;

/** What a client has asked of the stations that match one pattern. */
final class StationRequest {
    private static final int MAX_SELECTORS = 100;

    private final String pattern;
    private final List<String> selectors = new ArrayList<>();
    private long firstNumber;
    private long fromUs = Time.BEGINNING;
    private long toUs = Time.END;

    /** Begins a request for {@code NET_STA} from the record with the given number. */
    StationRequest(String pattern, long firstNumber) {
        this.pattern = pattern;
        this.firstNumber = firstNumber;
    }

    static String stationId(ChannelId channel) {
        return channel.network() + "_" + channel.station();
    }

    /** Returns {@code LOC_B_S_SS}. */
    static String streamId(ChannelId channel) {
        return channel.location() + "_"
                + (channel.code().length() == 3
                        ? String.join("_", channel.code().split(""))
                        : channel.code());
    }

    /** Adds a selector in either version's spelling, and returns whether it is well formed. */
    boolean select(String selector, int version) {
        String sign = selector.startsWith("!") ? "!" : "";
        String stream = selector.substring(sign.length()).replaceFirst("[.:].*", "");
        if (version == 3) {
            if (!stream.matches("([\\w?-]{2})?[\\w?]{3}")) {
                return false;
            }
            String location = stream.substring(0, stream.length() - 3);
            stream = (location.isEmpty() || location.equals("??") ? "*" : location.replace("-", "")) + "_"
                    + String.join("_", stream.substring(location.length()).split(""));
        }
        return selectors.size() < MAX_SELECTORS && selectors.add(sign + stream);
    }

    void window(long number, long newFromUs, long newToUs) {
        firstNumber = number;
        fromUs = newFromUs;
        toUs = newToUs;
    }

    long firstNumber() {
        return firstNumber;
    }

    long fromUs() {
        return fromUs;
    }

    long toUs() {
        return toUs;
    }

    boolean namesStationOf(ChannelId channel) {
        return StreamPattern.glob(pattern, stationId(channel));
    }

    boolean selects(ChannelId channel) {
        String stream = streamId(channel);
        return selectors.stream()
                        .noneMatch(selector ->
                                selector.startsWith("!") && StreamPattern.glob(selector.substring(1), stream))
                && (selectors.stream().allMatch(selector -> selector.startsWith("!"))
                        || selectors.stream().anyMatch(selector -> StreamPattern.glob(selector, stream)));
    }

    boolean spans(Played record) {
        return record.number() >= firstNumber
                && record.header().endUs() > fromUs
                && record.header().startUs() < toUs;
    }
}
