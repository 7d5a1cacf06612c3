package org.qwatch.study.inversion;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qwatch.model.earth.LayeredModel;
import org.qwatch.model.earth.LocalFrame;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Ray;
import org.qwatch.model.earth.VelocityModel;
import org.qwatch.model.earth.Zone;
import org.qwatch.model.network.Station;
import org.qwatch.simulate.SierraNegra;

/**
 * Simulated measurements of the size of Rodd's (2016) study, written as a replay would write them. Her catalogue is not
 * published, so the earthquakes are our own: most are shallow and under the caldera, as she describes.
 */
public final class Campaign {
    /** The middle of her grid, which we infer from the stations and the features that she places in it. */
    public static final LocalFrame FRAME = frame(SierraNegra.FRAME.location(new Point(3, -4, 0)));

    public static final Point CALDERA = FRAME.point(SierraNegra.FRAME.location(new Point(0, 0, 0)));
    public static final Instant START = Instant.parse("2009-08-01T00:00:00Z");

    /** The sites of her table 4.1 that lie in the grid. GS18 replaced GS14 on the same spot. */
    public static final List<Station> STATIONS = Stream.concat(
                    SierraNegra.STATIONS.stream()
                            .filter(station -> !station.id().matches("SN.GS0[46]")),
                    Stream.of(new Station("SN.GS11", Location.atElevation(-0.9474, -90.9744, 80))))
            .toList();

    private static final VelocityModel MODEL =
            new LayeredModel(SierraNegra.VELOCITY, LayeredModel.Interpolation.LAYERS);

    /** Errors of t*: a path's own at the median, one that all paths of an event share, and one of each site. */
    private static final double PATH_S = 0.005;

    private static final double EVENT_S = 0.002;
    private static final double SITE_S = 0.002;

    /** Of a hypocentre, along each map axis; twice that in depth. */
    private static final double MISLOCATION_KM = 0.2;

    private final SplittableRandom random;
    private final double[] sitesS;
    private final StringBuilder events =
            new StringBuilder("event_id,origin_time,latitude,longitude,depth_km,quality\n");
    private final StringBuilder tstars = new StringBuilder(
            "event_id,station,phase,outcome,tstar_s,tstar_sigma_s,band_low_hz,band_high_hz,calibrated,snr,misfit\n");
    private int count;

    public Campaign(long seed) {
        random = new SplittableRandom(seed);
        sitesS = DoubleStream.generate(() -> SITE_S * random.nextGaussian())
                .limit(STATIONS.size())
                .toArray();
    }

    /** Returns Rodd's background with a lossy cylinder in it. */
    public static ToDoubleFunction<Point> body(Zone zone, double extraInverseQ) {
        return at -> SierraNegra.BACKGROUND_INVERSE_Q
                + (at.horizontalKm(zone.axis()) <= zone.radiusKm()
                                && at.depthKm() >= zone.topKm()
                                && at.depthKm() < zone.bottomKm()
                        ? extraInverseQ
                        : 0);
    }

    /** Draws hypocentres: seven in ten around the caldera's faults, the rest anywhere near the network. */
    public List<Point> sources(int number) {
        return Stream.generate(() -> {
                    double azimuth = random.nextDouble(2 * Math.PI);
                    double km = Math.abs(3 + 1.5 * random.nextGaussian());
                    return random.nextDouble() < 0.7
                            ? CALDERA.plus(
                                    km * Math.sin(azimuth), km * Math.cos(azimuth), 0.5 + 4 * random.nextExponential())
                            : new Point(
                                    random.nextDouble(-12, 12), random.nextDouble(-12, 12), random.nextDouble(1, 12.5));
                })
                .filter(source -> source.depthKm() < 12.5)
                .limit(number)
                .toList();
    }

