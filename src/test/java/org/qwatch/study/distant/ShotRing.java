package org.qwatch.study.distant;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qwatch.Bench;
import org.qwatch.Qwatch;
import org.qwatch.format.miniseed.MiniSeedWriter;
import org.qwatch.format.text.Column;
import org.qwatch.format.text.Table;
import org.qwatch.model.earth.LayeredModel;
import org.qwatch.model.earth.LocalFrame;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Ray;
import org.qwatch.model.earth.VelocityModel;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;

/**
 * Evans and Zucca's (1988) experiment: eight shots about 50 km from an oval array of 12 by 16 km, here over a ball of slow,
 * lossy rock at a random place. Sites have t* and delays of their own, records have echoes and noise, shot times are off,
 * and the true rock is 2% faster than the configuration says.
 */
final class ShotRing {
    static final double BLOCK_KM = 2;

    private static final LocalFrame FRAME = new LocalFrame(41.6, -121.6);
    private static final double RATE_HZ = 200;
    private static final double RADIUS_KM = 1.5;
    private static final List<LayeredModel.Row> ROCK = List.of(
            new LayeredModel.Row(-2, 3.2, 1.8),
            new LayeredModel.Row(0, 4.2, 2.4),
            new LayeredModel.Row(2, 4.8, 2.8),
            new LayeredModel.Row(6, 6.3, 3.6));

    final Point body;
    private final Path folder;

