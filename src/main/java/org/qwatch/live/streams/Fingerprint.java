package org.qwatch.live.streams;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.GriddedModel;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.earth.Zone;
import org.qwatch.stage.Pipeline;

/** Names the algorithm and the settings that snapshots are made under. */
public final class Fingerprint {
    private static final double DEPTH_STEP_KM = 0.01;

    private Fingerprint() {}

    /** Digests the settings and the medium, but not the station files, which change during a run. Numbers are cut to floats, on which all machines agree. */
    public static String of(Pipeline pipeline) {
        Volcano volcano = pipeline.volcano();
        Grid grid = volcano.grid();
        StringBuilder text = new StringBuilder()
                .append(pipeline.versions().change())
                .append(pipeline.monitor())
                .append(pipeline.measure())
                .append(grid);
        Location centre = volcano.frame().location(new Point(0, 0, 0));
        append(text, centre.latitude(), centre.longitude());
        for (Zone zone : volcano.zones()) {
            append(
                    text.append(zone.name()),
                    zone.axis().eastKm(),
                    zone.axis().northKm(),
                    zone.radiusKm(),
                    zone.topKm(),
                    zone.bottomKm());
        }
        for (Phase phase : Phase.values()) {
            long speeds = 0;
            for (int cell = 0; cell < grid.cells(); cell++) {
                speeds = 31 * speeds
                        + Float.floatToIntBits((float) volcano.velocity().speedKmS(phase, grid.centre(cell)));
            }
            for (int i = 0; grid.topKm() + i * DEPTH_STEP_KM < grid.bottomKm(); i++) {
                Point point = new Point(0, 0, grid.topKm() + i * DEPTH_STEP_KM);
                speeds = 31 * speeds
                        + Float.floatToIntBits((float) volcano.velocity().speedKmS(phase, point));
            }
            text.append(' ').append(speeds);
        }
        if (volcano.velocity() instanceof GriddedModel model) {
            text.append(' ').append(model.checksum());
        }
        try {
            byte[] digest =
                    MessageDigest.getInstance("SHA-256").digest(text.toString().getBytes(StandardCharsets.UTF_8));
            return HexFormat.of().formatHex(digest, 0, 6);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JVM has SHA-256", e);
        }
    }

    private static void append(StringBuilder text, double... numbers) {
        for (double number : numbers) {
            text.append(' ').append(Math.round(number * 1e6));
        }
    }
}
