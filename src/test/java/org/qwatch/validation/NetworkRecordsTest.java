package org.qwatch.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qwatch.Qwatch;
import org.qwatch.Replayed;
import org.qwatch.SharedData;
import org.qwatch.format.catalog.CatalogFile;
import org.qwatch.model.earth.LocalFrame;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Point;
import org.qwatch.model.event.Event;
import org.qwatch.model.onset.Pick;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;
import org.qwatch.numerics.Stats;

/** The {@code replay} command on records as their networks keep them, and on one earthquake spoilt in many ways. */
class NetworkRecordsTest {
    private static final double[] TRUE_TSTARS_MS = {30.0, 35.9, 36.6, 33.9, 44.5, 42.5, 44.7, 48.5};

    /** A row of a result table. */
    private record Row(List<String> header, List<String> cells) {
        String text(String column) {
            return cells.get(header.indexOf(column));
        }

        double number(String column) {
            return Double.parseDouble(text(column));
        }

        long timeUs(String column) {
            return Time.micros(Instant.parse(text(column)));
        }

        boolean isNear(Event event, double seconds) {
            return Math.abs(timeUs("origin_time") - event.originUs()) < Time.micros(seconds);
        }
    }

    @TempDir
    Path out;

    private Qwatch replay(String set, Object... more) {
        Path folder = SharedData.path(set);
        return Qwatch.run(Stream.concat(
                        Stream.of("replay", folder.resolve("qwatch.yaml"), folder.resolve("waveforms"), "--out", out),
                        Stream.of(more))
                .toArray());
    }

    private List<Row> table(String name) throws IOException {
        List<List<String>> lines = Files.readAllLines(out.resolve(name + ".csv")).stream()
                .map(line -> List.of(line.split(",", -1)))
                .toList();
        return lines.stream().skip(1).map(cells -> new Row(lines.get(0), cells)).toList();
    }

    private static List<Event> catalogue(String set) {
        return CatalogFile.read(SharedData.path(set + "/catalog.xml"), warning -> {});
    }

    private static <T> double share(List<T> items, Predicate<T> test) {
        return items.stream().filter(test).count() / (double) items.size();
    }

    private static double resonantShare(List<Row> events) {
        return share(
                events.stream()
                        .filter(row -> !row.text("class").equals("unclassified"))
                        .toList(),
                row -> !row.text("class").equals("volcano_tectonic"));
    }

    @ParameterizedTest
    @CsvSource({
        "control, auto, 12345678",
        "hh-and-bh, auto, 12345678",
        "z23-csv, auto, 12345678",
        "seisan-codes, auto, 12345678",
        "corrected-duplicate, auto, 12345678",
        "corrected-sac, nm/s, 12345678",
        "interpolated-gap, auto, 1235678",
        "uncalibrated-geophones, auto, 5678",
        "winston-fill, auto, 12345678",
        "moved-station, auto, 12345678"
    })
    void anOddInputGivesTheTrueTstar(String name, String units, String stations) throws IOException {
        assertThat(replay("odd-inputs/" + name, "--set", "waveforms.units=" + units)
                        .exit())
                .isZero();

        assertThat(table("events"))
                .singleElement()
                .satisfies(event -> assertThat(event.number("depth_km")).isCloseTo(3, within(0.1)));
        List<Row> paths = table("tstar");
        for (int station : stations.chars().map(digit -> digit - '0').toArray()) {
            assertThat(paths)
                    .filteredOn(row -> row.text("station").equals("XV.ST" + station)
                            && row.text("phase").equals("P"))
                    .singleElement()
                    .satisfies(row -> assertThat(1e3 * row.number("tstar_s"))
                            .isCloseTo(TRUE_TSTARS_MS[station - 1], within(3.0)));
        }
    }

    @Test
    void correctedSacIsRefusedWithTheKeyThatSettlesIt() {
        Qwatch result = replay("odd-inputs/corrected-sac");

        assertThat(result.exit()).isEqualTo(2);
        assertThat(result.err()).contains("XV.ST1..HHZ", "waveforms.units");
    }

    @Test
    void aLeapSecondGivesNoWrongTstar() throws IOException {
        assertThat(replay("odd-inputs/leap-second").err()).contains("XV.ST1..HHZ meets a leap second");
        assertThat(table("tstar").stream().filter(row -> row.text("outcome").equals("accepted")))
                .isEmpty();
    }

    @Test
    void picksWithoutANetworkAreUsedAndDepthsInKmRefused() throws IOException {
        replay("odd-inputs/picks-no-network", "--catalog", SharedData.path("odd-inputs/picks-no-network/catalog.xml"));
        Qwatch inKm =
                replay("odd-inputs/depth-in-km", "--catalog", SharedData.path("odd-inputs/depth-in-km/catalog.xml"));

        assertThat(table("picks").stream().map(row -> row.timeUs("time")))
                .containsExactlyInAnyOrderElementsOf(catalogue("odd-inputs/picks-no-network").get(0).picks().stream()
                        .map(Pick::timeUs)
                        .toList());
        assertThat(inKm.exit()).isEqualTo(2);
        assertThat(inKm.err()).hasLineCount(1).contains("would if those were in km");
    }

    @Test
    void replaySelectsChannelsAsRunDoes() throws IOException {
        replay("odd-inputs/hh-and-bh", "--set", "seedlink.0.streams=['XV.*.*.BH?']");
        assertThat(table("tstar"))
                .hasSize(8)
                .allMatch(row -> row.text("channel").endsWith("BHZ"));

        Qwatch none = replay("odd-inputs/control", "--set", "rename=[{from: '*.*.*.*', to: '*.NONE.*.*'}]");
        assertThat(none.exit()).isEqualTo(2);
        assertThat(none.err()).contains("no station could be used", "rename");
    }

