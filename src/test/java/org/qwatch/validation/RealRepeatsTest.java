package org.qwatch.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.qwatch.Replayed;
import org.qwatch.SharedData;
import org.qwatch.format.catalog.CatalogFile;
import org.qwatch.model.status.Indicator;
import org.qwatch.model.status.Repeating;
import org.qwatch.model.status.Snapshot;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;
import org.qwatch.stage.Pipeline;
import org.qwatch.stage.locate.Catalogue;

/** Families of repeating earthquakes in real records, with attenuation put into one station's later waveforms. */
class RealRepeatsTest {
    @Test
    void stHelensRepeatsScatterLittleAndShowFiveMilliseconds() throws Exception {
        long secondHourUs = Time.micros(Instant.parse("2004-09-24T01:00:00Z"));
        Pipeline pipeline = Replayed.pipeline(SharedData.path("sthelens-2004/qwatch.yaml"), "grid.cell-km=2");
        List<Trace> traces = Replayed.traces(SharedData.path("sthelens-2004/waveforms"));
        Replayed untouched = Replayed.of(pipeline, traces.iterator());
        double scatterS = pairScatterS(untouched.repeats(), Repeating.Repeat::longS);
        System.out.printf(
                "sthelens-2004: %d of %d events in %d families; station pairs scatter by %.1f ms, and %.1f ms in direct waves%n",
                members(untouched),
                untouched.measurements().size(),
                untouched.last().repeating().living().size(),
                1e3 * scatterS,
                1e3 * pairScatterS(untouched.repeats(), Repeating.Repeat::directS));
        assertThat(scatterS).isLessThanOrEqualTo(0.006);

        for (String code : List.of("HSR", "SHW", "EDM")) {
            Replayed lossy = Replayed.of(
                    pipeline,
                    Lossy.of(
                                    traces,
                                    (channel, timeUs) ->
                                            channel.station().equals(code) && timeUs >= secondHourUs ? 0.005 : 0)
                            .iterator());
            double foundS = tstar(lossy.last(), "UW." + code).change()
                    - tstar(untouched.last(), "UW." + code).change();
            System.out.printf("  5 ms at %s comes back as %.1f ms%n", code, 1e3 * foundS);
            assertThat(foundS).isCloseTo(0.005, within(0.002));
        }
    }

    @Test
    void telicasLowFrequencyEventsFallIntoFamiliesWhoseStacksShowTwentyMilliseconds() throws Exception {
        long laterUs = Time.micros(Instant.parse("2012-02-24T00:00:00Z"));
        Pipeline pipeline =
                Replayed.pipeline(SharedData.path("telica-2012/qwatch.yaml"), "grid.cell-km=2", "monitor.step=30d");
        Catalogue catalogue =
                pipeline.catalogue(CatalogFile.read(SharedData.path("telica-2012/catalog.xml"), warning -> {}));
        List<Trace> traces = Replayed.traces(SharedData.path("telica-2012/waveforms"));
        Replayed untouched = Replayed.of(pipeline, catalogue, traces.iterator());
        System.out.printf(
                "telica-2012: %d of %d events in families; station pairs scatter by %.0f ms%n",
                members(untouched),
                untouched.measurements().size(),
                1e3 * pairScatterS(untouched.repeats(), Repeating.Repeat::longS));
        assertThat(members(untouched)).isGreaterThan(untouched.measurements().size() / 2);

        Snapshot surest = untouched.snapshots().stream()
                .filter(step -> tstar(step, "XX.TBTN") != null)
                .min((a, b) -> Double.compare(
                        tstar(a, "XX.TBTN").sigma(), tstar(b, "XX.TBTN").sigma()))
                .orElseThrow();
        System.out.println("  untouched, at " + Time.iso(surest.timeUs()));
        surest.indicators().stream()
                .filter(each -> each.quantity().compareTo(Indicator.Quantity.REPEAT_TSTAR_S) >= 0)
                .forEach(each -> System.out.printf(
                        "    %s %s %.5f +- %.5f%n", each.station(), each.quantity(), each.change(), each.sigma()));
        for (String code : List.of("TBTN", "TBMR")) {
            Replayed lossy = Replayed.of(
                    pipeline,
                    catalogue,
                    Lossy.of(
                                    traces,
                                    (channel, timeUs) -> channel.station().equals(code) && timeUs >= laterUs ? 0.02 : 0)
                            .iterator());
            Snapshot same = lossy.snapshots().stream()
                    .filter(step -> step.timeUs() == surest.timeUs())
                    .findFirst()
                    .orElseThrow();
            double foundS = tstar(same, "XX." + code).change()
                    - tstar(surest, "XX." + code).change();
            System.out.printf("  20 ms at %s comes back as %.1f ms%n", code, 1e3 * foundS);
            assertThat(foundS).isCloseTo(0.02, withinPercentage(30));
        }
    }

    private static Indicator tstar(Snapshot step, String station) {
        return step.indicators().stream()
                .filter(each -> each.quantity() == Indicator.Quantity.REPEAT_TSTAR_S
                        && each.station().equals(station))
                .findFirst()
                .orElse(null);
    }

    private static int members(Replayed replayed) {
        return replayed.last().repeating().living().stream()
                        .mapToInt(Repeating.Family::events)
                        .sum()
                + replayed.snapshots().stream()
                        .flatMap(step -> step.repeating().ended().stream())
                        .distinct()
                        .mapToInt(Repeating.Family::events)
                        .sum();
    }

    /** Returns the standard deviation of the difference between two stations, pooled over all pairs and families. */
    private static double pairScatterS(
            List<Repeating.Repeat> repeats, Function<Repeating.Repeat, Repeating.Change> window) {
        Map<String, List<Double>> pairs = new TreeMap<>();
        repeats.stream()
                .filter(repeat -> window.apply(repeat).isKnown())
                .collect(Collectors.groupingBy(Repeating.Repeat::eventId))
                .values()
                .forEach(event -> event.forEach(a -> event.stream()
                        .filter(b -> a.station().compareTo(b.station()) < 0)
                        .forEach(b -> pairs.computeIfAbsent(
                                        a.familyId() + a.station() + b.station(), key -> new ArrayList<>())
                                .add(window.apply(a).value() - window.apply(b).value()))));
        double squares = 0;
        int freedom = 0;
        for (List<Double> differences : pairs.values()) {
            squares += (differences.size() - 1)
                    * StatUtils.variance(
                            differences.stream().mapToDouble(each -> each).toArray());
            freedom += differences.size() - 1;
        }
        return Math.sqrt(squares / freedom);
    }
}