    ShotRing(Path folder, long seed, int stations) throws IOException {
        this.folder = Files.createDirectories(folder);
        Random random = new Random(new SplittableRandom(seed).nextLong());
        body = new Point(random.nextDouble(-2.5, 2.5), random.nextDouble(-2.5, 2.5), random.nextDouble(0.5, 2.5));
        List<Point> sites = Stream.generate(() ->
                        new Point(random.nextDouble(-8, 8), random.nextDouble(-6, 6), random.nextDouble(-1.9, -1.5)))
                .filter(site -> Math.hypot(site.eastKm() / 8, site.northKm() / 6) < 1)
                .limit(stations)
                .toList();
        double[] siteS =
                DoubleStream.generate(random::nextGaussian).limit(2L * stations).toArray();
        VelocityModel model = new LayeredModel(ROCK, LayeredModel.Interpolation.LAYERS);
        StringBuilder events = new StringBuilder("event_id,origin_time,latitude,longitude,depth_km\n");
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(folder.resolve("shots.mseed")))) {
            for (int shot = 0; shot < 8; shot++) {
                double azimuth = (shot + random.nextDouble(0.6)) * Math.PI / 4;
                double km = random.nextDouble(45, 55);
                Point source = new Point(km * Math.sin(azimuth), km * Math.cos(azimuth), -1.3);
                long originUs = Bench.START_US + shot * 2L * Time.MINUTE;
                Location at = FRAME.location(source);
                events.append("s%d,%s,%s,%s,-1.3\n"
                        .formatted(
                                shot,
                                Time.iso(originUs + Time.micros(0.1 * random.nextGaussian())),
                                at.latitude(),
                                at.longitude()));
                Wavelet wavelet = new Wavelet(RATE_HZ, random.nextDouble(5, 9), random);
                for (int i = 0; i < stations; i++) {
                    Ray ray = model.ray(Phase.P, source, sites.get(i));
                    double insideS = secondsInside(ray);
                    double[] samples = wavelet.record(
                            ray.seconds() / 1.02 + 0.08 * insideS + 0.01 * siteS[2 * i],
                            ray.seconds() / 200 + 0.04 * insideS + 0.003 * siteS[2 * i + 1],
                            2,
                            30,
                            random);
                    Arrays.setAll(samples, n -> Math.rint(1e4 * samples[n]));
                    for (byte[] record :
                            MiniSeedWriter.pack(new Trace(Bench.id(i, "EHZ"), originUs, RATE_HZ, samples), 4096)) {
                        out.write(record);
                    }
                }
            }
        }
        Files.writeString(folder.resolve("events.csv"), events);
        Files.writeString(
                folder.resolve("stations.csv"),
                IntStream.range(0, stations)
                        .mapToObj(i -> {
                            Location at = FRAME.location(sites.get(i));
                            return "XX,S%d,%s,%s,%s".formatted(i, at.latitude(), at.longitude(), at.elevationM());
                        })
                        .collect(Collectors.joining("\n", "network,station,latitude,longitude,elevation_m\n", "\n")));
        Files.writeString(
                folder.resolve("velocity.csv"),
                ROCK.stream()
                        .map(row -> row.depthKm() + "," + row.vpKmS() + "," + row.vsKmS())
                        .collect(Collectors.joining("\n", "depth_km,vp_km_s,vs_km_s\n", "\n")));
        Files.writeString(folder.resolve("qwatch.yaml"), """
                volcano: {name: ring, latitude: 41.6, longitude: -121.6}
                stations: [stations.csv]
                velocity: {file: velocity.csv}
                grid: {half-width-km: 16, cell-km: 2, layer-tops-km: [-2, -0.5, 1, 2.5, 4], bottom-km: 5.5}
                """);
    }

    Qwatch study(Object... options) {
        return Qwatch.succeed(Stream.concat(
                        Stream.of(
                                "distant",
                                folder.resolve("qwatch.yaml"),
                                folder.resolve("shots.mseed"),
                                "--catalog",
                                folder,
                                "--out",
                                folder.resolve("out")),
                        Stream.of(options))
                .toArray());
    }

    /** Adds a few local earthquakes' t*, as a replay writes them. They lie to one side, and alone say little of the body. */
    void addLocalPaths(Path results, int stations) throws IOException {
        Random random = new Random(3);
        VelocityModel model = new LayeredModel(ROCK, LayeredModel.Interpolation.LAYERS);
        List<Point> sites = new ArrayList<>();
        Table.read(
                folder.resolve("stations.csv"),
                List.of(Column.named("latitude")),
                row -> sites.add(FRAME.point(Location.atElevation(
                        row.number(Column.named("latitude")),
                        row.number(Column.named("longitude")),
                        row.number(Column.named("elevation_m"))))));
        StringBuilder events = new StringBuilder("event_id,origin_time,latitude,longitude,depth_km\n");
        StringBuilder tstars = new StringBuilder("event_id,station,phase,outcome,tstar_s,tstar_sigma_s,calibrated\n");
        for (int event = 0; event < 6; event++) {
            Point source = new Point(random.nextDouble(6, 10), random.nextDouble(-8, 8), random.nextDouble(-0.5, 1));
            Location at = FRAME.location(source);
            events.append("e%d,2020-02-0%dT00:00:00Z,%s,%s,%s\n"
                    .formatted(event, event + 1, at.latitude(), at.longitude(), at.depthKm()));
            for (int i = 0; i < stations; i++) {
                Ray ray = model.ray(Phase.P, source, sites.get(i));
                tstars.append("e%d,XX.S%d,P,accepted,%.5f,0.003,true\n"
                        .formatted(
                                event,
                                i,
                                ray.seconds() / 200 + 0.04 * secondsInside(ray) + 0.003 * random.nextGaussian()));
            }
        }
        Files.writeString(Files.createDirectories(results).resolve("events.csv"), events);
        Files.writeString(results.resolve("tstar.csv"), tstars);
    }

    /** Returns the centre of the cell in which a column of a model, times a sign, is highest. */
    static Point peak(Path model, String column, int sign) {
        NavigableMap<Double, Point> cells = new TreeMap<>();
        Table.read(model, List.of(Column.named(column)), row -> {
            if (row.has(Column.named(column))) {
                cells.put(
                        sign * row.number(Column.named(column)),
                        FRAME.point(new Location(
                                row.number(Column.named("latitude")),
                                row.number(Column.named("longitude")),
                                row.number(Column.named("depth_km")))));
            }
        });
        return cells.lastEntry().getValue();
    }

    private double secondsInside(Ray ray) {
        return ray.legs().stream()
                .mapToDouble(leg -> leg.seconds()
                        / 200
                        * IntStream.range(0, 200)
                                .filter(step -> leg.from()
                                                .toward(leg.to(), (step + 0.5) / 200)
                                                .distanceKm(body)
                                        < RADIUS_KM)
                                .count())
                .sum();
    }
}
