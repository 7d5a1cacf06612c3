package org.qwatch.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.Qwatch;
import org.qwatch.Replayed;
import org.qwatch.SharedData;
import org.qwatch.format.miniseed.BadRecordException;
import org.qwatch.model.earth.LocalFrame;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.event.Event;
import org.qwatch.model.measurement.Measurement;
import org.qwatch.model.measurement.PathMeasurement;
import org.qwatch.model.onset.Pick;
import org.qwatch.model.status.Snapshot;
import org.qwatch.model.status.StationStatus;
import org.qwatch.model.status.ZoneStatus;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;
import org.qwatch.numerics.Stats;
import org.qwatch.stage.Pipeline;

/** The default settings on real records, against the references that come with them. */
class RealRecordsTest {
    private static final long SECOND_HOUR_US = Time.micros(Instant.parse("2004-09-24T01:00:00Z"));

    @TempDir
    Path directory;

    private static Pipeline pipeline(String set) {
        return Replayed.pipeline(SharedData.path(set + "/qwatch.yaml"));
    }

    private static List<Trace> traces(String set) throws BadRecordException {
        return Replayed.traces(SharedData.path(set + "/waveforms"));
    }

    private static Replayed replay(String set) throws Exception {
        return Replayed.of(pipeline(set), traces(set).iterator());
    }

    private static List<String[]> rows(Path file) throws IOException {
        return Files.readAllLines(file).stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .toList();
    }

    @Test
    void picksMatchTheAnalysts() throws Exception {
        List<Pick> picks = replay("ncedc-picks").picks();
        Map<Phase, List<Boolean>> hits = Map.of(Phase.P, new ArrayList<>(), Phase.S, new ArrayList<>());
        long inNoise = 0;
        for (String[] row : rows(SharedData.path("ncedc-picks/reference-picks.csv"))) {
            Phase phase = Phase.valueOf(row[1]);
            long timeUs = Time.micros(Instant.parse(row[2]));
            List<Pick> own = picks.stream()
                    .filter(pick -> pick.channel().station().equals(row[0]))
                    .toList();
            if (phase == Phase.P || row[3].equals("3")) {
                long allowedUs = Time.micros(phase == Phase.P ? 0.1 : 0.2);
                hits.get(phase)
                        .add(own.stream()
                                .anyMatch(pick ->
                                        pick.phase() == phase && Math.abs(pick.timeUs() - timeUs) <= allowedUs));
            }
            inNoise += own.stream()
                    .filter(pick -> phase == Phase.P && pick.timeUs() < timeUs - Time.micros(0.1))
                    .count();
        }
        ToDoubleFunction<Phase> share = phase -> Collections.frequency(hits.get(phase), true)
                / (double) hits.get(phase).size();
        System.out.printf(
                "ncedc-picks: P %.1f%% of %d, S %.1f%% of %d, %d picks in the noise%n",
                100 * share.applyAsDouble(Phase.P),
                hits.get(Phase.P).size(),
                100 * share.applyAsDouble(Phase.S),
                hits.get(Phase.S).size(),
                inNoise);

        assertThat(share.applyAsDouble(Phase.P)).isGreaterThanOrEqualTo(0.94);
        assertThat(share.applyAsDouble(Phase.S)).isGreaterThanOrEqualTo(0.85);
        assertThat(inNoise).isLessThanOrEqualTo(30);
    }

    @Test
    void pitonGivesBothEarthquakesAndTheirTstar() throws Exception {
        Replayed replayed = replay("piton-2010");
        List<Double> offsets = offsetsKm("piton-2010", replayed);
        System.out.printf(
                "piton-2010: epicentres off by %s km, %d t* accepted%n",
                offsets, replayed.accepted(Phase.P).size());

        assertThat(replayed.measurements()).hasSize(2);
        assertThat(offsets).hasSize(2).allMatch(km -> km <= 1);
        assertThat(replayed.accepted(Phase.P)).hasSizeGreaterThanOrEqualTo(20).allMatch(PathMeasurement::calibrated);
    }

