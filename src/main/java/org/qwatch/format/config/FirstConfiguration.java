package org.qwatch.format.config;

import com.fasterxml.jackson.databind.node.TextNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qwatch.format.fdsn.FileOrUrl;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.LocalFrame;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Zone;
import org.qwatch.model.network.ChannelEpoch;
import org.qwatch.model.network.Network;
import org.qwatch.model.network.Station;
import org.qwatch.numerics.Stats;

/** Drafts a configuration from station metadata, for its author to edit. */
public record FirstConfiguration(String name, List<FileOrUrl> stations, Path velocity, String host, int port) {
    /** Speeds for a start, rising with depth as under many volcanoes, with Vp/Vs of 1.75. */
    public static final String GENERIC_VELOCITY = """
            # A generic model, to get started. Replace it with this volcano's: locations and rays depend on it.
            depth_km,vp_km_s,vs_km_s
            -3,3.0,1.71
            0,4.0,2.29
            2,5.0,2.86
            5,5.8,3.31
            10,6.3,3.60
            """;

    private static final double LOWEST_RATE_HZ = 40;

    /** Returns YAML whose paths hold from {@code folder}. With an empty host, its SeedLink part is commented out. */
    public String yaml(Network network, Path folder) {
        Location centre = centre(network.stations());
        LocalFrame frame = new LocalFrame(centre.latitude(), centre.longitude());
        Grid grid = DefaultGeometry.grid(
                Config.Cells.DEFAULTS,
                network.stations().stream()
                        .map(station -> frame.point(station.location()))
                        .toList());
        Zone zone = DefaultGeometry.zone(grid);
        String position =
                String.format(Locale.ROOT, "latitude: %.4f, longitude: %.4f", centre.latitude(), centre.longitude());
        String feed = "seedlink:\n  - host: " + quoted(host.isEmpty() ? "127.0.0.1" : host) + "\n    port: " + port
                + "\n    streams:\n"
                + streams(network)
                        .map(stream -> "      - " + quoted(stream) + "\n")
                        .collect(Collectors.joining());
        return """
                # Every key is described in docs/configuration.md. After editing, run: qwatch check THIS_FILE

                # This position is the middle of the stations. Move it, and the zone, to the summit.
                volcano: {name: %s, %s}
                stations: [%s]
                velocity: {file: %s, interpolation: layers}
                grid: {half-width-km: %s, cell-km: %s, layer-tops-km: %s, bottom-km: %s}

                # Each zone gets its own estimate and alarm. Depths are km below sea level, negative above it.
                zones:
                  - {name: summit, %s, radius-km: %s, top-km: %s, bottom-km: %s}

                # The baseline should be a quiet time: a span from the first data, or {from: TIME, to: TIME}.
                monitor: {baseline: 40d, window: 10d, step: 12h, change-of-interest: 0.02}

                # Channels under 40 Hz are left out: their band is too narrow for a good t*.
                %s""".formatted(
                        quoted(name),
                        position,
                        stations.stream()
                                .map(source -> source instanceof FileOrUrl.Local local
                                        ? path(local.path(), folder)
                                        : quoted(source.toString()))
                                .collect(Collectors.joining(", ")),
                        path(velocity, folder),
                        grid.halfWidthKm(),
                        grid.cellKm(),
                        grid.layerTopsKm(),
                        grid.bottomKm(),
                        position,
                        zone.radiusKm(),
                        zone.topKm(),
                        zone.bottomKm(),
                        host.isEmpty() ? feed.replaceAll("(?m)^", "# ") : feed);
    }

    /** Takes medians in kilometres, which neither a far station nor the 180th meridian upsets. */
    private static Location centre(List<Station> stations) {
        Location first = stations.get(0).location();
        LocalFrame frame = new LocalFrame(first.latitude(), first.longitude());
        List<Point> points = stations.stream()
                .map(station -> frame.point(station.location()))
                .toList();
        return frame.location(new Point(Stats.median(points, Point::eastKm), Stats.median(points, Point::northKm), 0));
    }

    /** Names each sensor that is fast enough; for a station with no channels listed, the usual codes. */
    private static Stream<String> streams(Network network) {
        Map<String, List<ChannelEpoch>> listed = network.epochs().stream()
                .collect(Collectors.groupingBy(epoch -> epoch.channel().stationId()));
        return network.stations().stream()
                .flatMap(station -> listed.containsKey(station.id())
                        ? listed.get(station.id()).stream()
                                .filter(epoch -> epoch.channel().isSeismic() && !(epoch.rateHz() < LOWEST_RATE_HZ))
                                .map(epoch -> epoch.channel().sensor() + "?")
                        : Stream.of(station.id() + ".*.HH?", station.id() + ".*.EH?"))
                .distinct();
    }

    private static String path(Path file, Path folder) {
        Path whole = file.toAbsolutePath().normalize();
        Path base = folder.toAbsolutePath().normalize();
        return quoted((whole.startsWith(base) ? base.relativize(whole) : whole).toString());
    }

    /** A JSON string is a YAML string. */
    private static String quoted(String text) {
        return new TextNode(text).toString();
    }
}
