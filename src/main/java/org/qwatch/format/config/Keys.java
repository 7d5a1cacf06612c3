package org.qwatch.format.config;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.qwatch.format.text.TextFile;

/** The spelling of keys. */
final class Keys {
    private Keys() {}

    /** Turns {@code cutAfterS}, {@code CUT_AFTER_S} and the like into {@code cut-after-s}, and {@code vpMS} into {@code vp-m-s}. */
    static String kebab(String name) {
        return TextFile.trim(name)
                .replaceAll("([a-z]M)S$", "$1-S")
                .replaceAll("([a-z0-9])([A-Z])", "$1-$2")
                .replaceAll("[_ ]", "-")
                .toLowerCase(Locale.ROOT);
    }

    /** Returns the known key that is nearest in spelling. One that only adds words, such as a unit, is nearest of all. */
    static String nearest(String key, List<String> known) {
        return Collections.min(
                known, Comparator.comparingInt(other -> other.startsWith(key + "-") ? 0 : distance(key, other)));
    }

    /** The Levenshtein distance. */
    private static int distance(String a, String b) {
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[b.length()];
    }
}
