package org.qwatch.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.qwatch.Replayed;
import org.qwatch.model.earth.Point;
import org.qwatch.model.event.LocatedEvent;
import org.qwatch.model.event.Observation;
import org.qwatch.model.measurement.MeasuredEvent;
import org.qwatch.model.onset.Detection;
import org.qwatch.model.status.Snapshot;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Watermark;
import org.qwatch.simulate.Plan;
import org.qwatch.simulate.Quake;
import org.qwatch.simulate.Scenario;
import org.qwatch.simulate.Simulation;
import org.qwatch.stage.Pipeline;
import org.qwatch.stage.change.Monitor;
import org.qwatch.stage.detect.Detector;
import org.qwatch.stage.locate.Associator;
import org.qwatch.stage.measure.Measurer;
import org.qwatch.stage.measure.Methods;
import org.qwatch.validation.Measurements;

/** JMH benchmarks of the two heaviest kernels, each on one core. {@link KernelBenchmark} runs them. */
@Fork(
        value = 1,
        jvmArgsAppend = {"-XX:+UseSerialGC", "-Xms3g", "-Xmx3g", "-Xmn128m", "-XX:+AlwaysPreTouch"})
@Warmup(iterations = 6, time = 2)
@Measurement(iterations = 4, time = 2)
public class Kernels {
    private static final int PATHS = 200;

    private static Pipeline pipeline(Simulation simulation, String... sets) throws IOException {
        return Replayed.pipeline(
                simulation.writeSetup(Files.createDirectories(Path.of("target", "benchmark", "kernels"))), sets);
    }

    /** Simulated events with coda, each with ten recordings. */
    @State(Scope.Benchmark)
    public static class Events {
        /** {@code p} is the P spectra and the joint fit alone; {@code all} adds S and every second opinion. */
        @Param({"p", "all"})
        public String methods;

        Measurer measurer;
        List<Observation> observations;

        @Setup
        public void prepare() throws IOException {
            Simulation simulation = new Simulation(Plan.of(Scenario.CODA, 1).lasting(0.4));
            Pipeline pipeline = pipeline(simulation);
            Detector detector = pipeline.detector(null);
            Associator associator = pipeline.associator(1, null);
            List<Detection> detections = new ArrayList<>();
            simulation.traces().forEachRemaining(trace -> detections.addAll(detector.accept(trace)));
            detections.addAll(detector.accept(new Watermark(Plan.START_US, Plan.START_US + Time.DAY, true)));
            observations = detections.stream()
                    .flatMap(detection -> associator.accept(0, detection).stream())
                    .map(LocatedEvent::observation)
                    .filter(observation ->
                            observation != null && observation.recordings().size() == 10)
                    .limit(PATHS / 10)
                    .toList();
            assertThat(observations).hasSize(PATHS / 10);
            boolean all = methods.equals("all");
            measurer = new Measurer(
                    pipeline.volcano(),
                    pipeline.network(),
                    pipeline.measure(),
                    new Methods(all, all, all, all, all, all, all),
                    "");
        }
    }

    /** A monitor whose window is offered a given number of rays, and goes on being so as it slides. Its cells go with them. */
    @State(Scope.Benchmark)
    public static class Rolling {
        @Param({"10000", "100000"})
        public int rays;

        Monitor monitor;
        private List<MeasuredEvent> pattern;
        private long sequence;
        private int step;

        @Setup
        public void prepare() throws IOException {
            Plan plan = new Plan(Scenario.QUIET, 1, 6, 6, Math.min(10_000, rays / 8.5), 0, false, false);
            int cells = (int) (rays / 9.7);
            int side = (int) Math.ceil(Math.sqrt(cells / 4.0));
            pattern = Measurements.of(plan, quake -> {
                int cell = quake.number() % cells;
                int row = (cell / 4) / side;
                Point source =
                        new Point(26.0 * ((cell / 4) % side) / side - 13, 26.0 * row / side - 13, 2 + 3 * (cell % 4));
                return new Quake(quake.number(), quake.originUs(), source, 2, 8, 0, 0, 0, 0);
            });
            monitor = pipeline(
                            new Simulation(plan),
                            "grid.cell-km=" + 30.0 / Math.round(60 * Math.sqrt(rays / 10_000.0)),
                            "monitor.baseline=6d",
                            "monitor.window=2d",
                            "monitor.step=2h",
                            "monitor.source-radius-km=1")
                    .monitor(null);
            // The baseline takes 72 steps, and the window 24.
            while (step < 100) {
                feed();
                close();
            }
        }

        /** Feeds one step's events, which {@link ChangeBenchmark} times. */
        @Setup(Level.Invocation)
        public void feed() {
            long fromUs = Plan.START_US + 2 * Time.HOUR * step++;
            long shiftUs = Time.floor(fromUs - Plan.START_US, 6 * Time.DAY);
            for (MeasuredEvent measuredEvent : pattern) {
                long timeUs = measuredEvent.progress().throughUs() + shiftUs;
                if (timeUs >= fromUs && timeUs < fromUs + 2 * Time.HOUR) {
                    monitor.accept(new MeasuredEvent(
                            sequence++,
                            new Watermark(Plan.START_US, timeUs, false),
                            List.of(),
                            List.of(),
                            measuredEvent.measurement()));
                }
            }
        }

        List<Snapshot> close() {
            return monitor.accept(new MeasuredEvent(
                    sequence++,
                    new Watermark(Plan.START_US, Plan.START_US + 2 * Time.HOUR * step, false),
                    List.of(),
                    List.of(),
                    null));
        }
    }

    @Benchmark
    @OperationsPerInvocation(PATHS)
    public int pathsMeasured(Events events) {
        return events.observations.stream()
                .mapToInt(observation ->
                        events.measurer.measure(observation).paths().size())
                .sum();
    }

    @Benchmark
    @BenchmarkMode(Mode.AverageTime)
    @OutputTimeUnit(TimeUnit.MILLISECONDS)
    public List<Snapshot> rollingStep(Rolling rolling) {
        return rolling.close();
    }
}
