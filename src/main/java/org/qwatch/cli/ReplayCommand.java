package org.qwatch.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.admission.Admission;
import org.qwatch.format.archive.Archive;
import org.qwatch.format.catalog.CatalogueReview;
import org.qwatch.format.catalog.QuakeMlReader;
import org.qwatch.format.catalog.QuakeMlWriter;
import org.qwatch.format.config.SeedLinkSettings;
import org.qwatch.format.table.Tables;
import org.qwatch.format.text.InputException;
import org.qwatch.model.event.Event;
import org.qwatch.model.measurement.MeasuredEvent;
import org.qwatch.model.status.Snapshot;
import org.qwatch.replay.ArchivePieces;
import org.qwatch.replay.ProgressBar;
import org.qwatch.replay.Replay;
import org.qwatch.replay.Summary;
import org.qwatch.stage.Pipeline;
import org.qwatch.stage.locate.Catalogue;
import org.qwatch.view.MonitorView;
import org.qwatch.view.page.Report;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code replay} command. */
@Command(
        name = "replay",
        description = "Runs the monitor's stages over waveform files, and writes the tables and a report.")
final class ReplayCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Mixin
    private ConfigOptions config;

    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "PATH",
            description = "miniSEED or SAC files, folders, or SDS archives.")
    private List<Path> paths;

    @Option(names = "--out", required = true, paramLabel = "DIR", description = "Where the results go.")
    private Path out;

    @Option(
            names = "--catalog",
            paramLabel = "FILE",
            description = "QuakeML events to measure, in place of detecting them.")
    private @Nullable Path catalog;

    @Override
    public Integer call() throws IOException {
        PrintWriter err = spec.commandLine().getErr();
        Consumer<String> warnings = warning -> err.println("warning: " + warning);
        Pipeline pipeline = config.pipeline();
        List<Event> listed = catalog == null ? List.of() : QuakeMlReader.read(catalog, warnings);
        Catalogue catalogue = catalog == null ? null : pipeline.catalogue(listed);
        if (catalog != null) {
            new CatalogueReview(pipeline.volcano(), pipeline.network().get()).check(catalog, listed, warnings);
        }
        Summary summary = new Summary();
        MonitorView monitorView = MonitorView.ofReplay(pipeline);
        Admission admission = new Admission(pipeline.network(), config.config().waveforms(), warnings);
        List<SeedLinkSettings> servers = config.config().seedlink();
        ArchivePieces pieces;
        try (Archive archive = Archive.open(paths, warnings)) {
            pieces = new ArchivePieces(
                    archive,
                    admission,
                    channel -> SeedLinkSettings.anySelects(servers, channel),
                    warnings,
                    new ProgressBar(err, "replay"));
            if (!pieces.hasNext()) {
                throw unusable(admission);
            }
            OutputDirectory.create(out);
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
            warnings.accept((listed.size() - summary.events()) + " of the catalogue's " + listed.size()
                    + " events have no waveforms here, and are left out");
        }
        Report.write(out.resolve("report.html"), monitorView);
        PrintWriter result = spec.commandLine().getOut();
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
        return 0;
    }

    private InputException unusable(Admission admission) {
        return new InputException(paths.get(0) + ": no station could be used; " + admission.whyNoStation());
    }
}
