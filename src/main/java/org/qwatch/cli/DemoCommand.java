package org.qwatch.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.qwatch.format.config.ConfigReader;
import org.qwatch.format.config.Setup;
import org.qwatch.format.text.InputException;
import org.qwatch.live.LiveMonitor;
import org.qwatch.live.Role;
import org.qwatch.live.seedlink.Playback;
import org.qwatch.live.seedlink.Repacker;
import org.qwatch.live.seedlink.SeedLinkServer;
import org.qwatch.model.waveform.Time;
import org.qwatch.simulate.Plan;
import org.qwatch.simulate.Scenario;
import org.qwatch.simulate.Simulation;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "demo", description = "Runs the whole live system on a simulated volcano, with nothing else installed.")
final class DemoCommand implements Callable<Integer> {
    private static final int RECORD_BYTES = 512;

    @Spec
    private CommandSpec spec;

    @Option(
            names = "--port",
            defaultValue = "9464",
            description = "Of the page and the metrics (default ${DEFAULT-VALUE}).")
    private int port;

    @Option(
            names = "--seconds",
            defaultValue = "150",
            description = "How long the simulated weeks take (default ${DEFAULT-VALUE}).")
    private double seconds;

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "Overrides a key of the configuration. Repeatable.")
    private List<String> sets = new ArrayList<>();

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (!(seconds >= 1 && seconds <= 300)) {
            throw new InputException("--seconds is " + seconds + "; set it between 1 and 300");
        }
        try (Shutdown shutdown = new Shutdown()) {
            Path folder = Files.createTempDirectory("qwatch-demo");
            try {
                run(folder, shutdown);
            } finally {
                delete(folder);
            }
        }
        return 0;
    }

    private void run(Path folder, Shutdown shutdown) throws IOException, InterruptedException {
        Plan plan = Plan.of(Scenario.DEMO, 1);
        Simulation simulation = new Simulation(plan);
        Path file = simulation.writeSetup(folder);
        double speed = plan.days() * Time.seconds(Time.DAY) / seconds;
        String notice = "Simulation: no real volcano. An intrusion begins under the caldera on "
                + Time.iso(plan.timeUs(plan.changeDay())).substring(0, 10) + ".";
        try (SeedLinkServer server =
                SeedLinkServer.start(0, new Playback(new Repacker(simulation.traces(), RECORD_BYTES), speed))) {
            List<String> all = new ArrayList<>(List.of(
                    "seedlink.0.port=" + server.port(),
                    "http.port=" + port,
                    // The last picture stays up after the data end.
                    "http.silence-after=365d",
                    "ingest.late-after=2s",
                    "kafka.retention-gb=2",
                    "kafka.fsync=false"));
            all.addAll(sets);
            Setup setup = new Setup(file, ConfigReader.read(file, all));
            try (LiveMonitor monitor = new LiveMonitor(
                    setup, new LiveMonitor.Options(EnumSet.allOf(Role.class), List.of(), folder, notice))) {
                shutdown.stops(monitor::stop);
                explain(plan, monitor.url());
                monitor.run();
            }
        }
    }

    private void explain(Plan plan, String url) {
        PrintWriter out = spec.commandLine().getOut();
        out.printf(
                "This is a simulation of Sierra Negra, not real data. %.0f days of waveforms pass through SeedLink, Kafka%n",
                plan.days());
        out.printf(
                "and Kafka Streams in %.0f s. An intrusion raises 1/Q under the caldera on day %.0f, after about %.0f s.%n%n",
                seconds, plan.changeDay(), seconds * plan.changeDay() / plan.days());
        out.printf("  Page     %s%n  Metrics  %smetrics%n  Tables   %sapi/%n%n", url, url, url);
        out.printf(
                "The page appears in a few seconds, once Kafka is up. Ctrl-C stops the demo and removes its data.%n");
        out.flush();
    }

    private static void delete(Path folder) throws IOException {
        try (Stream<Path> paths = Files.walk(folder)) {
            for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                Files.deleteIfExists(path);
            }
        }
    }
}
