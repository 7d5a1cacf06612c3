package org.qwatch.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.cli.Main;
import org.qwatch.live.kafka.Brokers;
import org.qwatch.live.seedlink.SeedLinkServer;

/**
 * The fault run, with real processes on loopback. It is short by default; {@code -Dkills=20} makes it the full one.
 * Records trickle through a slow link, so that every fault strikes while they flow.
 */
class FaultRunTest {
    private static final int KILLS = Integer.getInteger("kills", 1);
    private static final List<String> JVM_OPTIONS = List.of("-Xmx600m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1");

    private enum Fault {
        KILL,
        DROPPED_CONNECTION,
        STALLED_CONNECTION,
        SERVER_RESTART,
        BROKER_OUTAGE
    }

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    static Path folder;

    private static Recorded recorded;
    private static Path replayed;

    private final Random random = new Random(Long.getLong("seed", 1));
    private final List<Jvm> started = new ArrayList<>();
    private SeedLinkServer server;
    private FlakyLink link;

    @BeforeAll
    static void simulate() throws IOException {
        recorded = Recorded.simulate(folder, 2, 25 + 14 * KILLS);
        replayed = recorded.replay(Recorded.SHORT_MONITOR);
    }

    @BeforeEach
    void serve() throws IOException {
        server = Recorded.serve(recorded.records());
        double bytesPerEvent = 512.0 * recorded.records().size() / Monitored.rows(replayed, "events");
        link = new FlakyLink(server.port(), (KILLS > 1 ? 0.7 : 1.5) * bytesPerEvent);
    }

    @AfterEach
    void stop() throws IOException {
        started.forEach(Jvm::kill);
        link.close();
        server.close();
    }

    @Test
    void oneProcessWithItsEmbeddedBrokerEndsAsAnUndisturbedReplay() throws Exception {
        int port = Jvm.freePort();
        Path archive = recorded.write(
                "archive.mseed",
                recorded.records().subList(0, recorded.records().size() / 4));
        Jvm monitor = qwatch("alone", port, "--backfill=" + archive);
        Monitored web = at(port);
        web.await("the backfill", () -> web.sum("qwatch_backfill_ratio") > 0);
        restart(monitor);

        strike(
                List.of(Fault.DROPPED_CONNECTION, Fault.STALLED_CONNECTION, Fault.SERVER_RESTART),
                List.of(monitor),
                null,
                web);

        finish(web);
        monitor.process().destroy();
        assertThat(monitor.process().waitFor()).as("exit on SIGTERM").isZero();
        assertThat(folder.resolve("alone.log")).content().contains("Stopped").doesNotContain("\tat ");
    }

    @Test
    void twoProcessorsOnASeparateBrokerShareTheWorkAndEndAsAnUndisturbedReplay() throws Exception {
        int[] ports = {Jvm.freePort(), Jvm.freePort(), Jvm.freePort(), Jvm.freePort()};
        Jvm broker =
                start("broker", Brokers.class, List.of(folder.resolve("broker").toString(), String.valueOf(ports[3])));
        String cluster = "--set=kafka.bootstrap=127.0.0.1:" + ports[3];
        Jvm edge = qwatch("edge", ports[0], cluster, "--role=ingest,export");
        Jvm first = qwatch("first", ports[1], cluster, "--role=process");
        Jvm second = qwatch("second", ports[2], cluster, "--role=process");
        Monitored web = at(ports[0]);
        for (Monitored processor : List.of(at(ports[1]), at(ports[2]))) {
            processor.await("a share of the work", () -> processor.sum("qwatch_stage_records_in_total", "detect") > 0);
        }

        List<Fault> faults = KILLS > 1
                ? List.of(Fault.BROKER_OUTAGE, Fault.DROPPED_CONNECTION, Fault.STALLED_CONNECTION, Fault.SERVER_RESTART)
                : List.of(Fault.BROKER_OUTAGE);
        strike(faults, KILLS > 1 ? List.of(edge, first, second) : List.of(), broker, web);
        first.kill();

        finish(web);
    }

    private void strike(List<Fault> others, List<Jvm> victims, @Nullable Jvm broker, Monitored web) throws Exception {
        List<Fault> faults = new ArrayList<>(others);
        faults.addAll(Collections.nCopies(victims.isEmpty() ? 0 : KILLS, Fault.KILL));
        Collections.shuffle(faults, random);
        awaitNewEvent(web);
        for (Fault fault : faults) {
            Thread.sleep(random.nextInt(2000));
            switch (fault) {
                case KILL -> restart(victims.get(random.nextInt(victims.size())));
                case DROPPED_CONNECTION -> link.drop();
                case STALLED_CONNECTION -> link.stall();
                case SERVER_RESTART -> {
                    server.close();
                    link.drop();
                    server = Recorded.serve(recorded.records());
                    link.leadTo(server.port());
                }
                case BROKER_OUTAGE -> {
                    broker.kill();
                    Thread.sleep(KILLS > 1 ? 90_000 : 1000);
                    broker.start();
                }
            }
            long began = System.nanoTime();
            if (awaitNewEvent(web)) {
                System.out.printf("%s: a new event %.1f s later%n", fault, (System.nanoTime() - began) / 1e9);
            } else {
                System.out.printf("%s: struck after the last event%n", fault);
            }
        }
    }

    /** Kills a process and starts it again; in the full run, one time in four it is killed once more as it starts. */
    private void restart(Jvm victim) throws IOException, InterruptedException {
        victim.kill();
        victim.start();
        if (KILLS > 1 && random.nextInt(4) == 0) {
            Thread.sleep(random.nextInt(10_000));
            victim.kill();
            victim.start();
        }
    }

    /** Waits for an event that was not yet under way, and returns false if there are none left. */
    private boolean awaitNewEvent(Monitored web) throws Exception {
        int all = Monitored.rows(replayed, "events");
        web.awaitReady();
        double wanted = web.sum("qwatch_events_total") + 4;
        web.await("a new event", () -> web.sum("qwatch_events_total") >= Math.min(wanted, all));
        return wanted <= all;
    }

    private void finish(Monitored web) throws Exception {
        link.unthrottle();
        web.assertEndsAs(replayed);
        assertThat(web.sum("qwatch_station_records_total"))
                .isEqualTo(recorded.records().size());
        assertThat(web.sum("qwatch_station_late_records_total")).isZero();
        System.out.printf(
                "%d events and %d paths, equal to the replay's%n",
                Monitored.rows(replayed, "events"), Monitored.rows(replayed, "tstar"));
    }

    private Jvm qwatch(String name, int port, String... more) throws IOException {
        List<String> arguments =
                new ArrayList<>(List.of("run", recorded.config().toString()));
        Stream.concat(
                        Recorded.SHORT_MONITOR.stream(),
                        Stream.of(
                                "data-dir=" + folder.resolve(name),
                                "http.port=" + port,
                                "seedlink.0.port=" + link.port(),
                                "seedlink.0.timeout=3s",
                                "ingest.late-after=1s"))
                .forEach(set -> arguments.add("--set=" + set));
        arguments.addAll(List.of(more));
        return start(name, Main.class, arguments);
    }

    private Jvm start(String name, Class<?> main, List<String> arguments) throws IOException {
        started.add(new Jvm(folder.resolve(name + ".log"), JVM_OPTIONS, main, arguments));
        return started.get(started.size() - 1);
    }

    private static Monitored at(int port) {
        return new Monitored("http://127.0.0.1:" + port + "/");
    }
}
