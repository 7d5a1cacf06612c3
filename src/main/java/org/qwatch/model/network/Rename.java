package org.qwatch.model.network;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.settings.Require;
import org.qwatch.model.waveform.ChannelId;

/**
 * An entry of the configuration's {@code rename} list, for data named otherwise than their metadata. Both names are
 * {@code NET.STA.LOC.CHA}. In {@code from}, a code of {@code *} matches any code and a {@code ?} any letter; in {@code to}
 * they keep what the data have there.
 */
public record Rename(String from, String to) {
    private static final String CODE = "(\\*|[^.*]{0,16})";

    public Rename {
        Require.that(
                from.matches(CODE + "(\\." + CODE + "){3}"),
                "from is '" + from + "'; write NET.STA.LOC.CHA as 'qwatch inspect' shows it, as in .KALI..HH?");
        Require.that(
                to.matches("((\\*|[\\w?-]{1,16})\\.){2}(\\*|[\\w?-]{0,16})\\.(\\*|[\\w?]{3})"),
                "to is '" + to + "'; write NET.STA.LOC.CHA as the metadata do, as in HA.KALE.00.HH?");
    }

    /** Returns the new name, or null if the entry is for other channels. */
    @Nullable
    ChannelId apply(ChannelId recorded) {
        List<String> given = codes(recorded);
        List<String> patterns = codes(ChannelId.parse(from));
        List<String> targets = codes(ChannelId.parse(to));
        String[] named = new String[given.size()];
        for (int i = 0; i < named.length; i++) {
            if (!patterns.get(i).equals("*")
                    && !filled(patterns.get(i), given.get(i)).equals(given.get(i))) {
                return null;
            }
            named[i] = targets.get(i).equals("*") ? given.get(i) : filled(targets.get(i), given.get(i));
        }
        return new ChannelId(named[0], named[1], named[2], named[3]);
    }

    private static List<String> codes(ChannelId channel) {
        return List.of(channel.network(), channel.station(), channel.location(), channel.code());
    }

    /** Replaces each ? with a code's letter, counting from the end, where a channel keeps its component. */
    private static String filled(String pattern, String code) {
        char[] letters = pattern.toCharArray();
        for (int i = Math.max(0, letters.length - code.length()); i < letters.length; i++) {
            letters[i] = letters[i] == '?' ? code.charAt(i + code.length() - letters.length) : letters[i];
        }
        return new String(letters);
    }
}
