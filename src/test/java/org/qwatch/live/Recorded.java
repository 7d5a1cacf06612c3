package org.qwatch.live;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.qwatch.Qwatch;
import org.qwatch.live.seedlink.Playback;
import org.qwatch.live.seedlink.Repacker;
import org.qwatch.live.seedlink.SeedLinkServer;
import org.qwatch.simulate.Plan;
import org.qwatch.simulate.Scenario;
import org.qwatch.simulate.Simulation;

/** Simulated records on disk and in memory, with their configuration. */
public record Recorded(Path folder, Path config, List<byte[]> records) {
    /** A baseline and a window short enough for a day or two of data to reach every table. */
    static final List<String> SHORT_MONITOR = List.of("monitor.baseline=12h", "monitor.window=6h", "monitor.step=2h");

    public static Recorded simulate(Path folder, double days, double eventsPerDay) throws IOException {
        Simulation simulation =
                new Simulation(new Plan(Scenario.INTRUSION, 1, days, 0.7 * days, eventsPerDay, 0.04, true, false));
        List<byte[]> records = new ArrayList<>();
        new Repacker(simulation.traces(), 512).forEachRemaining(records::add);
        Recorded recorded = new Recorded(folder, simulation.writeSetup(folder), records);
        recorded.write("all.mseed", records);
        return recorded;
    }

    Path write(String name, List<byte[]> some) throws IOException {
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(folder.resolve(name)))) {
            for (byte[] record : some) {
                out.write(record);
            }
        }
        return folder.resolve(name);
    }

    public Path replay(List<String> sets) throws IOException {
        return replay(config, folder.resolve("all.mseed"), Files.createTempDirectory(folder, "replay"), sets);
    }

    static Path replay(Path config, Path waveforms, Path out, List<String> sets) {
        Qwatch.succeed(Stream.concat(
                        Stream.of("replay", config, waveforms, "--out", out),
                        sets.stream().map(set -> "--set=" + set))
                .toArray());
        return out;
    }

    public static SeedLinkServer serve(List<byte[]> records) throws IOException {
        return SeedLinkServer.start(0, new Playback(records.iterator(), 1e9));
    }
}
