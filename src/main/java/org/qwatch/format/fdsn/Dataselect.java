package org.qwatch.format.fdsn;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import org.qwatch.format.archive.WaveformSummary;
import org.qwatch.format.table.Schema;
import org.qwatch.format.text.InputException;
import org.qwatch.model.waveform.Time;

/**
 * Fetches waveforms into a folder, in requests of one station and at most six hours. Each answer is a file named for its
 * request, empty where there are no data, so a request that has been answered is never made again.
 */
public final class Dataselect {
    /** Requests are cut at multiples of this, so that they are the same whatever span they are part of. */
    public static final long WINDOW_US = 6 * Time.HOUR;

    private static final long SHORTEST_US = 10 * Time.SECOND;
    /** An archive may still gain data this recent, so an answer about them is not final. */
    private static final long UNSETTLED_US = Time.HOUR;
    /** A service that has yet to answer anything is down once this many requests have failed. */
    private static final int FAILURES_OF_AN_OUTAGE = 3;

    /** The channels of one station, as the service's lists of patterns. */
    public record Selection(String network, String station, String channels) {}

    /** A span of one station that could not be fetched. */
    public record Miss(String station, long fromUs, long toUs, String reason) {
        public static final Schema<Miss> TABLE = Schema.<Miss>named("unfetched")
                .text("station", Miss::station)
                .time("from", Miss::fromUs)
                .time("to", Miss::toUs)
                .text("reason", Miss::reason);

        @Override
        public String toString() {
            return station + " from " + Time.iso(fromUs) + " to " + Time.iso(toUs) + " could not be fetched: " + reason;
        }
    }

    /** The files that hold data, and what is missing from them. */
    public record Fetched(List<Path> files, List<Miss> misses) {}

    private final List<ServiceUrl> urls;
    private final List<Selection> selections;
    private final Path folder;
    private final WebClient client;
    /** The longest span that has not been refused as too large. */
    private long longestUs = WINDOW_US;

    /** For each service, a small part of a request that it has answered. */
    private final Map<ServiceUrl, ServiceUrl> probes = new HashMap<>();

    private int failures;

    public Dataselect(List<ServiceUrl> urls, List<Selection> selections, Path folder, WebClient client) {
        this.urls = urls;
        this.selections = selections;
        this.folder = folder;
        this.client = client;
    }

    /**
     * Fetches a span, and reports the share that is done.
     *
     * @throws IOException if the service is down, or the folder cannot be written
     */
    public Fetched fetch(long fromUs, long toUs, DoubleConsumer progress) throws IOException, InterruptedException {
        Files.createDirectories(folder);
        Fetched fetched = new Fetched(new ArrayList<>(), new ArrayList<>());
        for (long startUs = fromUs; startUs < toUs; startUs = windowEndUs(startUs)) {
            long endUs = Math.min(toUs, windowEndUs(startUs));
            int done = 0;
            for (ServiceUrl url : urls) {
                for (Selection selection : selections) {
                    fetch(url, selection, startUs, endUs, fetched);
                    double share = ++done / (double) (urls.size() * selections.size());
                    progress.accept((startUs - fromUs + share * (endUs - startUs)) / (toUs - fromUs));
                }
            }
        }
        return fetched;
    }

    /** Deletes all that has been fetched. */
    public void clear() throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.toList()) {
                Files.delete(file);
            }
        }
    }

    public static long windowEndUs(long timeUs) {
        return Time.floor(timeUs, WINDOW_US) + WINDOW_US;
    }

    private void fetch(ServiceUrl url, Selection selection, long fromUs, long toUs, Fetched fetched)
            throws IOException, InterruptedException {
        ServiceUrl query = url.with("network", selection.network(), "net").with("station", selection.station(), "sta");
        query = query.has("location", "loc") ? query : query.with("location", "*");
        query = query.has("channel", "cha") ? query : query.with("channel", selection.channels());
        query = query.during(fromUs, toUs);
        String station = selection.network() + "." + selection.station();
        String name = station.replaceAll("[^\\w.-]", "_") + "."
                + Time.iso(fromUs).replaceAll("[-:]|\\..*", "") + "." + query.digest();
        Path file = folder.resolve(name + ".mseed");
        Path halved = folder.resolve(name + ".halved");
        if (!Files.exists(file) && !Files.exists(halved) && toUs - fromUs <= longestUs) {
            try {
                file = toUs > Time.micros(Instant.now()) - UNSETTLED_US ? folder.resolve(name + ".recent.mseed") : file;
                download(query, file);
            } catch (FetchException e) {
                if (!e.isTooLarge() || toUs - fromUs <= SHORTEST_US) {
                    fetched.misses().add(new Miss(station, fromUs, toUs, String.valueOf(e.getMessage())));
                    if (!e.isRefusal() && isDown(url)) {
                        throw new IOException(url + " does not answer: " + e.getMessage(), e);
                    }
                    return;
                }
                Files.deleteIfExists(file);
                longestUs = Math.min(longestUs, Math.max(Time.MINUTE, toUs - fromUs - 1));
            }
        }
        if (!Files.exists(file)) {
            Files.write(halved, new byte[0]);
            long middleUs = Time.floor(fromUs + (toUs - fromUs) / 2, Time.SECOND);
            fetch(url, selection, fromUs, middleUs, fetched);
            fetch(url, selection, middleUs, toUs, fetched);
            return;
        }
        probes.put(url, query.during(fromUs, Math.min(toUs, fromUs + SHORTEST_US)));
        if (Files.size(file) > 0) {
            fetched.files().add(file);
        }
    }

    /** Tells an outage, which is waited out, from one span that the service cannot give. */
    private boolean isDown(ServiceUrl url) throws IOException, InterruptedException {
        ServiceUrl probe = probes.get(url);
        if (probe == null) {
            return ++failures >= FAILURES_OF_AN_OUTAGE;
        }
        try {
            client.fetch(probe, folder, answer -> answer);
            return false;
        } catch (FetchException e) {
            return !e.isRefusal();
        }
    }

    private void download(ServiceUrl query, Path file) throws IOException, InterruptedException {
        Path kept = client.fetch(query, folder, answer -> {
            if (!WaveformSummary.isWaveformFile(answer)) {
                throw new InputException("the answer is not miniSEED");
            }
            return Files.move(answer, file, StandardCopyOption.ATOMIC_MOVE);
        });
        if (kept == null) {
            Files.write(file, new byte[0]);
        }
    }
}
