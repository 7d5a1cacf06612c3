package org.qwatch.format.fdsn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qwatch.FdsnServer;
import org.qwatch.Replayed;
import org.qwatch.format.miniseed.BadRecordException;
import org.qwatch.format.miniseed.MiniSeedWriter;
import org.qwatch.format.text.InputException;
import org.qwatch.model.earth.Location;
import org.qwatch.model.event.Event;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;

/** The clients, against services that fail in the ways that real ones do. */
class ServicesTest {
    private static final WebClient HASTY = new WebClient(3, Duration.ofMillis(1));
    private static final long FROM_US = Time.micros(Instant.parse("2024-01-01T05:58:00Z"));
    private static final long TO_US = FROM_US + 4 * Time.MINUTE;
    private static final String STATIONS = "network,station,latitude,longitude,elevation_m\nXX,A,10,20,30\n";

    @TempDir
    Path folder;

    private FdsnServer server;

    @BeforeEach
    void serve() throws IOException {
        ByteArrayOutputStream records = new ByteArrayOutputStream();
        double[] samples = new Random(1)
                .doubles(24_000)
                .map(value -> Math.rint(1000 * value))
                .toArray();
        for (String station : List.of("A", "B", "C", "D")) {
            MiniSeedWriter.pack(new Trace(new ChannelId("XX", station, "", "HHZ"), FROM_US, 100, samples), 512)
                    .forEach(records::writeBytes);
        }
        server = new FdsnServer(Files.write(folder.resolve("all.mseed"), records.toByteArray()));
    }

    @AfterEach
    void stop() {
        server.close();
    }

    private Dataselect.Fetched fetch() throws Exception {
        return new Dataselect(
                        List.of(ServiceUrl.parse(server.url("dataselect"))),
                        Stream.of("A", "B", "C", "D", "SILENT")
                                .map(station -> new Dataselect.Selection("XX", station, "HH?"))
                                .toList(),
                        folder.resolve("fetched"),
                        HASTY)
                .fetch(FROM_US, TO_US, share -> {});
    }

    private static Set<String> records(Path path) throws BadRecordException {
        return Replayed.traces(path).stream()
                .map(trace -> trace.channel() + " " + trace.startUs())
                .collect(Collectors.toSet());
    }

    @ParameterizedTest
    @ValueSource(ints = {500, 503, FdsnServer.CUT_SHORT})
    void everyRecordComesThoughEveryOtherRequestFailsAndLongOnesAreRefused(int fault) throws Exception {
        server.faults = request -> request.spanUs() > Time.MINUTE ? 413 : server.requests.size() % 2 * fault;

        assertThat(fetch().misses()).isEmpty();
        assertThat(records(folder.resolve("fetched"))).isEqualTo(records(folder.resolve("all.mseed")));
        server.requests.clear();
        assertThat(fetch().files()).hasSize(16);
        assertThat(server.requests).isEmpty();
    }

    @Test
    void aServiceThatAsksForAPauseGetsIt() throws Exception {
        List<Long> nanos = new CopyOnWriteArrayList<>();
        server.faults = request -> nanos.add(System.nanoTime()) && nanos.size() == 1 ? 429 : 0;

        assertThat(fetch().misses()).isEmpty();
        assertThat(nanos.get(1) - nanos.get(0)).isGreaterThanOrEqualTo(1_000_000_000);
    }

    @ParameterizedTest
    @CsvSource({"404, 0", "403, 6", "500, 6"})
    void aFailureIsNoSilenceAndOnlyItIsAskedForAgain(int status, int misses) throws Exception {
        server.faults = request ->
                request.matches("station", "B") || request.matches("station", "C") || request.matches("station", "D")
                        ? status
                        : 0;

        assertThat(fetch().misses())
                .hasSize(misses)
                .allMatch(miss -> miss.reason().contains("HTTP " + status));
        server.faults = request -> 0;
        server.requests.clear();
        assertThat(fetch().misses()).isEmpty();
        assertThat(server.requests).hasSize(misses);
    }

    @Test
    void anOutageStopsTheFetching() {
        server.faults = request -> server.requests.size() > 2 ? 503 : 0;

        assertThatThrownBy(this::fetch).hasMessageContaining("does not answer: HTTP 503");
    }

    @Test
    void theLastGoodStationsOutlastAnOutageAndABadAnswer() throws Exception {
        ServiceUrl url = ServiceUrl.parse(server.url("station") + "/query?network=XX");
        List<String> warnings = new ArrayList<>();
        assertThatThrownBy(() -> StationService.open(url, folder, warnings::add))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("knows no such stations");
        server.stations = STATIONS.getBytes(StandardCharsets.UTF_8);
        StationService service = StationService.open(url, folder, warnings::add);

        server.stations = "<html>Down for maintenance</html>".getBytes(StandardCharsets.UTF_8);
        assertThatThrownBy(() -> service.refresh(HASTY)).hasMessageContaining("a web page");
        server.close();
        assertThat(StationService.open(url, folder, warnings::add).copy()).hasContent(STATIONS);
        assertThat(warnings).singleElement().asString().contains("no connection; using the copy of");
        assertThat(server.requests.get(0).parameters()).isEqualTo(Map.of("network", "XX", "level", "response"));
    }

    @Test
    void eventsComeFromAServiceThatTakesOnlyShortSpansAndGivesNoPicks() throws Exception {
        server.events = LongStream.of(0, 2, 3)
                .mapToObj(minute -> new Event(
                        "e" + minute,
                        FROM_US + minute * Time.MINUTE,
                        new Location(10, 20, 3),
                        0,
                        0,
                        0,
                        0,
                        Event.Quality.GOOD,
                        List.of()))
                .toList();
        server.faults = request -> request.parameters().containsKey("includearrivals")
                ? 400
                : request.spanUs() > 2 * Time.MINUTE ? 413 : 0;

        assertThat(new EventService(ServiceUrl.parse(server.url("event")), HASTY)
                        .entries(FROM_US, TO_US, warning -> {}))
                .extracting(Event::id)
                .containsExactly("smi:test/e0", "smi:test/e2", "smi:test/e3");
    }
}
