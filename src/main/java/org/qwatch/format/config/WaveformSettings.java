package org.qwatch.format.config;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.metadata.GroundUnit;
import org.qwatch.model.network.Response;
import org.qwatch.model.settings.Require;
import org.qwatch.model.waveform.ChannelId;

/**
 * The configuration's {@code waveforms} section: what the samples are, where their files cannot be taken at their word.
 *
 * @param units {@code auto}, {@code counts}, or the unit of ground motion of data whose instrument has been removed
 * @param unitsFor patterns of the channels that {@code units} is about; none means all
 */
public record WaveformSettings(String units, List<String> unitsFor, Flagged questionableTime) {
    private static final String AUTO = "auto";
    public static final WaveformSettings DEFAULTS = new WaveformSettings(AUTO, List.of(), Flagged.SKIP);

    /** What becomes of a record that carries a flag. */
    public enum Flagged {
        SKIP,
        USE
    }

    public WaveformSettings {
        Require.that(
                units.equalsIgnoreCase(AUTO) || units.equalsIgnoreCase("counts") || GroundUnit.parse(units) != null,
                "units is '" + units + "'; set it to auto, counts, or a unit of ground motion such as m/s or nm/s");
        unitsFor.forEach(pattern -> Require.that(
                StreamPattern.isValid(pattern),
                "units-for holds '" + pattern + "'; write NET.STA.LOC.CHA, as in YA.*.00.HH?"));
    }

    /** Whether the configuration says what a channel's samples are. */
    public boolean statesUnits(ChannelId channel) {
        return !units.equalsIgnoreCase(AUTO)
                && (unitsFor.isEmpty()
                        || unitsFor.stream()
                                .anyMatch(
                                        pattern -> StreamPattern.parse(pattern).matches(channel)));
    }

    /** Returns the response of a channel whose instrument has been removed, and null for one in counts. */
    @Nullable
    Response corrected(ChannelId channel) {
        GroundUnit unit = statesUnits(channel) ? GroundUnit.parse(units) : null;
        return unit == null ? null : unit.response();
    }
}
