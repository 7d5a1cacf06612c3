package org.qwatch.live;

import java.nio.file.Path;
import java.util.List;
import org.qwatch.format.config.Setup;
import org.qwatch.format.metadata.Inventory;
import org.qwatch.format.text.InputException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reloads the station files once they have changed and then stayed the same for one look. */
final class MetadataWatch {
    private static final Logger LOG = LoggerFactory.getLogger(MetadataWatch.class);

    private record Stamp(long modifiedMs, long bytes) {}

    private final Setup setup;
    private List<Stamp> loaded;
    private List<Stamp> seen;
    private volatile boolean current = true;

    MetadataWatch(Setup setup) {
        this.setup = setup;
        loaded = stamps(setup);
        seen = loaded;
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

    /** Whether the metadata in use are those of the files. */
    boolean isCurrent() {
        return current;
    }

    private static List<Stamp> stamps(Setup setup) {
        return setup.config().stations().stream()
                .map(Path::toFile)
                .map(file -> new Stamp(file.lastModified(), file.length()))
                .toList();
    }
}
