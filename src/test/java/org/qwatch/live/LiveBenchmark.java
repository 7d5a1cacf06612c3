package org.qwatch.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.Replayed;
import org.qwatch.cli.Main;
import org.qwatch.format.miniseed.BadRecordException;
import org.qwatch.format.miniseed.HeaderReader;
import org.qwatch.format.miniseed.MiniSeedWriter;
import org.qwatch.format.miniseed.SampleDecoder;
import org.qwatch.live.seedlink.Playback;
import org.qwatch.live.seedlink.Repacker;
import org.qwatch.live.seedlink.SeedLinkServer;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Point;
import org.qwatch.model.onset.Detection;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;
import org.qwatch.model.waveform.Watermark;
import org.qwatch.simulate.Plan;
import org.qwatch.simulate.Scenario;
import org.qwatch.simulate.SierraNegra;
import org.qwatch.simulate.Simulation;
import org.qwatch.stage.Pipeline;
import org.qwatch.stage.detect.Detector;
import org.qwatch.stage.locate.Associator;

/** Measures the live system. Run one with {@code mvn test -Dtest=LiveBenchmark#NAME}; they print their figures. */
class LiveBenchmark {
    /** What the launcher gives {@code run}. */
    private static final List<String> JVM_OPTIONS = List.of("-XX:+UseSerialGC", "-Xms256m", "-Xmn128m");

    private static final int WARM_UP_S = 90;

    @TempDir
    Path folder;

    /** Noise and {@code -Devents} (10,000) earthquakes a day, at 100 Hz in real time on {@code -Dchannels} (3,000), with every setting at its default. */
    @Test
    void throughput() throws Exception {
        int stations = Integer.getInteger("channels", 3000) / 3;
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
        int channels = 3 * stations;
        int samples = 410;
        Pulses swarm = new Pulses(Integer.getInteger("events", 10_000), WARM_UP_S + 2 * seconds, random);
        Iterator<Trace> traces = Stream.iterate(0L, i -> i + 1)
                .map(i -> {
                    int from = random.nextInt(noise.length - samples);
                    ChannelId channel = new ChannelId(
                            "SN", "N" + i % stations, "00", "HH" + "ZNE".charAt((int) (i % channels / stations)));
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
                Jvm monitor = run(config, port, server.port(), "stations.0=many.csv")) {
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

    /** From the packet that completes an event to its count in /metrics: 60 channels, 10,000 events a day. */
    @Test
    void latency() throws Exception {
        double speed = Double.parseDouble(System.getProperty("speed", "3"));
        double days = Integer.getInteger("seconds", 420) * speed / 86_400;
        Simulation simulation = new Simulation(new Plan(Scenario.QUIET, 1, days, 1, 10_000, 0, true, true));
        Path config = simulation.writeSetup(folder);
        String xml = Files.readString(folder.resolve("stations.xml"));
        Files.writeString(folder.resolve("twins.xml"), xml.replace("Station code=\"G", "Station code=\"T"));
        String[] sets = {"stations.1=twins.xml", "ingest.late-after=5s"};
        List<byte[]> records = asAFeedSendsThem(simulation);
        List<Integer> needed = lastNeededPackets(Replayed.pipeline(config, sets), records);
        AtomicLongArray sentNanos = new AtomicLongArray(records.size());
        Iterator<byte[]> timed = IntStream.range(0, records.size())
                .mapToObj(i -> {
                    sentNanos.set(Math.max(0, i - 1), System.nanoTime());
                    return records.get(i);
                })
                .iterator();
        int port = Jvm.freePort();
        List<Double> seconds = new ArrayList<>();
        try (SeedLinkServer server = SeedLinkServer.start(0, new Playback(timed, speed));
                Jvm monitor = run(config, port, server.port(), sets)) {
            Monitored web = new Monitored("http://127.0.0.1:" + port + "/");
            web.awaitReady();
            while (seconds.size() < needed.size()) {
                for (double shown = web.sum("qwatch_events_total"); seconds.size() < Math.min(shown, needed.size()); ) {
                    long sent = sentNanos.get(needed.get(seconds.size()));
                    assertThat(sent).as("no event shows before its last packet").isNotZero();
                    seconds.add((System.nanoTime() - sent) / 1e9);
                }
                Thread.sleep(100);
            }
        }
        int warmUp = seconds.size() / 7;
        double[] sorted =
                seconds.stream().skip(warmUp).mapToDouble(s -> s).sorted().toArray();
        System.out.printf(
                "%d events after %d of warm-up (worst %.2f s): median %.2f s, 99th percentile %.2f s%n",
                sorted.length,
                warmUp,
                Collections.max(seconds.subList(0, warmUp)),
                sorted[sorted.length / 2],
                sorted[(int) Math.ceil(0.99 * sorted.length) - 1]);
    }

    /** Returns full records in order of their ends, for every station and a twin of it. */
    private static List<byte[]> asAFeedSendsThem(Simulation simulation) throws BadRecordException {
        Map<ChannelId, DoubleStream.Builder> channels = new TreeMap<>();
        simulation
                .traces()
                .forEachRemaining(trace -> Arrays.stream(trace.samples())
                        .forEach(channels.computeIfAbsent(trace.channel(), id -> DoubleStream.builder())));
        NavigableMap<Long, List<byte[]>> byEnd = new TreeMap<>();
        for (Map.Entry<ChannelId, DoubleStream.Builder> channel : channels.entrySet()) {
            ChannelId id = channel.getKey();
            double[] samples = channel.getValue().build().toArray();
            for (String station : List.of(id.station(), "T" + id.station().substring(1))) {
                for (byte[] record : MiniSeedWriter.pack(
                        new Trace(
                                new ChannelId(id.network(), station, id.location(), id.code()),
                                Plan.START_US,
                                100,
                                samples),
                        512)) {
                    byEnd.computeIfAbsent(new HeaderReader().read(record).endUs(), end -> new ArrayList<>())
                            .add(record);
                }
            }
        }
        return byEnd.values().stream().flatMap(List::stream).toList();
    }

    /** Returns, for each event, the first packet after which the stages could report it if nothing took any time. */
    private static List<Integer> lastNeededPackets(Pipeline pipeline, List<byte[]> records) throws BadRecordException {
        Detector detector = pipeline.detector(null);
        Associator associator = pipeline.associator(1, null);
        Map<ChannelId, Long> ends = new HashMap<>();
        List<Integer> needed = new ArrayList<>();
        for (int i = 0; i < records.size() - 120; i++) {
            Trace trace = SampleDecoder.decode(records.get(i));
            ends.put(trace.channel(), trace.endUs());
            List<Detection> detections = new ArrayList<>(detector.accept(trace));
            if (ends.size() == 60) {
                detections.addAll(detector.accept(new Watermark(Plan.START_US, Collections.min(ends.values()), false)));
            }
            for (Detection detection : detections) {
                needed.addAll(Collections.nCopies(
                        (int) associator.accept(0, detection).stream()
                                .filter(locatedEvent -> locatedEvent.observation() != null)
                                .count(),
                        i));
            }
        }
        return needed;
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

    private Jvm run(Path config, int httpPort, int serverPort, String... sets) throws IOException {
        List<String> arguments = new ArrayList<>(List.of(
                "run", config.toString(), "--set=http.port=" + httpPort, "--set=seedlink.0.port=" + serverPort));
        Stream.of(sets).forEach(set -> arguments.add("--set=" + set));
        return new Jvm(Path.of("target", "live-benchmark.log"), JVM_OPTIONS, Main.class, arguments);
    }
}
