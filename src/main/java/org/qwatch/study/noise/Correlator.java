package org.qwatch.study.noise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.qwatch.format.text.Limit;
import org.qwatch.model.earth.LocalFrame;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Point;
import org.qwatch.model.network.Network;
import org.qwatch.model.network.Response;
import org.qwatch.model.network.Station;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;
import org.qwatch.numerics.Fourier;
import org.qwatch.numerics.Rows;
import org.qwatch.numerics.Stats;

/**
 * Correlates vertical records, which come in order of start time, in windows on a fixed raster of UTC. It holds only
 * the open windows and a bounded set of sub-stacks for each pair, so memory does not grow with the archive.
 */
public final class Correlator {
    private static final int SAMPLES_PER_PERIOD = 8;
    private static final int LAGS_PER_WINDOW = 6;

    /** The band reaches this factor beyond the periods, and fades over as much again. */
    private static final double MARGIN = 1.5;

    /** When a pair has this many sub-stacks, they merge two by two. */
    private static final int MOST_SUB_STACKS = 16;

    /** A channel is read only if the shortest period spans this many of its samples. */
    private static final double LEAST_SAMPLES = 2.5;

    private static final class Stacks {
        final List<double[]> parts = new ArrayList<>();
        long windows;
        long perPart = 1;

        void add(double[] lags) {
            if (windows == MOST_SUB_STACKS * perPart) {
                for (int i = 0; i < MOST_SUB_STACKS / 2; i++) {
                    Rows.add(parts.get(i), lags.length, parts.remove(i + 1), 1);
                }
                perPart *= 2;
            }
            if (windows++ % perPart == 0) {
                parts.add(lags);
            } else {
                Rows.add(parts.get(parts.size() - 1), lags.length, lags, 1);
            }
        }
    }

    private record StationSpectrum(Station station, double[] spectrum) {}

    private record Open(ChannelId channel, double rateHz, NoiseWindow window) {}

    private final Network network;
    private final LocalFrame frame;
    private final DispersionRange search;
    private final int windowS;
    private final int length;
    private final int lags;
    private final TreeMap<Long, Map<String, Open>> open = new TreeMap<>();
    private final Map<StationPair, Stacks> stacks = new LinkedHashMap<>();
    private long closedUs = Time.BEGINNING;

    /** Lags are kept until the slowest wave has crossed between the farthest of the stations. */
    public Correlator(Network network, LocalFrame frame, DispersionRange search) {
        this.network = network;
        this.frame = frame;
        this.search = search;
        List<Point> places = network.stations().stream()
                .map(each -> frame.point(each.location()))
                .toList();
        double widestKm = places.stream()
                .flatMapToDouble(a -> places.stream().mapToDouble(a::horizontalKm))
                .max()
                .orElse(0);
        double lagS = 1.5 * widestKm / search.slowestKmS() + 20 * search.longestS();
        windowS = 60 * (int) Math.ceil(LAGS_PER_WINDOW * lagS / 60);
        length = 2 * Integer.highestOneBit((int) (windowS * SAMPLES_PER_PERIOD / search.shortestS()));
        lags = (int) (lagS * length / windowS);
        Limit.CORRELATION_SAMPLES.check(
                (long) lags * MOST_SUB_STACKS * places.size() * (places.size() - 1) / 2,
                "--periods",
                "raise the shortest period, or list fewer stations");
    }

    /** Takes the next record, under the name that its channel has in the metadata. A station's first vertical in a window serves. */
    public void add(ChannelId channel, Trace trace) {
        long windowUs = windowS * Time.SECOND;
        closeBefore(Time.floor(trace.startUs(), windowUs));
        if (trace.rateHz() * search.shortestS() < LEAST_SAMPLES) {
            return;
        }
        for (long at = Math.max(closedUs, Time.floor(trace.startUs(), windowUs)); at < trace.endUs(); at += windowUs) {
            long startUs = at;
            Open own = open.computeIfAbsent(startUs, key -> new TreeMap<>())
                    .computeIfAbsent(
                            channel.stationId(),
                            key -> new Open(channel, trace.rateHz(), new NoiseWindow(startUs, windowS, trace)));
            if (own.channel().equals(channel)) {
                own.window().add(trace);
            }
        }
    }

    /** Closes the last windows, and returns each pair that shared any. */
    public List<Correlation> finish() {
        closeBefore(Time.END);
        List<Correlation> correlations = new ArrayList<>();
        stacks.forEach((pair, own) -> {
            double[] sum = new double[lags];
            own.parts.forEach(part -> Rows.add(sum, lags, part, 1));
            correlations.add(new Correlation(pair, length / (double) windowS, sum, List.copyOf(own.parts)));
        });
        return correlations;
    }

    public int windowS() {
        return windowS;
    }

    private void closeBefore(long timeUs) {
        closedUs = Math.max(closedUs, timeUs);
        while (!open.isEmpty() && open.firstKey() < timeUs) {
            Map.Entry<Long, Map<String, Open>> first = open.pollFirstEntry();
            if (first.getValue().size() > 1) {
                correlate(first.getValue().values().parallelStream()
                        .flatMap(each -> spectrum(each, first.getKey()))
                        .toList());
            }
        }
    }

    private Stream<StationSpectrum> spectrum(Open own, long startUs) {
        Location place = network.location(own.channel(), startUs);
        Response response = network.response(own.channel(), startUs, own.rateHz());
        double[] spectrum = own.window()
                .spectrum(
                        length,
                        this::gain,
                        hz -> response == null ? 0 : response.at(hz).getArgument());
        return place == null || spectrum == null
                ? Stream.of()
                : Stream.of(new StationSpectrum(new Station(own.channel().stationId(), place), spectrum));
    }

    private double gain(double hz) {
        double beyond = Math.max(hz * search.shortestS(), 1 / (hz * search.longestS()));
        double fade = Stats.clamp(Math.log(beyond) / Math.log(MARGIN) - 1, 0, 1);
        return (1 + Math.cos(Math.PI * fade)) / 2;
    }

    /** The real part of the cross-spectrum is that of the correlation folded about lag 0. */
    private void correlate(List<StationSpectrum> all) {
        for (int i = 0; i < all.size(); i++) {
            for (int j = i + 1; j < all.size(); j++) {
                StationPair pair =
                        StationPair.of(all.get(i).station(), all.get(j).station(), frame);
                if (pair.distanceKm() >= StationPair.LEAST_KM) {
                    double[] a = all.get(i).spectrum();
                    double[] b = all.get(j).spectrum();
                    double[] cross = new double[length];
                    for (int at = 2; at < length; at += 2) {
                        cross[at] = a[at] * b[at] + a[at + 1] * b[at + 1];
                    }
                    Fourier.inverse(cross);
                    stacks.computeIfAbsent(pair, key -> new Stacks()).add(Arrays.copyOf(cross, lags));
                }
            }
        }
    }
}
