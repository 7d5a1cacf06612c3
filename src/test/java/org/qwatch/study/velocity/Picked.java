package org.qwatch.study.velocity;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.qwatch.format.config.ConfigReader;
import org.qwatch.format.config.Setup;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.GriddedModel;
import org.qwatch.model.earth.Lattice;
import org.qwatch.model.earth.LocalFrame;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.RayleighWaves;
import org.qwatch.model.earth.VelocityModel;
import org.qwatch.model.waveform.Time;
import org.qwatch.numerics.Stats;
import org.qwatch.stage.Pipeline;

/** A simulated network with random stations and mislocated events, written as a user's files. */
final class Picked {
    static final LocalFrame FRAME = new LocalFrame(-0.8, -91.1);
    private static final Grid GRID = new Grid(8, 1, List.of(-0.5, 1.0, 3.0, 5.0), 8);

    final Path folder;
    private final List<Point> stations = new ArrayList<>();
    private final ToDoubleBiFunction<Phase, Point> truth;
    private final Random random;

    /** The truth is the configured model times a factor. */
    Picked(Path folder, long seed, int stationCount, int events, ToDoubleBiFunction<Phase, Point> factor)
            throws IOException {
        this.folder = Files.createDirectories(folder);
        random = new Random(seed);
        truth = (phase, at) -> start(phase, at) * factor.applyAsDouble(phase, at);
        StringBuilder table = new StringBuilder("network,station,latitude,longitude,elevation_m\n");
        for (int i = 0; i < stationCount; i++) {
            double km = 7 * Math.sqrt((i + random.nextDouble()) / stationCount);
            double turn = 2.4 * i + 0.6 * random.nextDouble();
            stations.add(new Point(km * Math.sin(turn), km * Math.cos(turn), 0));
            Location at = FRAME.location(stations.get(i));
            table.append("XX,S" + i + "," + at.latitude() + "," + at.longitude() + ",0\n");
        }
        Files.writeString(folder.resolve("stations.csv"), table);
        Files.writeString(folder.resolve("velocity.csv"), "depth_km,vp_km_s,vs_km_s\n0,3.5,2\n14,7,4\n");
        Files.writeString(config(), """
                volcano: {name: picked, latitude: -0.8, longitude: -91.1}
                stations: [stations.csv]
                velocity: {file: velocity.csv, interpolation: linear}
                grid: {half-width-km: 8, cell-km: 1, layer-tops-km: [-0.5, 1, 3, 5], bottom-km: 8}
                """);
        pick(events);
    }

    static double start(Phase phase, Point at) {
        return (3.5 + 0.25 * Stats.clamp(at.depthKm(), 0, 14)) / (phase == Phase.P ? 1 : 1.75);
    }

    Path config() {
        return folder.resolve("qwatch.yaml");
    }

    /** Returns the volcano that a configuration with a study's model and corrections describes. */
    static Pipeline using(Path config, Path study) {
        return new Setup(
                        config,
                        ConfigReader.read(
                                config,
                                List.of(
                                        "velocity.file=" + study.resolve("velocity.csv"),
                                        "velocity.corrections=" + study.resolve("station-corrections.csv"))))
                .pipeline();
    }

    /** Returns a column of a table, in the rows that hold some text. */
    static double[] column(Path table, String name, String holding) throws IOException {
        List<String> lines = Files.readAllLines(table);
        int index = List.of(lines.get(0).split(",")).indexOf(name);
        return lines.stream()
                .skip(1)
                .filter(line -> line.contains(holding))
                .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[index]))
                .toArray();
    }

    /** Writes group velocities good to 1.5% for a truth that varies with depth alone. */
    Path dispersion(double... periodsS) throws IOException {
        List<RayleighWaves.Layer> layers = IntStream.range(0, 150)
                .mapToObj(i -> new Point(0, 0, 0.1 * (i + 0.5)))
                .map(at -> new RayleighWaves.Layer(
                        0.1, truth.applyAsDouble(Phase.P, at), truth.applyAsDouble(Phase.S, at), 2.5))
                .toList();
        StringBuilder table = new StringBuilder("station_a,station_b,period_s,group_km_s,sigma_km_s\n");
        for (double periodS : periodsS) {
            double kmS = new RayleighWaves(layers, periodS).groupKmS();
            for (int a = 0; a < stations.size(); a++) {
                for (int b = 0; b < a; b++) {
                    if (stations.get(a).horizontalKm(stations.get(b)) > 1.5 * kmS * periodS) {
                        table.append("XX.S" + a + ",XX.S" + b + "," + periodS + ","
                                + kmS * (1 + 0.015 * random.nextGaussian()) + "," + 0.015 * kmS + "\n");
                    }
                }
            }
        }
        return Files.writeString(folder.resolve("dispersion.csv"), table);
    }

    /** Picks are good to 10 and 20 ms, but one in fifty is a second late. */
    private void pick(int count) throws IOException {
        VelocityModel model = new GriddedModel(lattice(Phase.P), lattice(Phase.S), GRID).draft();
        StringBuilder events = new StringBuilder("event_id,origin_time,latitude,longitude,depth_km\n");
        StringBuilder picks = new StringBuilder("time,station,phase,event_id\n");
        for (int event = 0; event < count; event++) {
            Point source = new Point(
                    12 * random.nextDouble() - 6, 12 * random.nextDouble() - 6, 1.5 + 5.5 * random.nextDouble());
            Location listed = FRAME.location(
                    source.plus(0.5 * random.nextGaussian(), 0.5 * random.nextGaussian(), 0.8 * random.nextGaussian()));
            long originUs = 18_000 * Time.DAY + event * Time.HOUR;
            events.append("e" + event + "," + Time.iso(originUs + Time.micros(0.1 * random.nextGaussian())) + ","
                    + listed.latitude() + "," + listed.longitude() + "," + listed.depthKm() + "\n");
            for (int i = 0; i < stations.size(); i++) {
                for (Phase phase : Phase.values()) {
                    double seconds = model.ray(phase, source, stations.get(i)).seconds()
                            + (phase == Phase.P ? 0.01 : 0.02) * random.nextGaussian()
                            + (random.nextInt(50) == 0 ? 1 : 0);
                    picks.append(Time.iso(originUs + Time.micros(seconds)) + ",XX.S" + i + "," + phase + ",e" + event
                            + "\n");
                }
            }
        }
        Files.writeString(folder.resolve("events.csv"), events);
        Files.writeString(folder.resolve("picks.csv"), picks);
    }

    private Lattice lattice(Phase phase) {
        double[] across = IntStream.range(0, 65).mapToDouble(i -> 0.25 * i - 8).toArray();
        double[] down = IntStream.range(0, 100).mapToDouble(i -> 0.125 * i).toArray();
        float[] speeds = new float[65 * 65 * down.length];
        for (int at = 0; at < speeds.length; at++) {
            speeds[at] = (float)
                    truth.applyAsDouble(phase, new Point(across[at % 65], across[at / 65 % 65], down[at / 65 / 65]));
        }
        return new Lattice(across, across, down, speeds);
    }
}
