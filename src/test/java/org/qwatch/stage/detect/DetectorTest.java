package org.qwatch.stage.detect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qwatch.Bench;
import org.qwatch.model.earth.Point;
import org.qwatch.model.onset.Detection;
import org.qwatch.model.onset.Level;
import org.qwatch.model.onset.Onset;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.ClipLevels;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;
import org.qwatch.model.waveform.Watermark;
import org.qwatch.store.Codec;
import org.qwatch.store.DetectCheckpoint;

class DetectorTest {
    private static final ChannelId Z = Bench.id(0, "HHZ");

    private static List<Detection> detect(List<Trace> traces) {
        Detector detector = Bench.pipeline().detector(null);
        List<Detection> out = new ArrayList<>();
        traces.stream()
                .filter(trace -> trace.channel().station().equals("S0"))
                .forEach(trace -> out.addAll(detector.accept(trace)));
        out.addAll(detector.accept(new Watermark(
                Bench.START_US, traces.stream().mapToLong(Trace::endUs).max().orElseThrow(), true)));
        return out;
    }

    private static <T> List<T> only(Class<T> type, List<Detection> detections) {
        return detections.stream().filter(type::isInstance).map(type::cast).toList();
    }

    private static double[] clearS(List<Trace> traces) {
        return only(Onset.class, detect(traces)).stream()
                .filter(onset -> onset.kind() == Onset.Kind.CLEAR)
                .mapToDouble(onset -> Time.seconds(onset.pick().timeUs() - Bench.START_US))
                .toArray();
    }

    @ParameterizedTest
    @CsvSource({"40,BHZ,BHN,BHE", "100,HH3,HH1,HH2", "250,CNZ,CN1,CN2"})
    void picksPAndSAtAnyRateAndNamingAndDoesNotTakeSForANewP(
            double rateHz, String vertical, String first, String second) {
        Point source = new Point(0, 0, 5);
        List<Onset> clear = only(
                        Onset.class,
                        detect(new Bench(60, rateHz, vertical, first, second)
                                .quake(20, source, 3000)
                                .traces(400)))
                .stream()
                .filter(onset -> onset.kind() == Onset.Kind.CLEAR)
                .toList();

        assertThat(clear).hasSize(1);
        assertThat(clear.get(0).pick().timeUs()).isCloseTo(Bench.timeUs(Bench.pS(20, source, 0)), within(50_000L));
        assertThat(clear.get(0).sPick().timeUs())
                .isCloseTo(Bench.timeUs(20 + source.distanceKm(Bench.station(0)) / Bench.VS), within(50_000L));
    }

    @Test
    void isReadySixSecondsAfterAGap() {
        List<Trace> traces = new Bench(120, 100, "HHZ").pulse(Z, 66, 2000).traces(400);
        traces.removeIf(trace -> trace.startUs() >= Bench.timeUs(20) && trace.startUs() < Bench.timeUs(60));

        assertThat(clearS(traces)).containsExactly(new double[] {66}, within(0.03));
    }

    @Test
    void rearmsInsideTheCodaOfAMuchLargerEvent() {
        Bench bench = new Bench(80, 100, "HHZ").pulse(Z, 28, 60_000).pulse(Z, 33, 10_000);
        Random random = new Random(1);
        for (int i = 2000; i < 8000; i++) {
            bench.channels.get(Z)[i] += 100_000 * Math.exp(-(i - 2000) / 150.0) * random.nextGaussian();
        }
        assertThat(clearS(bench.traces(400))).containsExactly(new double[] {20, 28, 33}, within(0.05));
    }

    @Test
    void spikesStepsFlatLinesAndHolesMakeNoPickAndHideNoLaterOne() {
        Bench bench = new Bench(200, 100, "HHZ")
                .alter(Z, 20, 20.01, sample -> 50_000)
                .alter(Z, 40, 200, sample -> sample + 8000)
                .alter(Z, 60, 70, sample -> 0)
                .alter(Z, 90, 92, sample -> Double.NaN)
                .alter(Z, 110, 110.01, sample -> Double.POSITIVE_INFINITY)
                .pulse(Z, 111, 2000);
        Level level = only(Level.class, detect(bench.traces(400))).get(0);

        assertThat(clearS(bench.traces(400))).containsExactly(new double[] {111}, within(0.03));
        assertThat(level.spikes()).isGreaterThanOrEqualTo(2);
        assertThat(level.flatSeconds()).isCloseTo(10, within(0.5));
    }

