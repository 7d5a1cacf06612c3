package org.qwatch;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.qwatch.format.archive.Archive;
import org.qwatch.format.archive.Entry;
import org.qwatch.format.config.ConfigReader;
import org.qwatch.format.config.Setup;
import org.qwatch.format.miniseed.BadRecordException;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.measurement.MeasuredEvent;
import org.qwatch.model.measurement.Measurement;
import org.qwatch.model.measurement.PathMeasurement;
import org.qwatch.model.onset.Pick;
import org.qwatch.model.status.Repeating;
import org.qwatch.model.status.Snapshot;
import org.qwatch.model.waveform.Trace;
import org.qwatch.replay.Replay;
import org.qwatch.simulate.Simulation;
import org.qwatch.stage.Pipeline;
import org.qwatch.stage.locate.Catalogue;

/** What the stages made of some records, kept in memory. */
public record Replayed(List<MeasuredEvent> measuredEvents, List<Snapshot> snapshots) implements Replay.Sink {
    public static Pipeline pipeline(Path config, String... sets) {
        return new Setup(config, ConfigReader.read(config, List.of(sets))).pipeline();
    }

    public static Replayed of(Pipeline pipeline, Iterator<Trace> traces) throws IOException {
        return of(pipeline, null, traces);
    }

    public static Replayed of(Pipeline pipeline, Catalogue catalogue, Iterator<Trace> traces) throws IOException {
        Replayed replayed = new Replayed(new ArrayList<>(), new ArrayList<>());
        Replay.run(
                pipeline,
                catalogue,
                new Iterator<>() {
                    @Override
                    public boolean hasNext() {
                        return traces.hasNext();
                    }

                    @Override
                    public Replay.Piece next() {
                        Trace trace = traces.next();
                        return new Replay.Piece(
                                trace.channel(), trace.startUs(), trace.endUs(), trace.samples().length, () -> trace);
                    }
                },
                replayed);
        return replayed;
    }

    public static Replayed of(Simulation simulation, Path directory, String... sets) throws IOException {
        return of(pipeline(simulation.writeSetup(directory), sets), simulation.traces());
    }

    /** Reads every record of a folder, in order of start. */
    public static List<Trace> traces(Path folder) throws BadRecordException {
        List<Trace> traces = new ArrayList<>();
        try (Archive archive = Archive.open(List.of(folder), warning -> {})) {
            for (Entry entry = archive.next(); entry != null; entry = archive.next()) {
                traces.add(entry.decode());
            }
        }
        return traces;
    }

    @Override
    public void accept(MeasuredEvent measuredEvent) {
        measuredEvents.add(measuredEvent);
    }

    @Override
    public void accept(Snapshot snapshot) {
        snapshots.add(snapshot);
    }

    public List<Measurement> measurements() {
        return measuredEvents.stream()
                .map(MeasuredEvent::measurement)
                .filter(Objects::nonNull)
                .toList();
    }

    public List<Pick> picks() {
        return measuredEvents.stream()
                .flatMap(measuredEvent -> measuredEvent.picks().stream())
                .toList();
    }

    public List<PathMeasurement> accepted(Phase phase) {
        return measurements().stream()
                .flatMap(measurement -> measurement.paths().stream())
                .filter(path -> path.phase() == phase && path.fit() != null)
                .toList();
    }

    /** A provisional snapshot's repeats come again in the next. */
    public List<Repeating.Repeat> repeats() {
        return snapshots.stream()
                .filter(step -> !step.provisional() || step.equals(last()))
                .flatMap(step -> step.repeating().repeats().stream())
                .toList();
    }

    public Snapshot last() {
        return snapshots.get(snapshots.size() - 1);
    }
}
