package org.qwatch.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.text.InputException;
import org.qwatch.simulate.Plan;
import org.qwatch.simulate.Scenario;
import org.qwatch.simulate.Simulation;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "simulate",
        description = "Writes a simulated volcano: waveforms, metadata, a configuration and the truth.")
final class SimulateCommand implements Callable<Integer> {
    @Parameters(
            paramLabel = "SCENARIO",
            completionCandidates = Labels.class,
            description = "One of: ${COMPLETION-CANDIDATES}.")
    private String scenario;

    @Mixin
    private Output output;

    @Option(names = "--seed", paramLabel = "N", description = "Chooses the random numbers (default 1).")
    private long seed = 1;

    @Option(names = "--days", description = "How long it lasts (default 75 for most scenarios).")
    private @Nullable Double days;

    @Option(names = "--change-day", description = "When the change begins (default 50).")
    private @Nullable Double changeDay;

    @Option(names = "--events-per-day", description = "The rate of ordinary earthquakes (default 5).")
    private @Nullable Double eventsPerDay;

    @Option(names = "--size", description = "The intrusion's rise in 1/Q (default 0.03).")
    private @Nullable Double size;

    @Option(names = "--vertical-only", description = "Leaves out the horizontal components.")
    private boolean verticalOnly;

    @Option(
            names = "--continuous",
            description = "Records all the time, not only around earthquakes: about 330 MB a day.")
    private boolean continuous;

    @Option(names = "--random-geometry", description = "Draws the network, the zones and the rock from the seed.")
    private boolean randomGeometry;

    static final class Labels implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Stream.of(Scenario.values()).map(Scenario::label).iterator();
        }
    }

    @Override
    public Integer call() throws IOException {
        Plan plan = plan();
        Simulation simulation = new Simulation(plan);
        Path out = output.create();
        Path config = simulation.writeSetup(out);
        simulation.writeTruth(out);
        simulation.writeWaveforms(out.resolve("waveforms"), output.progress("simulate")::show);
        output.results()
                .printf(
                        "Simulated %d earthquakes; %s.%nNext: qwatch replay %s %s --out %s%n",
                        simulation.quakes().size(),
                        plan.scenario().meaning(),
                        config,
                        out.resolve("waveforms"),
                        out.resolve("results"));
        return 0;
    }

    private Plan plan() {
        Scenario chosen = Stream.of(Scenario.values())
                .filter(known -> known.label().equalsIgnoreCase(scenario.replace('_', '-')))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        "there is no scenario '" + scenario + "'; choose one of " + String.join(", ", new Labels())));
        Plan usual = Plan.of(chosen, seed);
        try {
            return new Plan(
                    chosen,
                    seed,
                    Objects.requireNonNullElse(days, usual.days()),
                    Objects.requireNonNullElse(changeDay, usual.changeDay()),
                    Objects.requireNonNullElse(eventsPerDay, usual.eventsPerDay()),
                    Objects.requireNonNullElse(size, usual.size()),
                    !verticalOnly,
                    continuous,
                    randomGeometry);
        } catch (IllegalArgumentException outOfRange) {
            throw new InputException(String.valueOf(outOfRange.getMessage()), outOfRange);
        }
    }
}
