package org.qwatch.validation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.event.Event;
import org.qwatch.model.measurement.EventClass;
import org.qwatch.model.measurement.MeasuredEvent;
import org.qwatch.model.measurement.Measurement;
import org.qwatch.model.measurement.Outcome;
import org.qwatch.model.measurement.PathMeasurement;
import org.qwatch.model.network.Station;
import org.qwatch.model.status.Snapshot;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Watermark;
import org.qwatch.simulate.Plan;
import org.qwatch.simulate.Quake;
import org.qwatch.simulate.SierraNegra;
import org.qwatch.simulate.Simulation;
import org.qwatch.simulate.TruePath;
import org.qwatch.stage.Pipeline;
import org.qwatch.stage.change.Monitor;

/**
 * Simulates measured events directly, without waveforms, so that decades take seconds. Each t* carries scatter with heavy tails, a
 * term for its event, a ripple for its site, a band of its own, and a drift of its station that lasts about two weeks.
 */
public final class Measurements {
    private static final double SCATTER_S = 0.006;
    private static final double DRIFT_S = 0.0015;
    private static final double DRIFT_DAYS = 14;

    private final Random random;
    private final List<Station> stations;
    private final double[] driftsS;
    private final List<MeasuredEvent> measuredEvents = new ArrayList<>();
    private long lastUs = Plan.START_US;

    private Measurements(long seed, List<Station> stations) {
        this.stations = stations;
        driftsS = new double[stations.size()];
        random = new Random(seed);
        Arrays.setAll(driftsS, station -> DRIFT_S * random.nextGaussian());
    }

    public static List<MeasuredEvent> of(Plan plan) {
        return of(plan, quake -> quake);
    }

    /** Each earthquake may be moved first, or left out by giving null. */
    public static List<MeasuredEvent> of(Plan plan, UnaryOperator<Quake> change) {
        return of(plan, change, path -> false);
    }

    /** Some paths may be recorded and yet give no t*. */
    public static List<MeasuredEvent> of(Plan plan, UnaryOperator<Quake> change, Predicate<TruePath> rejected) {
        return of(plan, change, rejected, 1);
    }

    /** Gives each station neighbours that share its true t*, for a larger network. */
    public static List<MeasuredEvent> atMoreStations(Plan plan, int times) {
        return of(plan, quake -> quake, path -> false, times);
    }

    private static List<MeasuredEvent> of(
            Plan plan, UnaryOperator<Quake> change, Predicate<TruePath> rejected, int times) {
        Simulation simulation = new Simulation(plan);
        List<Station> stations = new ArrayList<>(simulation.edifice().stations());
        for (int copy = 1; copy < times; copy++) {
            for (Station station : simulation.edifice().stations()) {
                Point beside =
                        SierraNegra.FRAME.point(station.location()).plus(Math.sin(2.0 * copy), Math.cos(2.0 * copy), 0);
                stations.add(new Station("N" + copy + station.id().substring(2), SierraNegra.FRAME.location(beside)));
            }
        }
        Measurements made = new Measurements(plan.seed(), stations);
        simulation.quakes().stream()
                .map(change)
                .filter(Objects::nonNull)
                .forEach(quake -> made.add(quake, simulation.paths(quake), rejected));
        made.measuredEvents.add(new MeasuredEvent(
                made.measuredEvents.size(),
                new Watermark(Plan.START_US, plan.timeUs(plan.days()), true),
                List.of(),
                List.of(),
                null));
        return made.measuredEvents;
    }

    public static List<Snapshot> monitor(Pipeline pipeline, List<MeasuredEvent> measuredEvents) {
        Monitor monitor = pipeline.monitor(null);
        return measuredEvents.stream()
                .flatMap(measuredEvent -> monitor.accept(measuredEvent).stream())
                .toList();
    }

    private void add(Quake quake, List<TruePath> truths, Predicate<TruePath> rejected) {
        double kept = Math.exp(-(quake.originUs() - lastUs) / (DRIFT_DAYS * Time.DAY));
        Arrays.setAll(
                driftsS,
                station -> kept * driftsS[station] + Math.sqrt(1 - kept * kept) * DRIFT_S * random.nextGaussian());
        lastUs = quake.originUs();
        double eventS = 0.008 * random.nextGaussian();
        List<PathMeasurement> paths = new ArrayList<>();
        for (int station = 0; station < driftsS.length; station++) {
            if (random.nextDouble() < 0.85) {
                double errorS = SCATTER_S * random.nextGaussian() * (random.nextDouble() < 0.05 ? 3 : 1);
                TruePath truth = truths.get(2 * station % truths.size());
                PathMeasurement path = path(station, truth, eventS + driftsS[station] + errorS);
                paths.add(rejected.test(truth) ? withoutFit(path) : path);
            }
        }
        Point found = quake.source()
                .plus(0.2 * random.nextGaussian(), 0.2 * random.nextGaussian(), 0.4 * random.nextGaussian());
        Event event = new Event(
                "e" + quake.number(),
                quake.originUs(),
                SierraNegra.FRAME.location(found),
                0.2,
                0.4,
                0.05,
                90,
                Event.Quality.GOOD,
                List.of());
        Measurement measurement = new Measurement(
                event,
                EventClass.VOLCANO_TECTONIC,
                new Measurement.Source(quake.cornerHz(), 1, false, 1e11),
                Double.NaN,
                Double.NaN,
                paths,
                List.of(),
                "",
                List.of());
        measuredEvents.add(new MeasuredEvent(
                measuredEvents.size(),
                new Watermark(Plan.START_US, quake.originUs(), false),
                List.of(),
                List.of(),
                measurement));
    }

    private PathMeasurement path(int index, TruePath truth, double errorS) {
        Station station = stations.get(index);
        int lowHz = 2 + random.nextInt(3);
        int highHz = 18 + random.nextInt(17);
        double tstarS = truth.tstarS() + errorS;
        float[] path = new float[36];
        float[] noise = new float[36];
        for (int hz = 0; hz < path.length; hz++) {
            double value = -Math.PI * hz * tstarS + 0.5 * Math.sin(hz / 3.0 + index) + 0.2 * random.nextGaussian();
            path[hz] = hz < lowHz || hz > highHz ? Float.NaN : (float) value;
            noise[hz] = -2;
        }
        PathMeasurement.Fit fit = new PathMeasurement.Fit(
                tstarS,
                SCATTER_S,
                false,
                truth.cornerHz(),
                false,
                lowHz,
                highHz,
                7,
                0.2,
                Double.NaN,
                Double.NaN,
                Double.NaN,
                false);
        return new PathMeasurement(
                ChannelId.parse(station.id() + ".00.HHZ"),
                Phase.P,
                Outcome.ACCEPTED,
                station.location(),
                "one",
                true,
                truth.travelS(),
                null,
                new PathMeasurement.Spectra(new float[36], noise, path, path),
                fit);
    }

    private static PathMeasurement withoutFit(PathMeasurement path) {
        return new PathMeasurement(
                path.channel(),
                Phase.P,
                Outcome.LOW_SNR,
                path.receiver(),
                "one",
                true,
                path.travelS(),
                null,
                null,
                null);
    }
}
