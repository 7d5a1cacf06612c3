package org.qwatch.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.Replayed;
import org.qwatch.format.miniseed.BadRecordException;
import org.qwatch.format.miniseed.HeaderReader;
import org.qwatch.format.miniseed.MiniSeedWriter;
import org.qwatch.format.miniseed.SampleDecoder;
import org.qwatch.live.seedlink.Playback;
import org.qwatch.live.seedlink.SeedLinkServer;
import org.qwatch.model.event.LocatedEvent;
import org.qwatch.model.onset.Detection;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;
import org.qwatch.model.waveform.Watermark;
import org.qwatch.simulate.Plan;
import org.qwatch.simulate.Scenario;
import org.qwatch.simulate.Simulation;
import org.qwatch.stage.Pipeline;
import org.qwatch.stage.detect.Detector;
import org.qwatch.stage.locate.Associator;

/**
 * Times the way from the last packet that an event needs to the alarm's metrics, in a swarm of 10,000 events a day. A changed
 * state and a step are published alike, so the step is made short enough for most events to close one, and those are timed.
 */
class LatencyBenchmark {
    private static final int EVENTS = Integer.getInteger("events", 1000);
    private static final int CHANNELS = Integer.getInteger("channels", 60);
    private static final int SPEED = Integer.getInteger("speed", 15);

    /** The simulated network has this many, and is copied as often as it takes. */
    private static final int SIMULATED_CHANNELS = 30;

    private static final int STEP_S = 5;
    private static final int WARM_UP_S = 90;
    private static final int POLL_MS = 50;

    /** Of data for each timed event. Not every earthquake is found, or closes a step. */
    private static final double EVENT_S = 14;

    /** The first packet after which the stages could publish a step, if nothing took any time. */
    private record Due(int packet, long stepUs) {}

    @TempDir
    Path folder;

    @Test
    void latency() throws Exception {
        int warmUpS = WARM_UP_S * SPEED;
        Simulation simulation = new Simulation(
                new Plan(Scenario.QUIET, 1, (warmUpS + 120 + EVENT_S * EVENTS) / 86_400, 1, 10_000, 0, true, true));
        Path config = simulation.writeSetup(folder);
        List<String> sets = copyStations();
        sets.addAll(List.of(
                "ingest.late-after=" + 2 * SPEED + "s",
                "monitor.step=" + STEP_S + "s",
                "monitor.baseline=" + warmUpS / 2 + "s",
                "monitor.window=1h"));
        List<byte[]> records = asAFeedSendsThem(simulation);
        List<Due> timed = due(Replayed.pipeline(config, sets.toArray(String[]::new)), records).stream()
                .filter(due -> due.stepUs() > Plan.START_US + warmUpS * Time.SECOND)
                .limit(EVENTS)
                .toList();
        double[] seconds = play(config, sets, records, timed);
        Arrays.sort(seconds);
        System.out.printf(
                "%d events on %d channels at %d times real time: median %.2f s, 99th percentile %.2f s, worst %.2f s%n",
                seconds.length,
                CHANNELS,
                SPEED,
                seconds[seconds.length / 2],
                seconds[(int) Math.ceil(0.99 * seconds.length) - 1],
                seconds[seconds.length - 1]);
    }

    private double[] play(Path config, List<String> sets, List<byte[]> records, List<Due> timed) throws Exception {
        AtomicLongArray sentNanos = new AtomicLongArray(records.size());
        Iterator<byte[]> stamped = IntStream.range(0, records.size())
                .mapToObj(i -> {
                    // The playback asks for a record once it has sent the one before.
                    sentNanos.set(Math.max(0, i - 1), System.nanoTime());
                    return records.get(i);
                })
                .iterator();
        int port = Jvm.freePort();
        double[] seconds = new double[timed.size()];
        System.gc();
        try (SeedLinkServer server = SeedLinkServer.start(0, new Playback(stamped, SPEED));
                Jvm monitor = Jvm.launch(config, port, server.port(), sets)) {
            Monitored web = new Monitored("http://127.0.0.1:" + port + "/");
            web.awaitReady();
            for (int next = 0; next < seconds.length; Thread.sleep(POLL_MS)) {
                long shownUs = Time.micros(web.sum("qwatch_step_timestamp_seconds"));
                for (; next < seconds.length && timed.get(next).stepUs() <= shownUs; next++) {
                    long sent = sentNanos.get(timed.get(next).packet());
                    assertThat(sent).as("no step shows before its last packet").isNotZero();
                    seconds[next] = (System.nanoTime() - sent) / 1e9;
                }
            }
        }
        return seconds;
    }

