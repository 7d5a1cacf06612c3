package org.qwatch.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.qwatch.format.archive.WaveformSummary;
import org.qwatch.format.catalog.CatalogFile;
import org.qwatch.format.metadata.ElevationModel;
import org.qwatch.format.metadata.Inventory;
import org.qwatch.format.metadata.VelocityTable;
import org.qwatch.format.text.FileFormat;
import org.qwatch.format.text.InputException;
import org.qwatch.format.text.TextFile;
import org.qwatch.model.earth.LayeredModel;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.event.Event;
import org.qwatch.model.network.ChannelEpoch;
import org.qwatch.model.network.Network;
import org.qwatch.model.network.Response;
import org.qwatch.model.network.Station;
import org.qwatch.model.waveform.Time;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "inspect", description = "Shows what was read from waveform, station, velocity or catalogue files.")
final class InspectCommand implements Callable<Integer> {
    @Parameters(arity = "1..*", paramLabel = "FILE", description = "Recognised by content.")
    private List<Path> files;

    @Option(names = "--csv", description = "Print CSV.")
    private boolean csv;

    @Option(
            names = "--frequencies",
            split = ",",
            paramLabel = "F",
            description = "Print each channel epoch's response to velocity at these frequencies, in Hz.")
    private List<Double> frequenciesHz = new ArrayList<>();

    @Spec
    private CommandSpec spec;

    /** Reads every file that it can, and exits 2 if any was refused. */
    @Override
    public Integer call() {
        if (!frequenciesHz.stream().allMatch(hz -> hz > 0 && Double.isFinite(hz))) {
            throw new InputException("--frequencies takes frequencies above 0, such as 2,5,10");
        }
        Printout printout = new Printout(spec.commandLine().getOut(), csv);
        int exit = 0;
        for (Path file : files) {
            try {
                inspect(file, printout);
            } catch (InputException e) {
                tell(String.valueOf(e.getMessage()));
                exit = 2;
            }
        }
        printout.flush();
        return exit;
    }

    private void inspect(Path file, Printout printout) {
        if (Files.isDirectory(file)) {
            if (CatalogFile.recognises(file)) {
                events(file, printout);
            } else {
                inventory(file, printout);
            }
        } else if (TextFile.head(file).isEmpty()) {
            throw new InputException(file + ": the file is empty; fetch or save it again");
        } else if (CatalogFile.recognises(file)) {
            events(file, printout);
        } else if (ElevationModel.recognises(file)) {
            elevations(file, printout);
        } else if (WaveformSummary.isWaveformFile(file)) {
            waveforms(file, printout);
        } else if (Inventory.recognises(file)) {
            inventory(file, printout);
        } else if (VelocityTable.recognises(file)) {
            List<LayeredModel.Row> rows = VelocityTable.profile(file);
            printout.header("file", "depth_km", "vp_km_s", "vs_km_s");
            rows.forEach(row -> printout.row(file, row.depthKm(), row.vpKmS(), row.vsKmS()));
        } else {
            FileFormat.refuseIfKnown(file, "a waveform, station, velocity or catalogue file");
            throw new InputException(file + ": not miniSEED, SAC, StationXML, QuakeML, or a table with the header of a"
                    + " station or velocity file; convert it to one of these");
        }
    }

    private void inventory(Path path, Printout printout) {
        Inventory inventory = Inventory.show(path);
        inventory.warnings().forEach(warning -> tell(warning.toString()));
        if (frequenciesHz.isEmpty()) {
            stations(path, inventory.network(), printout);
        } else {
            responses(path, inventory.network(), printout);
        }
    }

    private static void elevations(Path file, Printout printout) {
        ElevationModel model = ElevationModel.read(file);
        DoubleSummaryStatistics metres = IntStream.range(0, model.elevationsM().length)
                .mapToDouble(i -> model.elevationsM()[i])
                .filter(Double::isFinite)
                .summaryStatistics();
        printout.header("file", "west", "east", "south", "north", "columns", "rows", "lowest_m", "highest_m");
        printout.row(
                file,
                model.west(),
                model.east(),
                model.south(),
                model.north(),
                model.columns(),
                model.rows(),
                metres.getMin(),
                metres.getMax());
    }

    private void waveforms(Path file, Printout printout) {
        for (WaveformSummary found : WaveformSummary.of(file, this::tell)) {
            printout.header("file", "channel", "first_sample", "rate_hz", "samples", "sum");
            printout.row(
                    file, found.channel(), time(found.firstSampleUs()), found.rateHz(), found.samples(), found.sum());
        }
    }

    private void events(Path file, Printout printout) {
        List<Event> events = CatalogFile.read(file, this::tell);
        if (events.isEmpty()) {
            throw new InputException(
                    file + ": no event with an origin time, epicentre and depth; export it with origins");
        }
        printout.header("file", "event_id", "origin_time", "latitude", "longitude", "depth_km", "p_picks", "s_picks");
        for (Event event : events) {
            long p = event.picks().stream()
                    .filter(pick -> pick.phase() == Phase.P)
                    .count();
            Location at = event.location();
            printout.row(
                    file,
                    event.id(),
                    time(event.originUs()),
                    at.latitude(),
                    at.longitude(),
                    at.depthKm(),
                    p,
                    event.picks().size() - p);
        }
    }

    private static void stations(Path file, Network network, Printout printout) {
        printout.header(
                "file",
                "station",
                "channel",
                "start",
                "end",
                "latitude",
                "longitude",
                "elevation_m",
                "rate_hz",
                "calibrated");
        Map<String, List<ChannelEpoch>> epochs = network.epochs().stream()
                .collect(Collectors.groupingBy(epoch -> epoch.channel().stationId()));
        for (Station station : network.stations()) {
            if (!epochs.containsKey(station.id())) {
                Location at = station.location();
                printout.row(file, station.id(), "", "", "", at.latitude(), at.longitude(), at.elevationM(), "", false);
            }
            for (ChannelEpoch epoch : epochs.getOrDefault(station.id(), List.of())) {
                printout.row(
                        file,
                        station.id(),
                        epoch.channel(),
                        time(epoch.startUs()),
                        time(epoch.endUs()),
                        epoch.location().latitude(),
                        epoch.location().longitude(),
                        epoch.location().elevationM(),
                        epoch.rateHz(),
                        epoch.response() != null);
            }
        }
    }

    private void responses(Path file, Network network, Printout printout) {
        printout.header("file", "channel", "start", "frequency_hz", "counts_per_m_s");
        if (network.epochs().stream().allMatch(epoch -> epoch.response() == null)) {
            tell(file + ": no channel has a usable response to ground motion");
        }
        for (ChannelEpoch epoch : network.epochs()) {
            Response response = epoch.response();
            for (double hz : frequenciesHz) {
                double gain = response == null ? Double.NaN : response.at(hz).abs();
                printout.row(
                        file,
                        epoch.channel(),
                        time(epoch.startUs()),
                        hz,
                        Double.isFinite(gain) ? String.format(Locale.ROOT, "%.5e", gain) : "");
            }
        }
    }

    private static String time(long timeUs) {
        return timeUs == Time.BEGINNING || timeUs == Time.END ? "" : Time.iso(timeUs);
    }

    private void tell(String message) {
        spec.commandLine().getErr().println("qwatch: " + message.replaceAll("\\p{Cc}+", " "));
    }
}
