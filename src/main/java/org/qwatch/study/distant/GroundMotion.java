package org.qwatch.study.distant;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.network.ChannelEpoch;
import org.qwatch.model.network.Network;
import org.qwatch.model.network.Response;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.ClipLevels;
import org.qwatch.model.waveform.Time;
import org.qwatch.numerics.Band;
import org.qwatch.numerics.Fourier;
import org.qwatch.numerics.Rows;
import org.qwatch.numerics.Sinc;
import org.qwatch.numerics.Stats;

/** Turns the cuts of one event and phase into one trace for each station: the vertical for P, and S on its polarisation. */
final class GroundMotion {
    /** A record must reach this far both ways from the expected arrival, in units of the scale. */
    private static final double LEAST_REACH = 2.5;

    /** A response is not undone below this share of its largest gain, where there is only noise to amplify. */
    private static final double WATER_LEVEL = 1e-3;

    private static final double MOST_SKEW_DEG = 20;

    private record Horizontal(ArrayTrace radial, ArrayTrace transverse) {}

    private final Network network;
    private final Consumer<OmittedRecord> omitted;

    GroundMotion(Network network, Consumer<OmittedRecord> omitted) {
        this.network = network;
        this.omitted = omitted;
    }

    List<ArrayTrace> traces(List<ArrayCuts.Expected> stations) {
        List<ArrayTrace> verticals = new ArrayList<>();
        List<Horizontal> horizontals = new ArrayList<>();
        for (ArrayCuts.Expected station : stations) {
            List<OmittedRecord.Cause> causes = new ArrayList<>();
            for (List<ChannelId> sensor : sensors(station)) {
                List<ArrayTrace> read = sensor.stream()
                        .map(channel -> read(station, channel, causes))
                        .filter(Objects::nonNull)
                        .toList();
                if (read.size() == sensor.size()
                        && (station.phase() == Phase.P
                                ? verticals.add(read.get(0))
                                : rotate(station, sensor, read, horizontals, causes))) {
                    causes.clear();
                    break;
                }
            }
            causes.stream()
                    .limit(1)
                    .forEach(cause -> omitted.accept(new OmittedRecord(
                            station.event().originUs(), station.station().id(), station.phase(), cause)));
        }
        return horizontals.isEmpty() ? verticals : polarised(horizontals);
    }