    /** Returns the settings that name the copies. */
    private List<String> copyStations() throws IOException {
        String xml = Files.readString(folder.resolve("stations.xml"));
        List<String> sets = new ArrayList<>();
        for (int copy = 1; copy < CHANNELS / SIMULATED_CHANNELS; copy++) {
            Files.writeString(
                    folder.resolve(copy + ".xml"), xml.replace("Station code=\"G", "Station code=\"" + initial(copy)));
            sets.add("stations." + copy + "=" + copy + ".xml");
        }
        return sets;
    }

    private static char initial(int copy) {
        return (char) ('G' + copy);
    }

    /** Returns full records in order of their ends, for every station and its copies. */
    private static List<byte[]> asAFeedSendsThem(Simulation simulation) throws BadRecordException {
        Map<ChannelId, DoubleStream.Builder> channels = new TreeMap<>();
        simulation
                .traces()
                .forEachRemaining(trace -> Arrays.stream(trace.samples())
                        .forEach(channels.computeIfAbsent(trace.channel(), id -> DoubleStream.builder())));
        NavigableMap<Long, List<byte[]>> byEnd = new TreeMap<>();
        HeaderReader headers = new HeaderReader();
        for (Map.Entry<ChannelId, DoubleStream.Builder> channel : channels.entrySet()) {
            ChannelId id = channel.getKey();
            double[] samples = channel.getValue().build().toArray();
            for (int copy = 0; copy < CHANNELS / SIMULATED_CHANNELS; copy++) {
                ChannelId copied = new ChannelId(
                        id.network(), initial(copy) + id.station().substring(1), id.location(), id.code());
                for (byte[] record : MiniSeedWriter.pack(new Trace(copied, Plan.START_US, 100, samples), 512)) {
                    byEnd.computeIfAbsent(headers.read(record).endUs(), end -> new ArrayList<>())
                            .add(record);
                }
            }
        }
        return byEnd.values().stream().flatMap(List::stream).toList();
    }

    private static List<Due> due(Pipeline pipeline, List<byte[]> records) throws BadRecordException {
        Detector detector = pipeline.detector(null);
        Associator associator = pipeline.associator(1, null);
        Map<ChannelId, Long> ends = new HashMap<>();
        List<Due> due = new ArrayList<>();
        long completeUs = Time.BEGINNING;
        long stepUs = Time.BEGINNING;
        for (int packet = 0; packet < records.size() - 2 * CHANNELS; packet++) {
            Trace trace = SampleDecoder.decode(records.get(packet));
            ends.put(trace.channel(), trace.endUs());
            List<Detection> detections = new ArrayList<>(detector.accept(trace));
            if (ends.size() == CHANNELS && Collections.min(ends.values()) > completeUs) {
                completeUs = Collections.min(ends.values());
                detections.addAll(detector.accept(new Watermark(Plan.START_US, completeUs, false)));
            }
            for (Detection detection : detections) {
                for (LocatedEvent located : associator.accept(0, detection)) {
                    long closedUs = Time.floor(located.progress().throughUs(), STEP_S * Time.SECOND);
                    if (closedUs > stepUs && located.observation() != null) {
                        due.add(new Due(packet, closedUs));
                    }
                    stepUs = Math.max(stepUs, closedUs);
                }
            }
        }
        return due;
    }
}
