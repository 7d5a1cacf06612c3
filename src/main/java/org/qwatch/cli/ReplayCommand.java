package org.qwatch.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.admission.Admission;
import org.qwatch.format.archive.Archive;
import org.qwatch.format.catalog.QuakeMlWriter;
import org.qwatch.format.config.SeedLinkSettings;
import org.qwatch.format.config.WaveformSources;
import org.qwatch.format.fdsn.Dataselect;
import org.qwatch.format.fdsn.FileOrUrl;
import org.qwatch.format.fdsn.ServiceUrl;
import org.qwatch.format.table.Tables;
import org.qwatch.format.text.InputException;
import org.qwatch.model.event.Event;
import org.qwatch.model.measurement.MeasuredEvent;
import org.qwatch.model.status.Snapshot;
import org.qwatch.replay.ArchivePieces;
import org.qwatch.replay.Replay;
import org.qwatch.replay.Summary;
import org.qwatch.stage.Pipeline;
import org.qwatch.stage.locate.Catalogue;
import org.qwatch.view.MonitorView;
import org.qwatch.view.page.Report;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "replay",
        description = "Runs the monitor's stages over waveform files, and writes the tables and a report.")
final class ReplayCommand implements Callable<Integer> {
    @Mixin
    private ConfigOptions config;

    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "PATH",
            description = "miniSEED or SAC files, folders, SDS archives, or FDSN dataselect URLs.")
    private List<FileOrUrl> inputs;

    @Mixin
    private SpanOptions span;

    @Mixin
    private Output output;

    @Option(
            names = "--catalog",
            paramLabel = "CATALOG",
            description = "A file, folder or FDSN event URL with the events to measure, in place of detecting them.")
    private @Nullable FileOrUrl catalog;

    @Override
    public Integer call() throws IOException, InterruptedException {
        FileOrUrl events = catalog != null ? catalog : config.config().catalog().url();
        WaveformSources sources = span.sources(inputs, events instanceof ServiceUrl);
        Pipeline pipeline = config.pipeline();
        List<Event> listed = events == null
                ? List.of()
                : CatalogInput.read(events, pipeline, sources.fromUs(), sources.toUs(), output::warn);
        Catalogue catalogue = events == null ? null : pipeline.catalogue(listed);
        Dataselect.Fetched fetched = fetch(sources);
        List<Path> paths = Stream.concat(sources.paths().stream(), fetched.files().stream())
                .toList();
        Path out = output.directory();
        Summary summary = new Summary();
        MonitorView monitorView = MonitorView.ofReplay(pipeline);
        Admission admission = new Admission(pipeline.network(), config.config().waveforms(), output::warn);
        List<SeedLinkSettings> servers = config.config().seedlink();
        ArchivePieces pieces;
        try (Archive archive = Archive.open(paths, output::warn)) {
            pieces = new ArchivePieces(
                    archive,
                    admission,
                    channel -> SeedLinkSettings.anySelects(servers, channel),
                    output::warn,
                    output.progress("replay"));
            if (!pieces.hasNext()) {
                throw unusable(admission);
            }
            output.create();
            try (Tables tables = new Tables(out, pipeline.volcano(), Tables.Mark.EMPTY);
                    QuakeMlWriter quakeMl = new QuakeMlWriter(out.resolve("events.xml"))) {
                Replay.run(pipeline, catalogue, pieces, new Replay.Sink() {
                    @Override
                    public void accept(MeasuredEvent measuredEvent) throws IOException {
                        tables.accept(measuredEvent);
                        summary.accept(measuredEvent);
                        monitorView.accept(measuredEvent);
                        if (measuredEvent.measurement() != null) {
                            quakeMl.add(measuredEvent.measurement());
                        }
                    }

                    @Override
                    public void accept(Snapshot snapshot) throws IOException {
                        tables.accept(snapshot);
                        summary.accept(snapshot);
                        monitorView.accept(snapshot);
                    }
                });
            }
        }
        if (admission.whyNoStation() != null) {
            throw unusable(admission);
        }
        if (listed.size() > summary.events()) {
            output.warn((listed.size() - summary.events()) + " of the catalogue's " + listed.size()
                    + " events have no waveforms here, and are left out");
        }
        Report.write(out.resolve("report.html"), monitorView);
        PrintWriter result = output.results();
        result.printf(
                "Samples: %d%s%n",
                pieces.samples(),
                pieces.damagedRecords() == 0 ? "" : " (" + pieces.damagedRecords() + " damaged records skipped)");
        for (Admission.Tally tally : admission.excluded()) {
            int more = tally.channels().size() - 1;
            result.printf(
                    "  %7d records left out, of %s%s: %s%n",
                    tally.records(),
                    tally.channels().get(0),
                    more == 0 ? "" : " and " + more + " more",
                    tally.reason().meaning());
        }
        summary.print(result);
        result.println("Results are in " + out);
        if (!fetched.misses().isEmpty()) {
            result.flush();
            throw new IOException(fetched.misses().size()
                    + " span(s) could not be fetched, and are gaps in these results; they are in "
                    + out.resolve("unfetched.csv") + ", and the same command fetches only those");
        }
        return 0;
    }

    /** Brings what the services hold into the output folder, where a later run finds it. */
    private Dataselect.Fetched fetch(WaveformSources sources) throws IOException, InterruptedException {
        if (sources.urls().isEmpty()) {
            return new Dataselect.Fetched(List.of(), List.of());
        }
        Path out = output.create();
        Dataselect.Fetched fetched;
        try {
            fetched = sources.dataselect(
                            config.pipeline().network().get(), config.config().seedlink(), out.resolve("waveforms"))
                    .fetch(sources.fromUs(), sources.endUs(), output.progress("fetch")::show);
        } catch (IOException e) {
            throw new IOException(e.getMessage() + "; the same command goes on from here", e);
        }
        fetched.misses().forEach(miss -> output.warn(miss.toString()));
        Dataselect.Miss.TABLE.write(out, fetched.misses().stream());
        if (fetched.files().isEmpty() && sources.paths().isEmpty()) {
            throw new InputException(
                    sources.urls().get(0) + " gave no waveforms of these stations; check the address, --from and --to");
        }
        return fetched;
    }

    private InputException unusable(Admission admission) {
        return new InputException(inputs.get(0) + ": no station could be used; " + admission.whyNoStation());
    }
}
