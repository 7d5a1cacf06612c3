package org.qwatch.format.fdsn;

import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.text.InputException;
import org.qwatch.stage.AlgorithmVersions;

/**
 * Fetches from FDSN web services, one request at a time. After a fault it waits twice as long each time, or as long as the
 * service asks. seisFile's clients do neither, and cannot be interrupted.
 */
public final class WebClient {
    private static final Duration SILENCE = Duration.ofMinutes(2);
    private static final Duration LONGEST_WAIT = Duration.ofMinutes(10);
    private static final long MOST_BYTES = 1L << 30;

    /** Makes something of an answer, or throws an {@link InputException} if it is not what was asked for. */
    interface Reader<T> {
        T read(Path answer) throws IOException;
    }

    /** Made when first needed, as it starts threads and loads the certificates. */
    private static final class Shared {
        static final HttpClient HTTP = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .followRedirects(HttpClient.Redirect.NORMAL)
                .connectTimeout(Duration.ofSeconds(20))
                .build();
    }

    private final int attempts;
    private final Duration firstPause;

    /** Tries for half a minute. */
    public WebClient() {
        this(6, Duration.ofSeconds(1));
    }

    public WebClient(int attempts, Duration firstPause) {
        this.attempts = attempts;
        this.firstPause = firstPause;
    }

    /**
     * Returns what a reader makes of the answer, or null if the service has no such data (204 or 404).
     *
     * @param folder takes the answer while it is read; the reader may move it
     */
    <T> @Nullable T fetch(ServiceUrl url, Path folder, Reader<T> reader) throws IOException, InterruptedException {
        Duration pause = firstPause;
        for (int attempt = 1; ; attempt++) {
            Path answer = Files.createTempFile(folder, ".qwatch-", ".part");
            Duration asked = Duration.ZERO;
            try {
                HttpResponse<Path> response = send(url, answer);
                int status = response.statusCode();
                asked = retryAfter(response);
                if (status == 204 || status == 404 || (status == 200 && Files.size(answer) == 0)) {
                    return null;
                } else if (status != 200) {
                    throw new FetchException(status, "HTTP " + status + explanation(answer));
                }
                return read(answer, reader);
            } catch (FetchException e) {
                if (e.isRefusal() || attempt == attempts || asked.compareTo(LONGEST_WAIT) > 0) {
                    throw e;
                }
            } finally {
                Files.deleteIfExists(answer);
            }
            Thread.sleep(Math.max(pause.toMillis(), asked.toMillis()));
            pause = pause.multipliedBy(2);
        }
    }

    static Path temporaryFolder() {
        return Path.of(System.getProperty("java.io.tmpdir"));
    }

    private static <T> T read(Path answer, Reader<T> reader) throws IOException {
        try {
            return reader.read(answer);
        } catch (InputException e) {
            // An answer that is cut short, or a proxy's page, is a fault like any other.
            throw new FetchException(0, String.valueOf(e.getMessage()).replace(answer.toString(), "the answer"));
        }
    }

    /** The client's own timeout ends with the headers, so the growth of the body is watched here. */
    private static HttpResponse<Path> send(ServiceUrl url, Path answer) throws IOException, InterruptedException {
        CompletableFuture<HttpResponse<Path>> pending = Shared.HTTP.sendAsync(
                HttpRequest.newBuilder(url.query())
                        .header("User-Agent", "qwatch/" + AlgorithmVersions.PROGRAM)
                        .build(),
                HttpResponse.BodyHandlers.ofFile(answer, StandardOpenOption.WRITE));
        try {
            long size = 0;
            for (long grewNanos = System.nanoTime(); System.nanoTime() - grewNanos < SILENCE.toNanos(); ) {
                try {
                    return pending.get(200, TimeUnit.MILLISECONDS);
                } catch (TimeoutException stillComing) {
                    grewNanos = Files.size(answer) > size ? System.nanoTime() : grewNanos;
                    size = Files.size(answer);
                }
                if (size > MOST_BYTES) {
                    throw new FetchException(413, "the answer is over " + (MOST_BYTES >> 20) + " MiB");
                }
            }
            throw new FetchException(0, "nothing came for " + SILENCE.toSeconds() + " s");
        } catch (ExecutionException e) {
            Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
            throw new FetchException(
                    0, cause instanceof ConnectException ? "no connection" : String.valueOf(cause.getMessage()));
        } finally {
            pending.cancel(true);
        }
    }

    private static Duration retryAfter(HttpResponse<Path> response) {
        String given = response.headers().firstValue("Retry-After").orElse("0").strip();
        try {
            return given.matches("\\d{1,9}")
                    ? Duration.ofSeconds(Long.parseLong(given))
                    : Duration.between(Instant.now(), ZonedDateTime.parse(given, DateTimeFormatter.RFC_1123_DATE_TIME));
        } catch (DateTimeParseException e) {
            return Duration.ZERO;
        }
    }

    /** A service says what was wrong in the first lines of its answer. */
    private static String explanation(Path answer) throws IOException {
        try (InputStream bytes = Files.newInputStream(answer)) {
            String words = new String(bytes.readNBytes(160), StandardCharsets.UTF_8)
                    .replaceAll("[\\p{Cc}\\s]+", " ")
                    .strip();
            return words.isEmpty() || words.startsWith("<") ? "" : " (" + words + ")";
        }
    }
}
