package org.qwatch.format.fdsn;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.metadata.Inventory;
import org.qwatch.format.text.InputException;

/** Keeps a copy of what a station service answers. Only an answer that can be read replaces it. */
public final class StationService {
    private final ServiceUrl url;
    private final Path copy;

    private StationService(ServiceUrl url, Path copy) {
        this.url = url;
        this.copy = copy;
    }

    /**
     * Fetches the stations, or falls back with a warning on the copy in a folder. If that folder cannot be written, the
     * copy lasts only as long as the process.
     *
     * @throws InputException if there is neither an answer nor a copy
     */
    public static StationService open(ServiceUrl url, @Nullable Path folder, Consumer<String> warnings) {
        Path kept = folder == null ? null : folder.resolve(url.digest());
        boolean fallback = kept != null && Files.isReadable(kept);
        try {
            StationService service = new StationService(url, kept != null && isWritable(kept) ? kept : temporary());
            service.refresh(fallback ? new WebClient(2, Duration.ofSeconds(1)) : new WebClient());
            return service;
        } catch (IOException e) {
            if (kept == null || !fallback) {
                throw new InputException(url + ": " + e.getMessage() + "; check the address and the service", e);
            }
            warnings.accept(url + ": " + e.getMessage() + "; using the copy of "
                    + Instant.ofEpochSecond(kept.toFile().lastModified() / 1000));
            return new StationService(url, kept);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InputException(url + ": interrupted", e);
        }
    }

    public ServiceUrl url() {
        return url;
    }

    public Path copy() {
        return copy;
    }

    public void refresh(WebClient client) throws IOException, InterruptedException {
        ServiceUrl query = url.has("level", "format") || !url.names("station") ? url : url.with("level", "response");
        Path fresh = client.fetch(query, requireNonNull(copy.toAbsolutePath().getParent()), answer -> {
            Inventory.show(answer);
            if (Files.exists(copy) && Files.mismatch(answer, copy) < 0) {
                return copy;
            }
            answer.toFile().setReadable(true, false);
            return Files.move(answer, copy, StandardCopyOption.ATOMIC_MOVE);
        });
        if (fresh == null) {
            throw new FetchException(404, "the service knows no such stations");
        }
    }

    private static boolean isWritable(Path file) {
        try {
            return Files.isWritable(Files.createDirectories(requireNonNull(file.getParent())));
        } catch (IOException e) {
            return false;
        }
    }

    private static Path temporary() throws IOException {
        Path file = Files.createTempFile("qwatch-stations-", "");
        file.toFile().deleteOnExit();
        return file;
    }
}
