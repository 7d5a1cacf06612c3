package org.qwatch.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.Callable;
import org.qwatch.format.fdsn.FileOrUrl;
import org.qwatch.live.LiveMonitor;
import org.qwatch.live.Role;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "run", description = "Runs the live monitor: SeedLink, Kafka, Kafka Streams and HTTP.")
final class RunCommand implements Callable<Integer> {
    private static final Logger LOG = LoggerFactory.getLogger(RunCommand.class);

    @Mixin
    private ConfigOptions config;

    @Option(
            names = "--backfill",
            paramLabel = "PATH",
            arity = "1..*",
            description = "Waveform files, folders or FDSN dataselect URLs to process before the live feed.")
    private List<FileOrUrl> backfill = new ArrayList<>();

    @Mixin
    private SpanOptions span;

    @Option(
            names = "--role",
            paramLabel = "ROLE",
            arity = "1..*",
            split = ",",
            description = "ingest, process or export; all three by default.")
    private List<Role> roles = new ArrayList<>();

    @Override
    public Integer call() throws IOException, InterruptedException {
        LiveMonitor.Options options = new LiveMonitor.Options(
                roles.isEmpty() ? EnumSet.allOf(Role.class) : EnumSet.copyOf(roles),
                span.sources(backfill, false),
                requireNonNull(config.file().toAbsolutePath().getParent()),
                "");
        try (Shutdown shutdown = new Shutdown();
                LiveMonitor monitor = new LiveMonitor(config.setup(), options)) {
            shutdown.stops(monitor::stop);
            LOG.info("Starting; the page, /metrics and /health will be at {}", monitor.url());
            monitor.run();
        }
        return 0;
    }
}
