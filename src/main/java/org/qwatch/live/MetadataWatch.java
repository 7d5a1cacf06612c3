package org.qwatch.live;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.qwatch.format.config.Setup;
import org.qwatch.format.fdsn.StationService;
import org.qwatch.format.fdsn.WebClient;
import org.qwatch.format.metadata.Inventory;
import org.qwatch.format.text.Folder;
import org.qwatch.format.text.InputException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reloads the station files once they have changed and then stayed the same for one look, and keeps the services' copies fresh. */
final class MetadataWatch implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(MetadataWatch.class);
    private static final long RETRY_MS = 5 * 60_000;

    private record Stamp(Path file, long modifiedMs, long bytes) {}

    private final Setup setup;
    private List<Stamp> loaded;
    private List<Stamp> seen;
    private volatile boolean current = true;
    private volatile boolean fetched = true;
    private final Thread refresher = new Thread(this::refresh, "station services");

    MetadataWatch(Setup setup) {
        this.setup = setup;
        loaded = stamps(setup);
        seen = loaded;
    }

    void start() {
        if (!setup.stations().services().isEmpty()) {
            refresher.setDaemon(true);
            refresher.start();
        }
    }

    private void refresh() {
        long everyMs = setup.config().stationsRefresh().toMillis();
        try {
            while (true) {
                Thread.sleep(fetched ? everyMs : Math.min(everyMs, RETRY_MS));
                boolean all = true;
                for (StationService service : setup.stations().services()) {
                    try {
                        service.refresh(new WebClient());
                    } catch (IOException e) {
                        all = false;
                        LOG.error("Keeping the station metadata in use: {}: {}", service.url(), e.getMessage());
                    }
                }
                fetched = all;
            }
        } catch (InterruptedException closed) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() {
        refresher.interrupt();
    }

    void look() {
        List<Stamp> now = stamps(setup);
        if (now.equals(seen) && !now.equals(loaded)) {
            loaded = now;
            try {
                Inventory fresh = setup.reloadNetwork();
                current = true;
                LOG.info(
                        "Station metadata reloaded: {} stations, {} doubts",
                        fresh.network().stations().size(),
                        fresh.warnings().size());
            } catch (InputException e) {
                current = false;
                LOG.error("Keeping the station metadata in use: {}", e.getMessage());
            }
        }
        seen = now;
    }

    /** Whether the metadata in use are those of the files and services. */
    boolean isCurrent() {
        return current && fetched;
    }

    private static List<Stamp> stamps(Setup setup) {
        try {
            return setup.stations().paths().stream()
                    .flatMap(path -> Files.isDirectory(path) ? Folder.files(path).stream() : Stream.of(path))
                    .map(file -> new Stamp(
                            file, file.toFile().lastModified(), file.toFile().length()))
                    .toList();
        } catch (InputException reportedByTheReload) {
            return List.of();
        }
    }
}
