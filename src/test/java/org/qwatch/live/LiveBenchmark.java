package org.qwatch.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Semaphore;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.live.seedlink.Playback;
import org.qwatch.live.seedlink.Repacker;
import org.qwatch.live.seedlink.SeedLinkServer;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Point;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;
import org.qwatch.simulate.Plan;
import org.qwatch.simulate.Scenario;
import org.qwatch.simulate.SierraNegra;
import org.qwatch.simulate.Simulation;

/** Measures the live system. Run one with {@code mvn test -Dtest=LiveBenchmark#NAME}; they print their figures. */
class LiveBenchmark {
    private static final int WARM_UP_S = 90;

    @TempDir
    Path folder;

    /** Noise and {@code -Devents} (10,000) earthquakes a day, at 100 Hz in real time on {@code -Dchannels} (3,000), with every setting at its default. */
    @Test
    void throughput() throws Exception {
        int wanted = Integer.getInteger("channels", 3000);
        // Beyond the limit on stations, each has two sensors.
        int sensors = wanted > 15_000 ? 2 : 1;
        int stations = wanted / (3 * sensors);
        int seconds = Integer.getInteger("seconds", 240);
        Path config = new Simulation(Plan.of(Scenario.CLEAN, 1)).writeSetup(folder);
        Random random = new Random(1);
        StringBuilder table = new StringBuilder("network,station,latitude,longitude,elevation_m\n");
        List<Point> places = new ArrayList<>();
        for (int i = 0; i < stations; i++) {
            Location at =
                    Location.atElevation(-0.915 + 0.2 * random.nextDouble(), -91.23 + 0.2 * random.nextDouble(), 500);
            table.append("SN,N%d,%s,%s,500%n".formatted(i, at.latitude(), at.longitude()));
            places.add(SierraNegra.FRAME.point(at));
        }
        Files.writeString(folder.resolve("many.csv"), table);
        double[] noise = DoubleStream.generate(() -> Math.rint(30 * random.nextGaussian()))
                .limit(1 << 22)
                .toArray();
        int channels = 3 * sensors * stations;
        int samples = 410;
        Pulses swarm = new Pulses(Integer.getInteger("events", 10_000), WARM_UP_S + 2 * seconds, random);
        Iterator<Trace> traces = Stream.iterate(0L, i -> i + 1)
                .map(i -> {
                    int from = random.nextInt(noise.length - samples);
                    int component = (int) (i % channels / stations);
                    ChannelId channel = new ChannelId(
                            "SN", "N" + i % stations, component / 3 + "0", "HH" + "ZNE".charAt(component % 3));
                    return swarm.addTo(
                            places.get((int) (i % stations)),
                            new Trace(
                                    channel,
                                    Plan.START_US + i * samples / channels * 10_000,
                                    100,
                                    Arrays.copyOfRange(noise, from, from + samples)));
                })
                .iterator();
        int port = Jvm.freePort();
        try (SeedLinkServer server = SeedLinkServer.start(0, new Playback(new Repacker(traces, 512), 1));
                Jvm monitor = Jvm.launch(config, port, server.port(), List.of("stations.0=many.csv"))) {
            Monitored web = new Monitored("http://127.0.0.1:" + port + "/");
            web.awaitReady();
            Thread.sleep(1000L * WARM_UP_S);
            Duration before = monitor.process().info().totalCpuDuration().orElseThrow();
            double records = web.sum("qwatch_stage_records_in_total", "detect");
            double worstLag = 0;
            long began = System.nanoTime();
            for (int scrape = 0; scrape < seconds / 15; scrape++) {
                Thread.sleep(15_000);
                worstLag = Math.max(worstLag, web.sum("qwatch_stage_lag_records", "detect"));
            }
            double elapsed = (System.nanoTime() - began) / 1e9;
            System.out.printf(
                    "%d channels, %.0f events: %.0f records/s, %.2f cores, peak resident memory %s, worst lag %.0f records, state %.0f MB%n",
                    channels,
                    web.sum("qwatch_events_total"),
                    (web.sum("qwatch_stage_records_in_total", "detect") - records) / elapsed,
                    monitor.process()
                                    .info()
                                    .totalCpuDuration()
                                    .orElseThrow()
                                    .minus(before)
                                    .toMillis()
                            / 1e3
                            / elapsed,
                    Files.readString(Path.of("/proc/" + monitor.process().pid() + "/status"))
                            .replaceAll("(?s).*VmHWM:\\s*(\\d+ kB).*", "$1"),
                    worstLag,
                    web.sum("qwatch_stage_state_bytes") / 1e6);
            assertThat(web.sum("qwatch_station_late_records_total")).isZero();
            assertThat(web.get("health")).contains("healthy");
        }
    }

    /** A simulated year through the whole live system, with the heap, state and disk after each month. */
    @Test
    void year() throws Exception {
        Simulation simulation = new Simulation(Plan.of(Scenario.QUIET, 1).lasting(366));
        Path config = simulation.writeSetup(folder);
        Semaphore days = new Semaphore(0);
        Iterator<Trace> source = simulation.traces();
        Iterator<Trace> gated = new Iterator<>() {
            private long allowedUs = Plan.START_US;

            @Override
            public boolean hasNext() {
                return source.hasNext();
            }

            @Override
            public Trace next() {
                Trace trace = source.next();
                for (; trace.startUs() >= allowedUs; allowedUs += Time.DAY) {
                    days.acquireUninterruptibly();
                }
                return trace;
            }
        };
        try (SeedLinkServer server = SeedLinkServer.start(0, new Playback(new Repacker(gated, 512), 1e9));
                Running run = new Running(
                        config,
                        List.of("seedlink.0.port=" + server.port(), "kafka.retention-gb=2", "kafka.partitions=4"))) {
            System.out.println("day events heap_mb detect_kb locate_kb invert_kb disk_mb measurements_mb");
            for (int day = 30; day <= 360; day += 30) {
                days.release(30);
                long untilUs = Plan.START_US + (day - 2) * Time.DAY;
                run.web.await("day " + day, () -> run.web.get("api/zones.csv").contains(Time.iso(untilUs)));
                Thread.sleep(20_000);
                System.gc();
                System.out.printf(
                        "%d %.0f %d %.0f %.0f %.0f %d %d%n",
                        day,
                        run.web.sum("qwatch_events_total"),
                        ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() >> 20,
                        run.web.sum("qwatch_stage_state_bytes", "detect") / 1e3,
                        run.web.sum("qwatch_stage_state_bytes", "locate") / 1e3,
                        run.web.sum("qwatch_stage_state_bytes", "invert") / 1e3,
                        megabytes(""),
                        megabytes(".measurements-"));
            }
            assertThat(run.web.get("health")).contains("healthy");
        }
    }

    private long megabytes(String folders) {
        return Stream.of(folder.resolve("qwatch-data/kafka")
                                .toFile()
                                .listFiles(file ->
                                        file.isDirectory() && file.getName().contains(folders)))
                        .flatMap(partition -> Stream.of(partition.listFiles()))
                        .mapToLong(File::length)
                        .sum()
                >> 20;
    }
}