    @Test
    void bardarbungaGivesTheDikesEarthquakes() throws Exception {
        Replayed replayed = replay("bardarbunga-2014");
        List<Double> offsets = offsetsKm("bardarbunga-2014", replayed);
        long good = replayed.measurements().stream()
                .filter(found -> found.event().quality() == Event.Quality.GOOD)
                .count();
        System.out.printf(
                "bardarbunga-2014: %d of 27 among %d events (%d good), median offset %.2f km%n",
                offsets.size(), replayed.measurements().size(), good, Stats.median(offsets, km -> km));
        printAgreement(replayed);

        assertThat(offsets).hasSizeGreaterThanOrEqualTo(24);
        assertThat(Stats.median(offsets, km -> km)).isLessThanOrEqualTo(1);
        assertThat(replayed.accepted(Phase.P)).isNotEmpty().noneMatch(PathMeasurement::calibrated);
    }

    @Test
    void stHelensIsMeasuredWithoutClippedWindowsOrAlarms() throws Exception {
        List<Trace> traces = traces("sthelens-2004");
        Replayed replayed = Replayed.of(pipeline("sthelens-2004"), traces.iterator());
        System.out.printf(
                "sthelens-2004: %d events, %d t* accepted%n",
                replayed.measurements().size(), replayed.accepted(Phase.P).size());
        printAgreement(replayed);

        assertThat(replayed.measurements()).hasSizeGreaterThanOrEqualTo(100);
        assertThat(replayed.accepted(Phase.P))
                .hasSizeGreaterThanOrEqualTo(180)
                .noneMatch(path -> isClipped(path, traces));
        assertThat(replayed.snapshots())
                .flatMap(Snapshot::zonesAndScan)
                .noneMatch(zone -> zone.state() == ZoneStatus.State.ANOMALOUS);
        assertThat(replayed.snapshots())
                .flatMap(Snapshot::stations)
                .noneMatch(station -> station.state() == StationStatus.State.SUSPECT);
    }

    @Test
    void attenuationAtOneStHelensStationMakesItAloneSuspect() throws Exception {
        Pipeline pipeline = pipeline("sthelens-2004");
        List<Trace> traces = traces("sthelens-2004");
        Replayed untouched = Replayed.of(pipeline, traces.iterator());
        for (String code : List.of("HSR", "SHW", "EDM")) {
            Replayed replayed = Replayed.of(pipeline, attenuated(traces, code).iterator());
            StationStatus before = status(untouched, code);
            StationStatus after = status(replayed, code);
            System.out.printf(
                    "20 ms at %s: contrast %.1f +- %.1f ms, untouched %.1f ms%n",
                    code, 1e3 * after.changeS(), 1e3 * after.sigmaS(), 1e3 * before.changeS());

            assertThat(after.changeS() - before.changeS()).isCloseTo(0.02, withinPercentage(25));
            assertThat(replayed.last().stations())
                    .filteredOn(station -> station.state() == StationStatus.State.SUSPECT)
                    .containsExactly(after);
            assertThat(replayed.snapshots())
                    .flatMap(Snapshot::zonesAndScan)
                    .noneMatch(zone -> zone.state() == ZoneStatus.State.ANOMALOUS);
        }
    }

