package org.qwatch.format.config;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.fdsn.FileOrUrl;
import org.qwatch.format.fdsn.ServiceUrl;
import org.qwatch.format.fdsn.StationService;
import org.qwatch.format.metadata.Inventory;
import org.qwatch.format.metadata.MetadataWarning;

/** The station files, folders and services that a configuration names, each as something on disk. */
public final class StationSources {
    private final List<Path> paths = new ArrayList<>();
    private final List<StationService> services = new ArrayList<>();

    /** Fetches from the services. Their last good answers are kept in {@code folder}, if there is one. */
    public StationSources(List<FileOrUrl> sources, @Nullable Path folder, Consumer<String> warnings) {
        for (FileOrUrl source : sources) {
            if (source instanceof ServiceUrl url) {
                StationService service = StationService.open(url, folder, warnings);
                services.add(service);
                paths.add(service.copy());
            } else {
                paths.add(((FileOrUrl.Local) source).path());
            }
        }
    }

    public List<Path> paths() {
        return List.copyOf(paths);
    }

    public List<StationService> services() {
        return List.copyOf(services);
    }

    /** Reads what is on disk now. A warning about a service's copy names the service. */
    public Inventory read() {
        Inventory read = Inventory.read(paths);
        Map<String, String> urls = new HashMap<>();
        services.forEach(
                service -> urls.put(service.copy().toString(), service.url().toString()));
        return new Inventory(
                read.network(),
                read.warnings().stream()
                        .map(warning -> new MetadataWarning(
                                urls.getOrDefault(warning.source(), warning.source()),
                                warning.subject(),
                                warning.problem()))
                        .toList());
    }
}
