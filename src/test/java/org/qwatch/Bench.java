package org.qwatch;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.LayeredModel;
import org.qwatch.model.earth.LocalFrame;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.VelocityModel;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.earth.Zone;
import org.qwatch.model.network.Network;
import org.qwatch.model.network.Station;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;
import org.qwatch.numerics.Biquad;
import org.qwatch.stage.Pipeline;
import org.qwatch.stage.change.MonitorSettings;
import org.qwatch.stage.detect.DetectSettings;
import org.qwatch.stage.locate.LocateSettings;
import org.qwatch.stage.measure.MeasureSettings;
import org.qwatch.stage.measure.Methods;

/** A small made-up network in uniform rock, on which a test places earthquakes and faults by hand. */
public final class Bench {
    public static final long START_US = Time.micros(Instant.parse("2020-01-01T00:00:00Z"));
    public static final double VP = 4;
    public static final double VS = 2.3;
    public static final LocalFrame FRAME = new LocalFrame(52, 179.99);
    private static final int STATIONS = 8;

    public final Map<ChannelId, double[]> channels = new TreeMap<>();
    private final double rateHz;

    /** Records noise of 10 counts on the given channel codes at every station. */
    public Bench(double seconds, double rateHz, String... codes) {
        this.rateHz = rateHz;
        Random random = new Random(5);
        for (int station = 0; station < STATIONS; station++) {
            for (String code : codes) {
                channels.put(
                        id(station, code),
                        DoubleStream.generate(() -> 10 * random.nextGaussian())
                                .limit((long) (seconds * rateHz))
                                .toArray());
            }
        }
    }

    public static ChannelId id(int station, String code) {
        return new ChannelId("XX", "S" + station, "", code);
    }

    /** The stations ring the summit at 3 to 6.5 km, and stand 0.5 to 1.2 km above the sea. */
    public static Point station(int station) {
        double km = 3 + 0.5 * station;
        return new Point(km * Math.sin(2.4 * station), km * Math.cos(2.4 * station), -1.2 + 0.1 * station);
    }

    public static Pipeline pipeline() {
        return pipeline(MeasureSettings.DEFAULTS, Methods.DEFAULTS);
    }

    public static Pipeline pipeline(MeasureSettings measure, Methods methods) {
        Network network = new Network(
                IntStream.range(0, STATIONS)
                        .mapToObj(i -> new Station("XX.S" + i, FRAME.location(station(i))))
                        .toList(),
                List.of());
        VelocityModel rock =
                new LayeredModel(List.of(new LayeredModel.Row(0, VP, VS)), LayeredModel.Interpolation.LAYERS);
        Volcano volcano = new Volcano(
                "bench",
                FRAME,
                rock,
                new Grid(10, 1, List.of(-3.0, 0.0, 3.0), 10),
                List.of(new Zone("summit", new Point(0, 0, 0), 2, -3, 1)));
        return new Pipeline(
                volcano,
                () -> network,
                DetectSettings.DEFAULTS,
                LocateSettings.DEFAULTS,
                measure,
                methods,
                MonitorSettings.DEFAULTS);
    }

    public static long timeUs(double seconds) {
        return START_US + Time.micros(seconds);
    }

    public static double pS(double originS, Point source, int station) {
        return originS + source.distanceKm(station(station)) / VP;
    }

    /** Adds P, mostly on verticals, and a larger S, mostly on horizontals. */
    public Bench quake(double originS, Point source, double counts) {
        for (ChannelId channel : channels.keySet()) {
            int station = Integer.parseInt(channel.station().substring(1));
            boolean vertical = channel.component() == 'Z' || channel.component() == '3';
            pulse(channel, pS(originS, source, station), counts * (vertical ? 1 : 0.3));
            pulse(channel, originS + source.distanceKm(station(station)) / VS, counts * (vertical ? 0.7 : 3));
        }
        return this;
    }

    /** Adds the velocity of a Brune pulse with an 8 Hz corner, smoothed as a logger would. */
    public Bench pulse(ChannelId channel, double atS, double counts) {
        double[] samples = channels.get(channel);
        Biquad smooth = Biquad.lowPass(Math.min(20, 0.3 * rateHz), rateHz);
        for (int i = (int) Math.ceil(atS * rateHz); i < Math.min(samples.length, (atS + 1) * rateHz); i++) {
            double x = 2 * Math.PI * 8 * (i / rateHz - atS);
            samples[i] += smooth.next(counts * (1 - x) * Math.exp(-x) * Math.min(1, 2 * x));
        }
        return this;
    }

    /** Changes the samples of one channel between two times. */
    public Bench alter(ChannelId channel, double fromS, double toS, DoubleUnaryOperator change) {
        double[] samples = channels.get(channel);
        for (int i = (int) Math.round(fromS * rateHz); i < Math.round(toS * rateHz); i++) {
            samples[i] = change.applyAsDouble(samples[i]);
        }
        return this;
    }

    /** Returns the records in order of start. */
    public List<Trace> traces(int samplesPerRecord) {
        List<Trace> traces = new ArrayList<>();
        channels.forEach((channel, samples) -> {
            for (int i = 0; i < samples.length; i += samplesPerRecord) {
                double[] part = Arrays.stream(samples, i, Math.min(samples.length, i + samplesPerRecord))
                        .map(Math::rint)
                        .toArray();
                traces.add(new Trace(channel, timeUs(i / rateHz), rateHz, part));
            }
        });
        traces.sort(Comparator.comparingLong(Trace::startUs));
        return traces;
    }

    public Replayed replay() throws IOException {
        return Replayed.of(pipeline(), traces(400).iterator());
    }
}
