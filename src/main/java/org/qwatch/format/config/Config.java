package org.qwatch.format.config;

import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.fdsn.FileOrUrl;
import org.qwatch.format.text.Limit;
import org.qwatch.model.earth.LayeredModel;
import org.qwatch.model.network.Rename;
import org.qwatch.model.settings.Require;
import org.qwatch.stage.change.MonitorSettings;
import org.qwatch.stage.detect.DetectSettings;
import org.qwatch.stage.locate.LocateSettings;
import org.qwatch.stage.measure.MeasureSettings;
import org.qwatch.stage.measure.Methods;

/**
 * A whole configuration. Each component is a key, in kebab case. A key that is left out takes its {@link Default}, or
 * its value in its record's {@code DEFAULTS}; a list or map is then empty and a nullable value null; any other is
 * required. A record refuses a value with an {@link IllegalArgumentException} that begins with the key.
 */
public record Config(
        Site volcano,
        List<FileOrUrl> stations,
        @Default("1h") Duration stationsRefresh,
        List<Rename> rename,
        WaveformSettings waveforms,
        CatalogSettings catalog,
        Velocity velocity,
        Cells grid,
        List<Cylinder> zones,
        DetectSettings detect,
        LocateSettings locate,
        MeasureSettings measure,
        Methods methods,
        MonitorSettings monitor,
        List<SeedLinkSettings> seedlink,
        IngestSettings ingest,
        KafkaSettings kafka,
        Http http,
        @Default("qwatch-data") Path dataDir) {

    public Config {
        Require.that(!stations.isEmpty(), "stations is missing; list at least one station file");
        Require.that(stationsRefresh.toSeconds() >= 1, "stations-refresh must be at least 1s");
        Require.that(
                zones.size() <= Limit.ZONES.most(),
                "zones has more than " + Limit.ZONES.most() + " entries; merge some");
        Set<String> names = new HashSet<>();
        for (Cylinder zone : zones) {
            Require.that(names.add(zone.name()), "zones has two named '" + zone.name() + "'; rename one");
        }
    }

    /** The volcano, whose position is the centre of the grid. {@code dem} is its elevation model. */
    public record Site(
            String name,
            double latitude,
            double longitude,
            @Nullable Path dem) {
        public Site {
            checkPlace(name, latitude, longitude);
        }
    }

    /** The velocity model, and the station corrections that go with it. */
    public record Velocity(
            Path file,
            @Default("layers") LayeredModel.Interpolation interpolation,
            @Nullable Path corrections) {}

    /** The grid. What is left out is chosen to suit the network. */
    public record Cells(
            @Nullable Double halfWidthKm,
            @Nullable Double cellKm,
            List<Double> layerTopsKm,
            @Nullable Double bottomKm) {
        public static final Cells DEFAULTS = new Cells(null, null, List.of(), null);

        public Cells {
            if (halfWidthKm != null) {
                Require.between("half-width-km", halfWidthKm, 0.5, 500);
            }
            if (cellKm != null) {
                Require.between("cell-km", cellKm, 0.02, halfWidthKm == null ? 100 : halfWidthKm);
            }
            double above = Double.NEGATIVE_INFINITY;
            for (double top : layerTopsKm) {
                Require.between("layer-tops-km", top, -10, 300);
                Require.that(top > above, "layer-tops-km must go downward; depths above sea level are negative");
                above = top;
            }
            if (bottomKm != null) {
                Require.between("bottom-km", bottomKm, -9, 300);
                Require.that(bottomKm > above, "bottom-km is not below the last of layer-tops-km; deepen it");
            }
        }
    }

    /** A zone. */
    public record Cylinder(
            String name, double latitude, double longitude, double radiusKm, double topKm, double bottomKm) {
        public Cylinder {
            checkPlace(name, latitude, longitude);
            Require.between("radius-km", radiusKm, 0.05, 200);
            Require.between("top-km", topKm, -10, 300);
            Require.between("bottom-km", bottomKm, -10, 300);
            Require.that(bottomKm > topKm, "bottom-km is not below top-km; depths above sea level are negative");
        }
    }

    /**
     * The status page and metrics.
     *
     * @param port 0 takes any free one
     * @param silenceAfter how long, by the wall clock, data time may stand still before every zone reads unknown
     */
    public record Http(String host, int port, Duration silenceAfter) {
        public static final Http DEFAULTS = new Http("127.0.0.1", 9464, Duration.ofMinutes(10));

        public Http {
            Require.that(port >= 0 && port <= 65_535, "port is " + port + "; set it between 0 and 65535");
            Require.that(silenceAfter.toSeconds() > 0, "silence-after must be at least 1s");
        }
    }

    private static void checkPlace(String name, double latitude, double longitude) {
        Require.that(
                !name.isBlank() && name.length() <= 80 && name.chars().noneMatch(Character::isISOControl),
                "name must be 1 to 80 characters on one line");
        Require.between("latitude", latitude, -90, 90);
        Require.between("longitude", longitude, -180, 360);
    }
}
