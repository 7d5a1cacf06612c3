package org.qwatch.format.config;

import java.util.List;
import org.qwatch.model.settings.Require;
import org.qwatch.model.waveform.ChannelId;

/** A {@code NET.STA.LOC.CHA} pattern, and its spelling in each version of the protocol. */
public record StreamPattern(String network, String station, String location, String code) {
    public static StreamPattern parse(String text) {
        String[] parts = text.split("\\.", -1);
        Require.that(isValid(text), "streams holds '" + text + "'; write NET.STA.LOC.CHA, as in YA.*.00.HH?");
        return new StreamPattern(parts[0], parts[1], parts[2].equals("--") ? "" : parts[2], parts[3]);
    }

    /** Matches a whole text against a pattern in which * is any run of characters and ? any one. */
    public static boolean glob(String pattern, String text) {
        int p = 0;
        int t = 0;
        int star = -1;
        int retry = 0;
        while (t < text.length()) {
            if (p < pattern.length() && pattern.charAt(p) == '*') {
                star = p++;
                retry = t;
            } else if (p < pattern.length() && (pattern.charAt(p) == '?' || pattern.charAt(p) == text.charAt(t))) {
                p++;
                t++;
            } else if (star >= 0) {
                p = star + 1;
                t = ++retry;
            } else {
                return false;
            }
        }
        return pattern.substring(p).chars().allMatch(c -> c == '*');
    }

    public static boolean isWild(String pattern) {
        return pattern.contains("*") || pattern.contains("?");
    }

    public String stationId() {
        return network + "." + station;
    }

    public boolean matches(ChannelId channel) {
        boolean anyLocation = location.equals("??");
        return glob(stationId(), channel.stationId())
                && (anyLocation || glob(location, channel.location()))
                && glob(code, channel.code());
    }

    /** Returns the argument of SELECT. It may select more than the pattern does, never less. */
    public String selector(int version) {
        String letters = code.matches("[^*]{0,2}\\*") ? (code.replace("*", "") + "???").substring(0, 3) : code;
        boolean three = letters.matches("[^*]{3}");
        if (version == 3) {
            return (location.matches("\\w[\\w?]") ? location : "") + (three ? letters : "???");
        }
        return (location.equals("??") ? "*" : location) + "_" + (three ? String.join("_", letters.split("")) : "*");
    }

    /** Returns the patterns of some streams or, if there are none, one for each station whose name can be sent. */
    public static List<StreamPattern> of(List<String> streams, List<String> stations) {
        return (streams.isEmpty()
                        ? stations.stream()
                                .filter(id -> id.matches("[\\w-]{1,16}\\.[\\w-]{1,16}"))
                                .map(id -> id + ".*.*")
                        : streams.stream())
                .map(StreamPattern::parse)
                .toList();
    }

    @Override
    public String toString() {
        return String.join(".", network, station, location, code);
    }

    static boolean isValid(String text) {
        return text.matches("[\\w*?-]{1,16}\\.[\\w*?-]{1,16}\\.[\\w*?-]{0,16}\\.[\\w*?]{1,16}");
    }
}