    /** Returns the channels that the phase needs of each sensor that has them: seismometers first, and broadband ones before others. */
    private static List<List<ChannelId>> sensors(ArrayCuts.Expected station) {
        boolean p = station.phase() == Phase.P;
        return station.pieces().keySet().stream()
                .filter(channel -> ("Z3".indexOf(channel.component()) >= 0) == p)
                .collect(Collectors.groupingBy(ChannelId::sensor, TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .filter(sensor -> sensor.size() == (p ? 1 : 2))
                .sorted(Comparator.comparing(
                                (List<ChannelId> sensor) -> sensor.get(0).isAccelerometer())
                        .thenComparing(
                                sensor -> "HB".indexOf(sensor.get(0).code().charAt(0)) < 0)
                        .thenComparingDouble(
                                sensor -> -requireNonNull(station.pieces().get(sensor.get(0)))
                                        .rateHz()))
                .toList();
    }

    private @Nullable ArrayTrace read(ArrayCuts.Expected station, ChannelId channel, List<OmittedRecord.Cause> causes) {
        ArrayCuts.Piece piece = requireNonNull(station.pieces().get(channel));
        float[] raw = piece.samples();
        double perUnit = station.prediction().scaleS() * piece.rateHz();
        double centre = Time.seconds(station.expectedUs() - piece.startUs()) * piece.rateHz();
        int from = Math.min(raw.length, (int) centre);
        int to = from;
        while (from > 0 && !Float.isNaN(raw[from - 1])) {
            from--;
        }
        while (to < Math.min(raw.length, centre + station.nextS() * piece.rateHz()) && !Float.isNaN(raw[to])) {
            to++;
        }
        if (Math.min(centre - from, to - centre) < LEAST_REACH * perUnit) {
            causes.add(OmittedRecord.Cause.GAP);
            return null;
        }
        float[] sound = Arrays.copyOfRange(raw, from, to);
        int arrival = (int) centre - from;
        if (IntStream.range(arrival, (int) (arrival + LEAST_REACH * perUnit))
                .allMatch(i -> sound[i] == sound[arrival])) {
            causes.add(OmittedRecord.Cause.FLAT_LINE);
            return null;
        } else if (ClipLevels.UNKNOWN.after(sound).touches(sound, 0, (int) (arrival + 4 * perUnit))) {
            causes.add(OmittedRecord.Cause.CLIPPED);
            return null;
        }
        Response response = network.response(channel, station.expectedUs(), piece.rateHz());
        double step = perUnit / ArrayTrace.UNIT;
        double[] samples = Sinc.forStep(step)
                .read(
                        velocity(sound, arrival, piece.rateHz(), response),
                        centre - from - ArrayTrace.CENTRE * step,
                        step,
                        ArrayTrace.LENGTH);
        ChannelEpoch epoch = network.epoch(channel, station.expectedUs());
        if (epoch != null && epoch.dipDeg() > 45) {
            Arrays.setAll(samples, i -> -samples[i]);
        }
        return new ArrayTrace(
                station.station().id(),
                samples,
                Math.max(0, (int) (ArrayTrace.CENTRE - (centre - from) / step)),
                (int) (ArrayTrace.CENTRE + (to - centre) / step),
                0.5 * step,
                response != null);
    }

    private static double[] velocity(float[] counts, int arrival, double rateHz, @Nullable Response response) {
        double level = IntStream.range(0, arrival)
                .mapToDouble(i -> counts[i])
                .average()
                .orElse(0);
        double[] work = new double[4 * Integer.highestOneBit(counts.length)];
        for (int i = 0; i < counts.length; i++) {
            work[i] = (counts[i] - level) * Fourier.tukey(i, counts.length, 0.05);
        }
        if (response == null) {
            return work;
        }
        Fourier.forward(work);
        Complex[] gains = IntStream.range(1, work.length / 2)
                .mapToObj(bin -> response.at(bin * rateHz / work.length))
                .toArray(Complex[]::new);
        double least =
                WATER_LEVEL * Stream.of(gains).mapToDouble(Complex::abs).max().orElseThrow();
        work[0] = 0;
        work[1] = 0;
        for (int bin = 1; bin < work.length / 2; bin++) {
            Complex gain = gains[bin - 1];
            Complex ground = new Complex(work[2 * bin], work[2 * bin + 1])
                    .multiply(gain.conjugate())
                    .divide(Stats.square(gain.abs()) + least * least);
            work[2 * bin] = ground.getReal();
            work[2 * bin + 1] = ground.getImaginary();
        }
        Fourier.inverse(work);
        return work;
    }

    private boolean rotate(
            ArrayCuts.Expected station,
            List<ChannelId> channels,
            List<ArrayTrace> read,
            List<Horizontal> into,
            List<OmittedRecord.Cause> causes) {
        double[] angles = channels.stream()
                .mapToDouble(channel -> Math.toRadians(azimuthDeg(channel, station.expectedUs())
                        - station.prediction().backAzimuthDeg()))
                .toArray();
        if (!(Math.abs(Math.cos(angles[0] - angles[1])) < Math.sin(Math.toRadians(MOST_SKEW_DEG)))) {
            causes.add(OmittedRecord.Cause.NO_ORIENTATION);
            return false;
        }
        return into.add(new Horizontal(
                mix(read.get(0), Math.cos(angles[0]), read.get(1), Math.cos(angles[1])),
                mix(read.get(0), Math.sin(angles[0]), read.get(1), Math.sin(angles[1]))));
    }

    private double azimuthDeg(ChannelId channel, long timeUs) {
        ChannelEpoch epoch = network.epoch(channel, timeUs);
        if (epoch != null && !Double.isNaN(epoch.azimuthDeg())) {
            return epoch.azimuthDeg();
        }
        return channel.component() == 'N' ? 0 : channel.component() == 'E' ? 90 : Double.NaN;
    }

    /**
     * Projects all stations on the main axis of their summed covariance, in which each has one vote (Adams 2009, section
     * 2.2.1). An axis for each station would turn with its noise, and leave its sign open.
     */
    private static List<ArrayTrace> polarised(List<Horizontal> stations) {
        Band band = Band.above(0.15 / ArrayTrace.UNIT);
        int from = ArrayTrace.CENTRE - 2 * ArrayTrace.UNIT;
        int to = ArrayTrace.CENTRE + 4 * ArrayTrace.UNIT;
        double difference = 0;
        double cross = 0;
        for (Horizontal station : stations) {
            double[] radial = Arrays.copyOfRange(station.radial().filtered(band).samples(), from, to);
            double[] transverse =
                    Arrays.copyOfRange(station.transverse().filtered(band).samples(), from, to);
            double energy = Rows.dot(radial, radial) + Rows.dot(transverse, transverse);
            difference += (Rows.dot(radial, radial) - Rows.dot(transverse, transverse)) / energy;
            cross += 2 * Rows.dot(radial, transverse) / energy;
        }
        double angle = Math.atan2(cross, difference) / 2;
        return stations.stream()
                .map(each -> mix(each.radial(), Math.cos(angle), each.transverse(), Math.sin(angle)))
                .toList();
    }

    private static ArrayTrace mix(ArrayTrace a, double ofA, ArrayTrace b, double ofB) {
        double[] sum = new double[ArrayTrace.LENGTH];
        Arrays.setAll(sum, i -> ofA * a.samples()[i] + ofB * b.samples()[i]);
        return new ArrayTrace(
                a.station(),
                sum,
                Math.max(a.from(), b.from()),
                Math.min(a.to(), b.to()),
                Math.min(a.nyquist(), b.nyquist()),
                a.calibrated() && b.calibrated());
    }
}
