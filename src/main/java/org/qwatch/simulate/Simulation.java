package org.qwatch.simulate;

import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qwatch.format.miniseed.MiniSeedWriter;
import org.qwatch.format.table.Schema;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;

/** A plan made real. The same plan always gives the same samples. */
public final class Simulation {
    private static final int RECORD_BYTES = 512;

    private final Plan plan;
    private final VolcanoGeometry edifice;
    private final List<SimulatedStation> simulatedStations;
    private final List<Quake> quakes;

    public Simulation(Plan plan) {
        this.plan = plan;
        edifice = VolcanoGeometry.of(plan);
        simulatedStations = IntStream.range(0, edifice.stations().size())
                .mapToObj(index -> new SimulatedStation(index, plan, edifice))
                .toList();
        quakes = Quakes.of(plan, edifice);
    }

    public VolcanoGeometry edifice() {
        return edifice;
    }

    public List<Quake> quakes() {
        return quakes;
    }

    /** Returns an earthquake's true P and S paths to every station. */
    public List<TruePath> paths(Quake quake) {
        return simulatedStations.stream()
                .flatMap(simulatedStation ->
                        Stream.of(Phase.values()).map(phase -> TruePath.of(plan, quake, simulatedStation, phase)))
                .toList();
    }

    /** Returns the records in order of start. They are made as they are taken. */
    public Iterator<Trace> traces() {
        return new Recorder(plan, simulatedStations, quakes);
    }

    /** Writes the metadata, the velocity model and a configuration into a directory, and returns the configuration. */
    public Path writeSetup(Path directory) throws IOException {
        return SetupFiles.write(plan, edifice, simulatedStations, directory);
    }

    /** Writes a miniSEED file for each station, and tells how far it has come. */
    public void writeWaveforms(Path directory, DoubleConsumer progress) throws IOException {
        Files.createDirectories(directory);
        Map<String, OutputStream> files = new HashMap<>();
        try {
            for (SimulatedStation simulatedStation : simulatedStations) {
                files.put(
                        simulatedStation.station.id(),
                        new BufferedOutputStream(
                                Files.newOutputStream(directory.resolve(simulatedStation.station.id() + ".mseed")),
                                1 << 16));
            }
            for (Iterator<Trace> traces = traces(); traces.hasNext(); ) {
                Trace trace = traces.next();
                for (byte[] record : MiniSeedWriter.pack(trace, RECORD_BYTES)) {
                    requireNonNull(files.get(trace.channel().stationId())).write(record);
                }
                progress.accept((trace.startUs() - Plan.START_US) / (plan.days() * Time.DAY));
            }
        } finally {
            for (OutputStream file : files.values()) {
                file.close();
            }
        }
        progress.accept(1);
    }

    /** Writes the true events, paths and zone changes as CSV. */
    public void writeTruth(Path directory) throws IOException {
        Function<Quake, Location> place = quake -> SierraNegra.FRAME.location(quake.source());
        Schema.<Quake>named("truth-events")
                .time("origin_time", Quake::originUs)
                .number("latitude", 5, quake -> place.apply(quake).latitude())
                .number("longitude", 5, quake -> place.apply(quake).longitude())
                .number("depth_km", 3, quake -> quake.source().depthKm())
                .number("mw", 2, Quake::magnitude)
                .number("fc_hz", 2, Quake::cornerHz)
                .number("resonance_q", 1, quake -> quake.resonanceQ() > 0 ? quake.resonanceQ() : Double.NaN)
                .write(directory, quakes.stream());
        Schema.<TruePath>named("truth-tstar")
                .time("origin_time", path -> path.quake().originUs())
                .text("station", TruePath::station)
                .with("phase", path -> path.phase().name())
                .number("travel_time_s", 3, TruePath::travelS)
                .number("tstar_s", 5, TruePath::tstarS)
                .number("fc_hz", 2, TruePath::cornerHz)
                .write(directory, quakes.stream().flatMap(quake -> paths(quake).stream()));
        Schema.<Long>named("truth-zones")
                .time("time", time -> time)
                .text(
                        "zone",
                        time -> plan.scenario() == Scenario.FLANK
                                ? edifice.body().name()
                                : edifice.zones().get(0).name())
                .number("inverse_q_change", 5, plan::bodyChange)
                .write(
                        directory,
                        IntStream.rangeClosed(0, (int) (2 * plan.days())).mapToObj(step -> plan.timeUs(step / 2.0)));
    }
}