    /** Adds one earthquake a day, each recorded by so many stations on average, and more often by near ones. */
    public Campaign record(List<Point> sources, double meanStations, ToDoubleFunction<Point> inverseQp) {
        for (Point source : sources) {
            String id = "e%04d".formatted(count);
            Location at = FRAME.location(source.plus(
                    MISLOCATION_KM * random.nextGaussian(),
                    MISLOCATION_KM * random.nextGaussian(),
                    2 * MISLOCATION_KM * random.nextGaussian()));
            events.append(String.format(
                    Locale.ROOT,
                    "%s,%s,%.5f,%.5f,%.3f,good\n",
                    id,
                    START.plus(Duration.ofDays(count++)),
                    at.latitude(),
                    at.longitude(),
                    at.depthKm()));
            double[] ranks = STATIONS.stream()
                    .mapToDouble(station ->
                            random.nextExponential() * (5 + source.distanceKm(FRAME.point(station.location()))))
                    .toArray();
            double sharedS = EVENT_S * random.nextGaussian();
            IntStream.range(0, ranks.length)
                    .boxed()
                    .sorted(Comparator.comparingDouble(station -> ranks[station]))
                    .limit(Math.round(meanStations) + count % 3 - 1)
                    .forEach(station -> measure(id, source, station, sharedS, inverseQp));
        }
        return this;
    }

    /** Integrates along the ray in short steps, without the grid. S waves lose half as much again as P. */
    private void measure(String id, Point source, int station, double sharedS, ToDoubleFunction<Point> inverseQp) {
        for (Phase phase : Phase.values()) {
            double tstarS = 0;
            for (Ray.Leg leg : MODEL.ray(
                            phase, source, FRAME.point(STATIONS.get(station).location()))
                    .legs()) {
                int steps = 1 + (int) (20 * leg.from().distanceKm(leg.to()));
                for (int step = 0; step < steps; step++) {
                    tstarS += leg.seconds()
                            / steps
                            * inverseQp.applyAsDouble(leg.from().toward(leg.to(), (step + 0.5) / steps));
                }
            }
            double sigmaS = PATH_S * Math.exp(0.35 * random.nextGaussian());
            double measuredS =
                    (phase == Phase.P ? 1 : 1.5) * tstarS + sharedS + sitesS[station] + sigmaS * random.nextGaussian();
            tstars.append(String.format(
                    Locale.ROOT,
                    "%s,%s,%s,accepted,%.5f,%.5f,2,15,true,8,%.3f\n",
                    id,
                    STATIONS.get(station).id(),
                    phase,
                    Math.max(0, measuredS),
                    sigmaS,
                    40 * sigmaS));
        }
    }

    /** Writes the tables with a configuration for her grid, and returns that file. */
    public Path write(Path folder, double cellKm) throws IOException {
        Files.createDirectories(folder);
        Files.writeString(folder.resolve("events.csv"), events);
        Files.writeString(folder.resolve("tstar.csv"), tstars);
        Files.writeString(
                folder.resolve("stations.csv"),
                STATIONS.stream()
                        .map(station -> station.id().replace('.', ',') + ","
                                + station.location().latitude() + ","
                                + station.location().longitude() + ","
                                + station.location().elevationM())
                        .collect(Collectors.joining("\n", "network,station,latitude,longitude,elevation_m\n", "\n")));
        Files.writeString(
                folder.resolve("velocity.csv"),
                SierraNegra.VELOCITY.stream()
                        .map(row -> row.depthKm() + "," + row.vpKmS() + "," + row.vsKmS())
                        .collect(Collectors.joining("\n", "depth_km,vp_km_s,vs_km_s\n", "\n")));
        Location caldera = FRAME.location(CALDERA);
        return Files.writeString(folder.resolve("qwatch.yaml"), """
                volcano: {name: Sierra Negra (simulated), latitude: %s, longitude: %s}
                stations: [stations.csv]
                velocity: {file: velocity.csv}
                grid: {half-width-km: 15, cell-km: %s, layer-tops-km: [-1, 0.5, 3, 5.5, 8, 10.5], bottom-km: 13}
                zones: [{name: caldera, latitude: %s, longitude: %s, radius-km: 4.5, top-km: 0.5, bottom-km: 8}]
                """.formatted(
                        FRAME.latitude(), FRAME.longitude(), cellKm, caldera.latitude(), caldera.longitude()));
    }

    private static LocalFrame frame(Location centre) {
        return new LocalFrame(centre.latitude(), centre.longitude());
    }
}
