package org.qwatch.format.config;

import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.metadata.CorrectionTable;
import org.qwatch.format.metadata.ElevationModel;
import org.qwatch.format.metadata.Inventory;
import org.qwatch.format.metadata.VelocityGrid;
import org.qwatch.format.metadata.VelocityTable;
import org.qwatch.format.text.InputException;
import org.qwatch.format.text.Limit;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.LocalFrame;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.StationCorrections;
import org.qwatch.model.earth.Surface;
import org.qwatch.model.earth.VelocityModel;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.earth.Zone;
import org.qwatch.model.network.Network;
import org.qwatch.model.network.Station;
import org.qwatch.stage.AlgorithmVersions;
import org.qwatch.stage.Pipeline;
import org.slf4j.LoggerFactory;

/** Reads the files that a configuration names, and builds the science from them. */
public final class Setup {
    private static final double NEAREST_STATION_KM = 100;
    private static final double WIDEST_DEFAULT_KM = 500;

    private final Config config;
    private final StationSources stations;
    private final Pipeline pipeline;
    private volatile Inventory inventory;

    /** Loads everything, or throws an {@link InputException}. {@code file} is the configuration's, for messages. */
    public Setup(Path file, Config config) {
        this(file, config, AlgorithmVersions.CURRENT);
    }

    /** Loads everything for stages that claim other versions, as those of another release would. */
    public Setup(Path file, Config config, AlgorithmVersions versions) {
        this.config = config;
        stations = new StationSources(config.stations(), config.dataDir().resolve("stations"), Setup::warn);
        inventory = readInventory(config, stations);
        pipeline = new Pipeline(
                volcano(file, config, inventory.network()),
                () -> inventory().network(),
                config.detect(),
                config.locate(),
                config.measure(),
                config.methods(),
                config.monitor(),
                versions);
    }

    public Config config() {
        return config;
    }

    public StationSources stations() {
        return stations;
    }

    public Pipeline pipeline() {
        return pipeline;
    }

    /** Returns the current metadata, with their warnings. */
    public Inventory inventory() {
        return inventory;
    }

    /**
     * Reads the station files again, so that {@link Pipeline#network} gives what they now hold. The grid stays. If they
     * cannot be read, this throws and the metadata in use stay too.
     */
    public Inventory reloadNetwork() {
        Inventory fresh = readInventory(config, stations);
        inventory = fresh;
        return fresh;
    }

    /** The logger is slow to start, and seldom needed. */
    private static void warn(String warning) {
        LoggerFactory.getLogger(Setup.class).warn("{}", warning);
    }

    private static Inventory readInventory(Config config, StationSources stations) {
        Inventory read = stations.read();
        return new Inventory(
                read.network().configured(config.rename(), config.waveforms()::corrected), read.warnings());
    }

    private static VelocityModel velocity(Config.Velocity given, LocalFrame frame, Grid grid) {
        return VelocityGrid.recognises(given.file())
                ? new VelocityGrid(given.file()).model(frame, grid)
                : VelocityTable.model(given.file(), given.interpolation());
    }

    private static Grid grounded(Grid grid, LocalFrame frame, @Nullable Path dem) {
        if (dem == null) {
            return grid;
        }
        Surface surface = ElevationModel.read(dem).surface(frame, grid.side() * grid.cellKm() / 2);
        double depthKm = surface.depthKm(new Point(0, 0, 0));
        if (Double.isInfinite(depthKm)) {
            throw new InputException(
                    dem + ": it has no elevation at the volcano's position; check that it covers it, in degrees");
        } else if (depthKm >= grid.bottomKm()) {
            throw new InputException(
                    dem + ": its ground lies below the whole grid; check that it gives metres above sea level");
        }
        return new Grid(grid.halfWidthKm(), grid.cellKm(), grid.layerTopsKm(), grid.bottomKm(), surface);
    }

    private static Volcano volcano(Path file, Config config, Network network) {
        LocalFrame frame =
                new LocalFrame(config.volcano().latitude(), config.volcano().longitude());
        List<Point> stations = network.stations().stream()
                .map(station -> frame.point(station.location()))
                .toList();
        Point centre = new Point(0, 0, 0);
        double nearestKm =
                stations.stream().mapToDouble(centre::horizontalKm).min().orElseThrow();
        if (nearestKm > NEAREST_STATION_KM) {
            throw new InputException(file + ": the nearest station is " + Math.round(nearestKm)
                    + " km from the volcano; check the signs and order of volcano.latitude and volcano.longitude");
        }
        Grid grid = grounded(
                DefaultGeometry.grid(config.grid(), stations),
                frame,
                config.volcano().dem());
        if (grid.halfWidthKm() > WIDEST_DEFAULT_KM) {
            Station farthest = Collections.max(
                    network.stations(),
                    Comparator.comparingDouble(station -> centre.horizontalKm(frame.point(station.location()))));
            throw new InputException(file + ": station " + farthest.id() + " is too far from the volcano for a grid to"
                    + " enclose; check its coordinates, or set grid.half-width-km");
        }
        Limit.GRID_CELLS.check(
                (long) grid.side() * grid.side() * grid.layers(),
                file,
                "raise grid.cell-km or lower grid.half-width-km");
        List<Zone> zones = config.zones().stream()
                .map(zone -> new Zone(
                        zone.name(),
                        frame.point(new Location(zone.latitude(), zone.longitude(), 0)),
                        zone.radiusKm(),
                        zone.topKm(),
                        zone.bottomKm()))
                .toList();
        Path corrections = config.velocity().corrections();
        return new Volcano(
                config.volcano().name(),
                frame,
                velocity(config.velocity(), frame, grid),
                grid,
                zones.isEmpty() ? List.of(DefaultGeometry.zone(grid)) : zones,
                corrections == null
                        ? StationCorrections.NONE
                        : CorrectionTable.read(corrections, network, Setup::warn));
    }
}