    private static StationStatus status(Replayed replayed, String code) {
        return replayed.last().stations().stream()
                .filter(station -> station.station().equals("UW." + code))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void uturuncuIsMeasuredFromItsCatalogue() throws IOException {
        Path set = SharedData.path("uturuncu-2011");
        Qwatch.succeed(
                "replay",
                set.resolve("qwatch.yaml"),
                set.resolve("waveforms"),
                "--catalog",
                set.resolve("catalog.xml"),
                "--out",
                directory);
        Map<String, Long> accepted = rows(directory.resolve("tstar.csv")).stream()
                .filter(row -> row[4].equals("accepted"))
                .collect(Collectors.groupingBy(row -> row[3], Collectors.counting()));
        System.out.println("uturuncu-2011: accepted " + accepted);

        assertThat(rows(directory.resolve("events.csv")))
                .hasSize(6)
                .first()
                .matches(row -> row[1].equals("2011-06-11T20:30:06.416151Z"));
        assertThat(accepted.get("P")).isGreaterThanOrEqualTo(15);
        assertThat(accepted.get("S")).isGreaterThanOrEqualTo(8);
    }

    /** Returns the epicentral distance to each reference event that has one of ours within 1.5 s. */
    private static List<Double> offsetsKm(String set, Replayed replayed) throws IOException {
        List<Double> offsets = new ArrayList<>();
        for (String[] row : rows(SharedData.path(set + "/reference-events.csv"))) {
            LocalFrame frame = new LocalFrame(Double.parseDouble(row[2]), Double.parseDouble(row[3]));
            long originUs = Time.micros(Instant.parse(row[1]));
            replayed.measurements().stream()
                    .map(Measurement::event)
                    .filter(event -> Math.abs(event.originUs() - originUs) <= Time.micros(1.5))
                    .min(Comparator.comparingLong(event -> Math.abs(event.originUs() - originUs)))
                    .ifPresent(event -> offsets.add(
                            Math.rint(100 * frame.point(event.location()).horizontalKm(new Point(0, 0, 0))) / 100));
        }
        return offsets;
    }

    private static void printAgreement(Replayed replayed) {
        List<PathMeasurement.Fit> fits =
                replayed.accepted(Phase.P).stream().map(PathMeasurement::fit).toList();
        System.out.printf(
                "  %d P and %d S; median difference from the fit: ratios %.1f ms on %d, waveforms %.1f ms on %d; %d disputed; %d coda values, median Qc at 6 Hz %.0f; %d resonant events%n",
                fits.size(),
                replayed.accepted(Phase.S).size(),
                1e3 * Stats.median(fits, fit -> Math.abs(fit.ratioS() - fit.relativeS())),
                fits.stream().filter(fit -> !Double.isNaN(fit.ratioS())).count(),
                1e3 * Stats.median(fits, fit -> Math.abs(fit.waveformS() - fit.relativeS())),
                fits.stream().filter(fit -> !Double.isNaN(fit.waveformS())).count(),
                fits.stream().filter(PathMeasurement.Fit::disputed).count(),
                replayed.measurements().stream()
                        .mapToLong(found -> found.coda().size())
                        .sum(),
                1
                        / Stats.median(
                                replayed.measurements().stream()
                                        .flatMap(found -> found.coda().stream())
                                        .filter(coda -> coda.centreHz() == 6)
                                        .toList(),
                                Measurement.Coda::inverseQ),
                replayed.measurements().stream()
                        .filter(found -> !Double.isNaN(found.dominantHz()))
                        .count());
    }

    /** These stations clip near 3,583 counts, which the detector is not told. */
    private static boolean isClipped(PathMeasurement path, List<Trace> traces) {
        long fromUs = path.view().signalStartUs();
        long toUs = fromUs + Time.micros(path.view().windowS());
        return traces.stream()
                .filter(trace ->
                        trace.channel().equals(path.channel()) && trace.startUs() < toUs && trace.endUs() > fromUs)
                .anyMatch(trace -> IntStream.range(0, trace.samples().length).anyMatch(i -> {
                    long timeUs = trace.startUs() + Time.micros(i / trace.rateHz());
                    return timeUs >= fromUs && timeUs < toUs && Math.abs(trace.samples()[i]) >= 3550;
                }));
    }

    /** Passes one station's second hour through a causal operator with a t* of 20 ms. */
    private static List<Trace> attenuated(List<Trace> traces, String station) {
        return Lossy.of(
                traces, (channel, timeUs) -> channel.station().equals(station) && timeUs >= SECOND_HOUR_US ? 0.02 : 0);
    }
}
