package org.qwatch.format.catalog;

import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.text.TextFile;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.onset.Pick;
import org.qwatch.model.waveform.ChannelId;

/** What the catalogue formats have in common: which events are earthquakes, and which phases are direct. */
final class Conventions {
    /** What a pick that states no uncertainty is taken to have. */
    private static final double UNSTATED_ERROR_S = 0.1;

    /** QuakeML's and SeisComP's types for slip on a fault, whatever set it off, and for a source of which nothing is said. */
    private static final Set<String> EARTHQUAKE_TYPES = Set.of(
            "",
            "null",
            "not reported",
            "earthquake",
            "induced or triggered event",
            "induced earthquake",
            "rock burst",
            "reservoir loading",
            "fluid injection",
            "fluid extraction",
            "volcano-tectonic");

    private Conventions() {}

    /** Returns why an event of a type is left out, or null if it is not. */
    static @Nullable String whyNot(String givenType) {
        String type = givenType.strip().replace('_', ' ').toLowerCase(Locale.ROOT);
        if (type.equals("not existing")) {
            return "is marked as not existing";
        }
        return EARTHQUAKE_TYPES.contains(type)
                ? null
                : "is of the type " + TextFile.quote(type) + ", not an earthquake,";
    }

    /** Returns why an origin is of no use, or null if it is. */
    static @Nullable String whyNot(Location location) {
        if (!(Math.abs(location.latitude()) <= 90 && Math.abs(location.longitude()) <= 360)) {
            return "has no possible epicentre";
        }
        return Double.isFinite(location.depthKm()) ? null : "has no depth";
    }

    static String leftOut(String id, String why) {
        return "event " + TextFile.quote(id) + " " + why + " and is left out";
    }

    /** Returns the phase of a direct wave's name, and null for any other. */
    static @Nullable Phase phase(String name) {
        return name.matches("(?i)[PS][gbn1*]?")
                ? Phase.valueOf(name.substring(0, 1).toUpperCase(Locale.ROOT))
                : null;
    }

    static Pick pick(ChannelId channel, Phase phase, long timeUs, double errorS) {
        ChannelId named =
                channel.code().isEmpty() ? new ChannelId(channel.network(), channel.station(), "", "") : channel;
        return new Pick(named, phase, timeUs, errorS > 0 ? errorS : UNSTATED_ERROR_S, Double.NaN, "");
    }
}