    @Test
    void ratesThatWobbleAndAClockThatStepsBackCostOnlyTheSplice() {
        List<Trace> traces = new ArrayList<>();
        for (Trace trace :
                new Bench(100, 100, "HHZ").pulse(Z, 20, 2000).pulse(Z, 60, 2000).traces(400)) {
            long startUs = trace.startUs() - (trace.startUs() >= Bench.timeUs(40) ? 2 * Time.SECOND : 0);
            traces.add(new Trace(
                    trace.channel(),
                    startUs,
                    (startUs / Time.SECOND) % 8 == 0 ? 99.999992 : 100.000008,
                    trace.samples()));
        }
        assertThat(clearS(traces)).containsExactly(new double[] {20, 58}, within(0.03));
    }

    @Property(tries = 10, seed = "3")
    void recordSizeOrderDuplicatesWatermarksAndRestartsChangeNothing(@ForAll long seed) {
        Bench bench = new Bench(700, 100, "HHZ", "HHN", "HHE")
                .quake(30, new Point(0, 0, 3), 900)
                .quake(36, new Point(1, 0, 4), 400)
                .quake(598, new Point(0, 1, 2), 700);
        Random random = new Random(seed);
        Codec<DetectCheckpoint> stored = Codec.DETECT_CHECKPOINT;
        List<Trace> traces = bench.traces(50 + random.nextInt(4000)).stream()
                .filter(trace -> trace.channel().station().equals("S0"))
                .toList();
        Detector detector = Bench.pipeline().detector(null);
        List<Detection> out = new ArrayList<>();
        for (int from = 0, to = 0; from < traces.size(); from = to) {
            to = Math.min(traces.size(), from + 1 + random.nextInt(30));
            List<Trace> batch = new ArrayList<>(traces.subList(from, to));
            batch.add(traces.get(random.nextInt(to)));
            Collections.shuffle(batch, random);
            for (Trace trace : batch) {
                out.addAll(detector.accept(trace));
            }
            out.addAll(detector.accept(new Watermark(
                    Bench.START_US,
                    to < traces.size() ? traces.get(to).startUs() : Bench.timeUs(700),
                    to == traces.size())));
            detector = Bench.pipeline()
                    .detector(stored.decode(stored.encode(new DetectCheckpoint(detector.state(), List.of())))
                            .detector());
        }
        List<Detection> expected = detect(bench.traces(400));
        Codec<Detection> codec = Codec.DETECTION;

        assertThat(only(Onset.class, expected)).hasSizeGreaterThanOrEqualTo(3);
        assertThat(only(Onset.class, out).stream().map(codec::encode))
                .containsExactlyElementsOf(
                        only(Onset.class, expected).stream().map(codec::encode).toList());
        assertThat(only(Level.class, out)).isEqualTo(only(Level.class, expected));
    }

    @Test
    void levelsOfTwoSinesHaveTheirAmplitudeAndDisplacementRatio() {
        Bench bench = new Bench(600, 100, "HHZ");
        Arrays.setAll(
                bench.channels.get(Z),
                i -> 3000 * Math.sin(2 * Math.PI * 6.1 * i / 100) + 300 * Math.sin(2 * Math.PI * 12.2 * i / 100) + 5e4);
        Level level = only(Level.class, detect(bench.traces(400))).get(0);

        assertThat(level.rsamCounts()).isCloseTo(3000 * 2 / Math.PI, withinPercentage(2));
        assertThat(level.dsar()).isCloseTo(20, withinPercentage(2));
    }

    @Test
    void railsAreLearnedFromFlatTopsAndNotFromTheMicroseism() {
        Random random = new Random(2);
        float[] swell = new float[3200];
        float[] clipped = new float[3200];
        for (int i = 0; i < swell.length; i++) {
            swell[i] = Math.round(2000 * Math.sin(i / 60.0) + 25 * random.nextGaussian());
            clipped[i] = Math.min(
                    1800, Math.round(2500 * Math.exp(-i / 40.0) * Math.sin(i / 3.0) + 5 * random.nextGaussian()));
        }
        ClipLevels learned = ClipLevels.UNKNOWN.after(clipped);

        assertThat(ClipLevels.UNKNOWN.after(swell)).isEqualTo(ClipLevels.UNKNOWN);
        assertThat(learned.high()).isEqualTo(1800);
        assertThat(learned.after(new float[] {0, 9000, 3})).isEqualTo(ClipLevels.UNKNOWN);
    }
}