    @Test
    void corinthGivesPAndSAndListsEachOnsetOnce() throws IOException {
        replay("corinth-2010", "--set", "stations=[stations.csv]");
        Event main = catalogue("corinth-2010").get(0);
        Map<String, List<Row>> paths = table("tstar").stream()
                .filter(row -> row.isNear(main, 1) && row.text("outcome").equals("accepted"))
                .collect(Collectors.groupingBy(row -> row.text("phase")));
        List<Row> picks = table("picks");
        double pS = Stats.median(paths.get("P"), row -> row.number("tstar_s"));
        System.out.printf(
                "corinth-2010: %d P, median t* %.0f ms; %d S, median error %.0f ms%n",
                paths.get("P").size(),
                1e3 * pS,
                paths.get("S").size(),
                1e3 * Stats.median(paths.get("S"), row -> row.number("tstar_sigma_s")));

        assertThat(paths.get("P")).hasSizeGreaterThanOrEqualTo(15);
        assertThat(paths.get("S")).hasSizeGreaterThanOrEqualTo(11);
        assertThat(pS).isCloseTo(0.02, within(0.005));
        assertThat(picks)
                .allMatch(pick -> picks.stream()
                                .filter(other -> other.text("station").equals(pick.text("station"))
                                        && other.text("phase").equals(pick.text("phase"))
                                        && Math.abs(other.timeUs("time") - pick.timeUs("time")) < Time.micros(0.15))
                                .count()
                        == 1);
        assertThat(picks)
                .filteredOn(pick -> pick.text("station").equals("HP.DSF")
                        && pick.text("phase").equals("P")
                        && pick.text("event_id").equals(paths.get("P").get(0).text("event_id")))
                .singleElement()
                .matches(pick -> pick.number("snr") > 20);
        assertThat(table("events"))
                .allMatch(row ->
                        row.text("fc_hz").isEmpty() != row.text("fc_at_bound").equals("false"));
    }

    @Test
    void weiyuanIsLocatedOnceWithHonestErrors() throws IOException {
        replay("weiyuan-2019");
        List<Row> events = table("events");
        List<Event> listed = catalogue("weiyuan-2019");
        List<Double> across = new ArrayList<>();
        List<Double> down = new ArrayList<>();
        for (Event event : listed) {
            LocalFrame frame =
                    new LocalFrame(event.location().latitude(), event.location().longitude());
            events.stream()
                    .filter(row -> row.isNear(event, 1.5) && row.text("quality").equals("good"))
                    .min(Comparator.comparingLong(row -> Math.abs(row.timeUs("origin_time") - event.originUs())))
                    .ifPresent(row -> {
                        Point found = frame.point(new Location(row.number("latitude"), row.number("longitude"), 0));
                        across.add(found.horizontalKm(new Point(0, 0, 0)) / row.number("horizontal_error_km"));
                        down.add(Math.abs(row.number("depth_km")
                                        - event.location().depthKm())
                                / row.number("depth_error_km"));
                    });
        }
        double split = share(
                listed,
                event -> events.stream().filter(row -> row.isNear(event, 1.5)).count() > 1);
        double clipped = share(table("tstar"), row -> row.text("outcome").equals("clipped"));
        System.out.printf(
                "weiyuan-2019: %d of %d good among %d; %.1f%% split, %.2f%% clipped, %.1f%% resonant; within one and two errors: epicentres %.0f%% and %.0f%%, depths %.0f%% and %.0f%%%n",
                across.size(),
                listed.size(),
                events.size(),
                100 * split,
                100 * clipped,
                100 * resonantShare(events),
                100 * share(across, z -> z < 1),
                100 * share(across, z -> z < 2),
                100 * share(down, z -> z < 1),
                100 * share(down, z -> z < 2));

        assertThat(across.size()).isGreaterThanOrEqualTo((int) Math.ceil(0.95 * listed.size()));
        assertThat(split).isLessThanOrEqualTo(0.02);
        assertThat(clipped).isLessThanOrEqualTo(0.005);
        assertThat(resonantShare(events)).isLessThanOrEqualTo(0.05);
        assertThat(List.of(across, down))
                .allSatisfy(ratios -> assertThat(Stats.median(ratios, z -> z)).isBetween(0.5, 1.5));
    }

    @Test
    void telicasEventsAreListedAsLowFrequency() throws Exception {
        replay("telica-2012");
        List<Row> events = table("events");
        List<Trace> traces = Replayed.traces(SharedData.path("telica-2012/waveforms"));
        List<Event> onFour = catalogue("telica-2012").stream()
                .filter(event -> traces.stream()
                                .filter(trace ->
                                        trace.startUs() <= event.originUs() && event.originUs() < trace.endUs())
                                .map(trace -> trace.channel().station())
                                .distinct()
                                .count()
                        == 4)
                .toList();
        double found = share(onFour, event -> events.stream().anyMatch(row -> row.isNear(event, 4)));
        System.out.printf(
                "telica-2012: %.0f%% of %d listed among %d; %.0f%% of those classed are resonant%n",
                100 * found, onFour.size(), events.size(), 100 * resonantShare(events));

        assertThat(found).isGreaterThanOrEqualTo(0.8);
        assertThat(resonantShare(events)).isGreaterThanOrEqualTo(0.8);
    }
}
