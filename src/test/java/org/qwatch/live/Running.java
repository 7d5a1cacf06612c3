package org.qwatch.live;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import org.qwatch.format.config.ConfigReader;
import org.qwatch.format.config.Setup;
import org.qwatch.format.config.WaveformSources;
import org.qwatch.stage.AlgorithmVersions;

/** A monitor in this JVM, on its own thread. */
public final class Running implements AutoCloseable {
    final Monitored web;
    final CompletableFuture<Void> ended = new CompletableFuture<>();
    private final LiveMonitor monitor;

    Running(Path config, List<String> sets, List<Path> backfill, LongSupplier freeBytes) throws IOException {
        this(config, sets, backfill, freeBytes, AlgorithmVersions.CURRENT);
    }

    Running(Path config, List<String> sets, List<Path> backfill, LongSupplier freeBytes, AlgorithmVersions versions)
            throws IOException {
        this(config, sets, WaveformSources.of(backfill), freeBytes, versions);
    }

    Running(Path config, List<String> sets, WaveformSources backfill) throws IOException {
        this(config, sets, backfill, () -> Long.MAX_VALUE, AlgorithmVersions.CURRENT);
    }

    private Running(
            Path config,
            List<String> sets,
            WaveformSources backfill,
            LongSupplier freeBytes,
            AlgorithmVersions versions)
            throws IOException {
        List<String> all = new ArrayList<>(
                List.of("http.port=0", "ingest.late-after=1s", "kafka.fsync=false", "kafka.partitions=2"));
        all.addAll(sets);
        monitor = new LiveMonitor(
                new Setup(config, ConfigReader.read(config, all), versions),
                new LiveMonitor.Options(EnumSet.allOf(Role.class), backfill, config.getParent(), ""),
                freeBytes);
        web = new Monitored(monitor.url(), ended);
        new Thread(() -> {
                    try (monitor) {
                        monitor.run();
                    } catch (IOException | InterruptedException | RuntimeException e) {
                        ended.completeExceptionally(e);
                    }
                    ended.complete(null);
                })
                .start();
    }

    public Running(Path config, List<String> sets) throws IOException {
        this(config, sets, List.of(), () -> Long.MAX_VALUE);
    }

    public void assertEndsAs(Path replayed) throws Exception {
        web.assertEndsAs(replayed);
    }

    @Override
    public void close() {
        monitor.stop();
        ended.join();
    }
}
