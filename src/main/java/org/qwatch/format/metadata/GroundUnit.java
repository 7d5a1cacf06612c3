package org.qwatch.format.metadata;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.network.Response;

/**
 * A unit of ground motion.
 *
 * @param derivatives of velocity: -1 for displacement, 1 for acceleration
 */
public record GroundUnit(double metres, int derivatives) {
    private static final Pattern SPELLING = Pattern.compile("(|C|M|U|N)M(|/S|/S(?:2|/S))");

    /** Reads a unit in any usual spelling; null for one that is not ground motion. */
    public static @Nullable GroundUnit parse(String name) {
        String plain = name.replaceAll("[\u00B5\u03BC]", "u")
                .toUpperCase(Locale.ROOT)
                .replaceAll("MET(ER|RE)S?", "M")
                .replaceAll("SEC(OND)?S?", "S")
                .replace('\u00B2', '2')
                .replaceAll("[ *^()]", "");
        Matcher parts = SPELLING.matcher(plain);
        if (!parts.matches()) {
            return null;
        }
        double metres = switch (parts.group(1)) {
            case "C" -> 1e-2;
            case "M" -> 1e-3;
            case "U" -> 1e-6;
            case "N" -> 1e-9;
            default -> 1;
        };
        return new GroundUnit(
                metres, parts.group(2).isEmpty() ? -1 : parts.group(2).equals("/S") ? 0 : 1);
    }

    /** Returns the factor that turns counts per this unit into counts per m/s. */
    Stages.Gain toVelocity() {
        return new Stages.Gain(1 / metres, derivatives);
    }

    /** Returns the response of samples that are in this unit. */
    public Response response() {
        return new Response(List.of(toVelocity()));
    }
}
