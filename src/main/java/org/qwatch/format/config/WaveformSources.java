package org.qwatch.format.config;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.fdsn.Dataselect;
import org.qwatch.format.fdsn.ServiceUrl;
import org.qwatch.format.fdsn.WebClient;
import org.qwatch.model.network.ChannelEpoch;
import org.qwatch.model.network.Network;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.stage.detect.Detector;

/**
 * The waveforms that a command is to read: files and folders, and a span from dataselect services.
 *
 * @param toUs {@link Time#END} stands for the present
 */
public record WaveformSources(List<Path> paths, List<ServiceUrl> urls, long fromUs, long toUs) {
    private static final List<String> SEISMIC_CODES = List.of("?H?", "?L?", "?N?", "?P?");

    public static WaveformSources of(List<Path> paths) {
        return new WaveformSources(paths, List.of(), Time.BEGINNING, Time.END);
    }

    public boolean isEmpty() {
        return paths.isEmpty() && urls.isEmpty();
    }

    /** Returns the end of the span to fetch. */
    public long endUs() {
        return Math.min(toUs, Time.floor(Time.micros(Instant.now()), Time.SECOND));
    }

    /** Returns a client that asks for each station in the metadata, on the channels that SeedLink is asked for. */
    public Dataselect dataselect(Network network, List<SeedLinkSettings> servers, Path folder) {
        Map<String, List<ChannelEpoch>> epochs = network.epochs().stream()
                .collect(Collectors.groupingBy(epoch -> epoch.channel().stationId()));
        List<Dataselect.Selection> selections = new ArrayList<>();
        Set<String> stations = new TreeSet<>(network.names().renamedStations());
        stations.removeIf(station -> station.startsWith(".") || station.matches(".*[*? ].*"));
        network.stations().forEach(station -> stations.add(station.id()));
        for (String station : stations) {
            String[] codes = station.split("\\.", 2);
            boolean all = servers.isEmpty()
                    || servers.stream().anyMatch(server -> server.streams().isEmpty());
            Stream<String> channels = all
                    ? listed(epochs.get(station))
                    : servers.stream()
                            .flatMap(server -> server.streams().stream())
                            .map(StreamPattern::parse)
                            .filter(stream ->
                                    stream.matches(new ChannelId(codes[0], codes[1], stream.location(), stream.code())))
                            .map(StreamPattern::code);
            String list = channels.distinct().sorted().collect(Collectors.joining(","));
            if (!list.isEmpty()) {
                selections.add(new Dataselect.Selection(codes[0], codes[1], list));
            }
        }
        return new Dataselect(urls, selections, folder, new WebClient());
    }

    private static Stream<String> listed(@Nullable List<ChannelEpoch> epochs) {
        return epochs == null
                ? SEISMIC_CODES.stream()
                : epochs.stream()
                        .filter(epoch -> Double.isNaN(epoch.rateHz())
                                ? epoch.channel().isSeismic()
                                : Detector.reads(epoch.channel(), epoch.rateHz()))
                        .map(epoch -> epoch.channel().sensor().code() + "?");
    }
}
