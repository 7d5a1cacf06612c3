package org.qwatch.benchmark;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qwatch.Replayed;
import org.qwatch.format.miniseed.MiniSeedWriter;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;
import org.qwatch.simulate.Plan;
import org.qwatch.simulate.Scenario;
import org.qwatch.simulate.Simulation;

/** Makes the benchmarks' inputs, each a directory with {@code qwatch.yaml} and {@code waveforms}. One that exists is kept. */
final class Archives {
    private static final Path ST_HELENS = Path.of("..", "shared", "data", "sthelens-2004");
    private static final int RECORD_BYTES = 4096;

    private Archives() {}

    /** The two hours of sthelens-2004, repeated end to end. */
    static Path swarm(Path root, int repeats) throws Exception {
        Path directory = root.resolve("swarm-" + repeats);
        if (begin(directory)) {
            List<Trace> traces = Replayed.traces(ST_HELENS.resolve("waveforms"));
            for (int repeat = 0; repeat < repeats; repeat++) {
                long shiftUs = repeat * (2 * Time.HOUR);
                write(
                        directory,
                        repeat,
                        traces.stream()
                                .map(trace -> new Trace(
                                        trace.channel(), trace.startUs() + shiftUs, trace.rateHz(), trace.samples())));
            }
            for (String name : List.of("stations.csv", "velocity.csv", "qwatch.yaml")) {
                Files.copy(ST_HELENS.resolve(name), directory.resolve(name));
            }
        }
        return directory;
    }

    /** Gaussian noise at 100 Hz on three-component stations, which stand on a spiral. */
    static Path quiet(Path root, int stations, int hours) throws IOException {
        Path directory = root.resolve("quiet-" + stations + "x" + hours + "h");
        if (begin(directory)) {
            SplittableRandom random = new SplittableRandom(1);
            double[] noise = DoubleStream.generate(() -> Math.rint(20 * random.nextGaussian()))
                    .limit(4_000_000)
                    .toArray();
            for (int hour = 0; hour < hours; hour++) {
                long startUs = Plan.START_US + hour * Time.HOUR;
                write(directory, hour, IntStream.range(0, 3 * stations).mapToObj(channel -> {
                    int from = random.nextInt(noise.length - 360_000);
                    return new Trace(
                            new ChannelId("XX", "S" + channel / 3, "", "HH" + "ZNE".charAt(channel % 3)),
                            startUs,
                            100,
                            Arrays.copyOfRange(noise, from, from + 360_000));
                }));
            }
            Files.write(
                    directory.resolve("stations.csv"),
                    Stream.concat(
                                    Stream.of("network,station,latitude,longitude,elevation_m"),
                                    IntStream.range(0, stations).mapToObj(i -> {
                                        double degrees = 0.1 * Math.sqrt((i + 0.5) / stations);
                                        return String.format(
                                                Locale.ROOT,
                                                "XX,S%d,%.5f,%.5f,0",
                                                i,
                                                degrees * Math.cos(2.4 * i),
                                                degrees * Math.sin(2.4 * i));
                                    }))
                            .toList());
            Files.writeString(directory.resolve("velocity.csv"), "depth_km,vp_km_s,vs_km_s\n0,4.5,2.6\n");
            Files.writeString(
                    directory.resolve("qwatch.yaml"),
                    "volcano: {name: quiet, latitude: 0, longitude: 0}\nstations: [stations.csv]\nvelocity: {file: velocity.csv}\n");
        }
        return directory;
    }

    /** Six hours of continuous records from the simulated volcano. */
    static Path simulated(Path root, int eventsPerDay) throws IOException {
        Path directory = root.resolve("simulated-" + eventsPerDay);
        if (begin(directory)) {
            Simulation simulation = new Simulation(new Plan(Scenario.QUIET, 1, 0.25, 1, eventsPerDay, 0, true, true));
            simulation.writeWaveforms(directory.resolve("waveforms"), fraction -> {});
            simulation.writeSetup(directory);
        }
        return directory;
    }

    private static boolean begin(Path directory) throws IOException {
        Files.createDirectories(directory.resolve("waveforms"));
        return !Files.exists(directory.resolve("qwatch.yaml"));
    }

    private static void write(Path directory, int part, Stream<Trace> traces) throws IOException {
        try (OutputStream out =
                new BufferedOutputStream(Files.newOutputStream(directory.resolve("waveforms/" + part + ".mseed")))) {
            for (Iterator<Trace> each = traces.iterator(); each.hasNext(); ) {
                for (byte[] record : MiniSeedWriter.pack(each.next(), RECORD_BYTES)) {
                    out.write(record);
                }
            }
        }
    }
}
