package org.qwatch.stage;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qwatch.Replayed;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Ray;
import org.qwatch.model.earth.VelocityModel;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.measurement.MeasuredEvent;
import org.qwatch.model.onset.Detection;
import org.qwatch.model.onset.Level;
import org.qwatch.model.onset.Progress;
import org.qwatch.model.status.Failure;
import org.qwatch.model.status.Snapshot;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Watermark;
import org.qwatch.simulate.Plan;
import org.qwatch.simulate.Scenario;
import org.qwatch.simulate.Simulation;
import org.qwatch.stage.change.Monitor;
import org.qwatch.stage.detect.CatalogArrivals;
import org.qwatch.stage.detect.Detector;
import org.qwatch.store.Codec;
import org.qwatch.validation.Measurements;

/** Faults in the middle of a stage's work, raised where it asks for the station metadata or the velocities. */
class SetAsideTest {

    private static final Plan MONTH = new Plan(Scenario.QUIET, 1, 30, 30, 5, 0, true, false);

    @TempDir
    Path folder;

    private record Risky(VelocityModel sound, Runnable risk) implements VelocityModel {
        @Override
        public double speedKmS(Phase phase, Point point) {
            risk.run();
            return sound.speedKmS(phase, point);
        }

        @Override
        public Ray ray(Phase phase, Point source, Point receiver) {
            risk.run();
            return sound.ray(phase, source, receiver);
        }

        @Override
        public ToDoubleFunction<Point> timesTo(Phase phase, Point receiver) {
            risk.run();
            return sound.timesTo(phase, receiver);
        }
    }

    private Pipeline failing(Plan plan, BooleanSupplier fails) throws IOException {
        Pipeline sound =
                Replayed.pipeline(new Simulation(plan).writeSetup(folder), "monitor.baseline=10d", "monitor.step=1d");
        Runnable risk = () -> {
            if (fails.getAsBoolean() && !isWithin("Monitor.undo")) {
                throw new ArithmeticException("singular");
            }
        };
        Volcano volcano = sound.volcano();
        return new Pipeline(
                new Volcano(
                        volcano.name(),
                        volcano.frame(),
                        new Risky(volcano.velocity(), risk),
                        volcano.grid(),
                        volcano.zones()),
                () -> {
                    risk.run();
                    return sound.network().get();
                },
                sound.detect(),
                sound.locate(),
                sound.measure(),
                sound.methods(),
                sound.monitor());
    }

    private static boolean isWithin(String name) {
        return StackWalker.getInstance()
                .walk(frames ->
                        frames.anyMatch(frame -> (frame.getClassName() + "." + frame.getMethodName()).endsWith(name)));
    }

    @ParameterizedTest
    @CsvSource({
        "Detector.accept, 1, 12",
        "Associator.pool, 1, 12",
        "EventSearch.explain, 1, 12",
        "Associator.withIntruders, 0.02, 3000",
        "Measurer.measure, 1, 12",
        "Monitor.accept, 1, 12"
    })
    void aReplayGoesOnToItsEndWithNoHoleInTheSequence(String method, double days, double eventsPerDay)
            throws IOException {
        Plan plan = new Plan(Scenario.QUIET, 1, days, 1, eventsPerDay, 0, true, false);
        AtomicInteger calls = new AtomicInteger();
        Simulation simulation = new Simulation(plan);
        Replayed replayed = Replayed.of(
                failing(plan, () -> calls.get() < 2 && isWithin(method) && calls.incrementAndGet() == 2),
                simulation.traces());
        assertThat(calls.get()).isGreaterThanOrEqualTo(2);
        assertThat(replayed.measuredEvents())
                .extracting(MeasuredEvent::sequence)
                .containsExactlyElementsOf(
                        LongStream.range(0, replayed.measuredEvents().size())
                                .boxed()
                                .toList());
        assertThat(replayed.measurements())
                .hasSizeGreaterThan(simulation.quakes().size() / 2);
        assertThat(replayed.last().timeUs())
                .isGreaterThan(
                        simulation.quakes().get(simulation.quakes().size() - 1).originUs());
    }

    @Test
    void aSensorThatBreaksTheDetectorHoldsUpNoOther() throws IOException {
        Plan plan = new Plan(Scenario.QUIET, 1, 1, 1, 5, 0, true, false);
        Pipeline pipeline = failing(plan, () -> false);
        CatalogArrivals cues = (channel, fromUs, toUs) -> {
            if (channel.station().equals("GS09")) {
                throw new ArithmeticException("singular");
            }
            return List.of();
        };
        Detector detector = new Detector(new Detector.Rules(pipeline.detect(), pipeline.network(), true, cues), null);
        new Simulation(plan).traces().forEachRemaining(detector::accept);
        List<Detection> sent = detector.accept(new Watermark(Plan.START_US, plan.timeUs(1), true));
        assertThat(detector.takeFailures())
                .singleElement()
                .extracting(Failure::reason)
                .asString()
                .contains("GS09", "singular");
        assertThat(sent).hasAtLeastOneElementOfType(Level.class).last().isInstanceOf(Progress.class);
        detector.accept(new Watermark(Plan.START_US, plan.timeUs(2), true));
        assertThat(detector.takeFailures()).isEmpty();
    }

    @Test
    void anEventThatBreaksTheMonitorLeavesItAsIfItHadNotBeenMeasured() throws IOException {
        AtomicBoolean poisoned = new AtomicBoolean();
        Pipeline pipeline = failing(MONTH, () -> poisoned.get() && isWithin("Stepper.add"));
        Monitor struck = pipeline.monitor(null);
        Monitor spared = pipeline.monitor(null);
        List<Failure> failures = new ArrayList<>();
        for (MeasuredEvent event : Measurements.of(MONTH)) {
            boolean poison = List.of(20L, 90L, 91L, 130L).contains(event.sequence());
            poisoned.set(poison);
            List<Snapshot> snapshots = struck.accept(event);
            failures.addAll(struck.takeFailures());
            assertThat(snapshots)
                    .hasSameSizeAs(spared.accept(
                            poison
                                    ? new MeasuredEvent(event.sequence(), event.progress(), List.of(), List.of(), null)
                                    : event));
        }
        assertThat(failures).hasSize(4).allMatch(failure -> failure.reason().contains("singular"));
        assertThat(Codec.CHANGE_STATE.encode(struck.state())).isEqualTo(Codec.CHANGE_STATE.encode(spared.state()));
    }

    @Test
    void stepsThatCannotBeComputedAreLeftOutAndLaterOnesCome() throws IOException {
        AtomicBoolean broken = new AtomicBoolean();
        Monitor monitor = failing(MONTH, () -> broken.get() && isWithin("Stepper.snapshot"))
                .monitor(null);
        List<Long> days = new ArrayList<>();
        for (MeasuredEvent event : Measurements.of(MONTH)) {
            long day = (event.progress().throughUs() - Plan.START_US) / Time.DAY;
            broken.set(day >= 15 && day < 18);
            monitor.accept(event).forEach(snapshot -> days.add((snapshot.timeUs() - Plan.START_US) / Time.DAY));
        }
        assertThat(days).contains(13L, 19L, 29L).doesNotContain(16L);
        assertThat(monitor.takeFailures()).anyMatch(failure -> failure.what().contains("steps"));
    }
}
