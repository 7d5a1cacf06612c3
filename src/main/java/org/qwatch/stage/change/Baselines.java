package org.qwatch.stage.change;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.qwatch.model.earth.Point;
import org.qwatch.model.measurement.LogSpectrum;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.numerics.Stats;
import org.qwatch.stage.measure.SharedSpectrum;

/**
 * Keeps the baselines of one method, and sets each event against them.
 *
 * <p>An event's residual spectra are split into a part that its stations share, which is the source's, and a slope for each
 * station. The shared part is taken out before a spectrum joins a baseline, so the paths of a cell stay consistent with
 * one another even when they saw different events.
 */
public final class Baselines {
    private static final int LEAST_FREQUENCIES = 6;

    /** Frequencies per independent value of a multitaper spectrum. */
    private static final double CORRELATED_HZ = 3;

    /** Scatter that is itself a straight line and so does not fall with bandwidth: directivity, mislocation. */
    private static final double LINE_SCATTER_S = 0.002;

    /** The scatter factor before anything has been seen, and the least that is believed. */
    private static final double FIRST_FACTOR = 4;

    private static final double LEAST_FACTOR = 0.25;

    /** A reading is trusted less once its roughness passes this share of its path's scatter factor: it is misshapen. */
    private static final double ROUGH = 0.5;

    /** One wild value teaches no more about scatter than one of this many standard errors. */
    private static final double WILDEST = 4;

    /** A path's scatter must fall below this share of its usual before its events count as alike. */
    private static final double ALIKE = 0.6;

    /** A late baseline fails its trial when the zones turn out to differ by this many errors from what it assumed. */
    private static final double FAILS_TRIAL = 2;

    /**
     * One path.
     *
     * @param usualFactor its scatter factor when its baseline last grew
     * @param lastS the slope of its last event, with which the next is compared to learn the scatter
     */
    public record Path(
            int cell,
            ChannelId channel,
            PathBaseline baseline,
            double usualFactor,
            Scatter scatter,
            long lastUs,
            double lastS,
            double lastVariance) {
        private Key key() {
            return new Key(cell, channel, baseline.instrument());
        }

        Path with(PathBaseline other, double factor, long timeUs) {
            return new Path(cell, channel, other, factor, scatter, timeUs, lastS, lastVariance);
        }
    }

    public record StationScatter(String station, Scatter scatter) {}

    /** The mean slope that a cell's baseline events shared. */
    public record Common(int cell, int events, double meanS) {}

    public record State(List<Path> paths, List<StationScatter> stations, Scatter network, List<Common> commons) {
        static final State EMPTY = new State(List.of(), List.of(), Scatter.NONE, List.of());
    }

    /** Each instrument keeps its own baseline, so one that returns after a lapse in the metadata finds it again. */
    private record Key(int cell, ChannelId channel, String instrument) {}

    /** A reading that has a baseline, with its own slope and the weighted mean square that is left about it. */
    private record Match(
            Sample.Reading reading, Path path, LogSpectrum residual, LogSpectrum.Line line, double roughness) {
        double variance() {
            return CORRELATED_HZ / line.leverage() + LINE_SCATTER_S * LINE_SCATTER_S;
        }
    }

    private final MonitorSettings settings;
    private final double[] perTstar;
    private final Map<Key, Path> paths = new LinkedHashMap<>();
    private final Map<String, Scatter> stations = new TreeMap<>();
    private final Map<Integer, Common> commons = new TreeMap<>();
    private Scatter network;

    Baselines(MonitorSettings settings, double[] perTstar, State state) {
        this.settings = settings;
        this.perTstar = perTstar;
        state.paths().forEach(path -> paths.put(path.key(), path));
        state.stations().forEach(station -> stations.put(station.station(), station.scatter()));
        state.commons().forEach(common -> commons.put(common.cell(), common));
        network = state.network();
    }

    State state() {
        return new State(
                List.copyOf(paths.values()),
                stations.entrySet().stream()
                        .map(entry -> new StationScatter(entry.getKey(), entry.getValue()))
                        .toList(),
                network,
                List.copyOf(commons.values()));
    }

    /** Gives up on paths that are still earning a baseline and have had no event since a time, so that state stays bounded. */
    void forgetIdle(long beforeUs) {
        paths.values().removeIf(path -> !isClosed(path, false) && path.lastUs() < beforeUs);
    }

    /**
     * Ends the trial of the late baselines that were earned before a time. An intrusion may bring its own earthquakes, and
     * their paths would take it for usual before any estimate has shown it. So a baseline that the zones' changes since
     * then belie is begun again.
     */
    void review(long beforeUs, Supplier<Expectation> since) {
        List<Path> due = paths.values().stream()
                .filter(path -> path.baseline().standing() == PathBaseline.Standing.ON_TRIAL
                        && path.baseline().isEarned(settings)
                        && path.baseline().grownUs() < beforeUs)
                .toList();
        if (due.isEmpty()) {
            return;
        }
        Expectation found = since.get();
        for (Path path : due) {
            PathBaseline baseline = path.baseline();
            double missedS = Math.abs(found.changeS(baseline.seconds()) - baseline.offsetS());

            if (missedS
                    > Math.max(settings.driftS() / 2, FAILS_TRIAL * Math.sqrt(found.variance(baseline.seconds())))) {
                paths.remove(path.key());
            } else {
                paths.put(path.key(), path.with(baseline.confirmed(), path.usualFactor(), path.lastUs()));
            }
        }
    }

    /** Whether a reading comes from another instrument than its path's baseline did. */
    boolean isNewInstrument(int cell, Sample.Reading reading) {
        return !paths.containsKey(new Key(cell, reading.channel(), reading.instrument()))
                && paths.keySet().stream()
                        .anyMatch(key -> key.cell() == cell && key.channel().equals(reading.channel()));
    }

    /** Takes an event, and returns its contrast on the paths whose baselines are closed. It may have no legs. */
    Contrast accept(Sample sample, boolean inPeriod, Expectation expected) {
        List<Path> all =
                sample.readings().stream().map(reading -> path(sample, reading)).toList();
        List<LogSpectrum> residuals = SharedSpectrum.overlapping(
                IntStream.range(0, all.size())
                        .mapToObj(i -> all.get(i)
                                .baseline()
                                .residual(sample.readings().get(i).spectrum()))
                        .toList(),
                perTstar.length - 1);
        int[] known = IntStream.range(0, all.size())
                .filter(i -> residuals.get(i).count() >= LEAST_FREQUENCIES)
                .toArray();
        List<Match> matches = new ArrayList<>();
        double[] shared = new double[perTstar.length];
        double commonS = 0;
        if (known.length >= 2) {
            SharedSpectrum split = SharedSpectrum.of(
                    Arrays.stream(known).mapToObj(residuals::get).toList(), perTstar);
            for (int k = 0; k < known.length; k++) {
                LogSpectrum residual = residuals.get(known[k]);
                LogSpectrum.Line line = split.lines().get(k);
                double roughness = residual.misfit(split.shared(), perTstar, line) / residual.count();
                matches.add(new Match(sample.readings().get(known[k]), all.get(known[k]), residual, line, roughness));
            }
            commonS = trend(split.shared(), matches).slope();
            shared = source(matches, split.shared(), expected);
        }
        List<Contrast.Leg> legs = matches.stream()
                .filter(match -> isClosed(match.path(), inPeriod))
                .map(match -> leg(sample, match))
                .toList();
        learnScatter(sample, matches, inPeriod);
        grow(sample, matches, shared, inPeriod, expected);
        Common common = commons.getOrDefault(sample.cell(), new Common(sample.cell(), 0, 0));
        if (legs.isEmpty()) {
            commons.put(
                    sample.cell(),
                    new Common(
                            sample.cell(),
                            common.events() + 1,
                            common.meanS() + (commonS - common.meanS()) / (common.events() + 1)));
        }
        return new Contrast(sample.eventId(), sample.timeUs(), sample.cell(), commonS - common.meanS(), legs);
    }

    private Path path(Sample sample, Sample.Reading reading) {
        return paths.computeIfAbsent(
                new Key(sample.cell(), reading.channel(), reading.instrument()),
                key -> new Path(
                        sample.cell(),
                        reading.channel(),
                        PathBaseline.empty(sample, reading, perTstar.length),
                        0,
                        Scatter.NONE,
                        sample.timeUs(),
                        0,
                        0));
    }

    private boolean isClosed(Path path, boolean inPeriod) {
        return !inPeriod
                && path.baseline().isEarned(settings)
                && path.baseline().standing() != PathBaseline.Standing.ON_TRIAL;
    }

    /**
     * Returns the part of the residuals that is the source's, to be taken out of a growing baseline. Here the well-known
     * paths outweigh the new ones, or a new path's first events would never average away; and the stations get no slopes of
     * their own beyond the change that is expected of them. Frequencies that no two paths share follow the trend.
     */
    private double[] source(List<Match> matches, double[] shared, Expectation expected) {
        double[] sums = new double[shared.length];
        double[] totals = new double[shared.length];
        for (Match match : matches) {
            LogSpectrum residual = match.residual();
            double changeS = expected.changeS(match.reading().seconds());
            double level = residual.intercept(shared, perTstar, changeS);
            for (int hz = 0; hz < sums.length; hz++) {
                double weight = residual.weights()[hz] * match.path().baseline().counts()[hz];
                totals[hz] += weight;
                sums[hz] += weight * (residual.values()[hz] - level - changeS * perTstar[hz]);
            }
        }
        Arrays.setAll(sums, hz -> sums[hz] / totals[hz]);
        LogSpectrum.Line trend = trend(sums, matches);
        Arrays.setAll(sums, hz -> totals[hz] > 0 ? sums[hz] : trend.intercept() + trend.slope() * perTstar[hz]);
        return sums;
    }

    private LogSpectrum.Line trend(double[] shared, List<Match> matches) {
        double[] weights = new double[shared.length];
        for (Match match : matches) {
            Arrays.setAll(weights, hz -> weights[hz] + match.residual().weights()[hz]);
        }
        return new LogSpectrum(shared, weights).line(new double[shared.length], perTstar);
    }

    private Contrast.Leg leg(Sample sample, Match match) {
        PathBaseline baseline = match.path().baseline();
        double factor = factor(match.path());
        // Events that scatter less than the baseline's did are alike, as in a swarm. The scatter that they lack is an
        // error that they all share.
        double alike = Math.max(0, ALIKE * match.path().usualFactor() - factor) / ALIKE;
        double shared = alike + Math.max(factor, match.path().usualFactor()) * baseline.varianceShare(match.residual());
        double[] extra = new double[baseline.seconds().length];
        Arrays.setAll(extra, i -> match.reading().seconds()[i] - baseline.seconds()[i]);
        Point from = baseline.source();
        return new Contrast.Leg(
                match.reading().channel().stationId(),
                match.line().slope(),
                factor * match.variance() * Math.max(1, match.roughness() / (ROUGH * factor)),
                shared * match.variance() + baseline.offsetVariance(),
                baseline.late(),
                sample.source().plus(-from.eastKm(), -from.northKm(), -from.depthKm()),
                match.reading().seconds(),
                extra);
    }

    private double factor(Path path) {
        double station =
                stations.getOrDefault(path.channel().stationId(), Scatter.NONE).factor(network.factor(FIRST_FACTOR));
        return Math.max(LEAST_FACTOR, path.scatter().factor(station));
    }

    /**
     * Learns from the difference between successive events on a path, which neither a step nor a slow change inflates.
     * What a path teaches its station is rationed by time, so that a swarm of like events does not speak for the rest.
     */
    private void learnScatter(Sample sample, List<Match> matches, boolean inPeriod) {
        double leverage =
                matches.stream().mapToDouble(match -> match.line().leverage()).sum();
        for (Match match : matches.size() < 3 ? List.<Match>of() : matches) {
            Path path = match.path();
            boolean closed = isClosed(path, inPeriod);
            // The event's own term soaks up part of each station's error.
            double variance = match.variance() * Math.max(0.25, 1 - match.line().leverage() / leverage);
            double reference = closed && path.lastVariance() > 0
                    ? path.lastVariance()
                    : variance * path.baseline().varianceShare(match.residual());
            double ratio = Math.min(
                    Stats.square(match.line().slope() - path.lastS()) / (variance + reference),
                    WILDEST * WILDEST * factor(path));
            double ration = Math.min(1, 50.0 * (sample.timeUs() - path.lastUs()) / Time.micros(settings.window()));
            network = network.plus(ratio, ration / matches.size());
            stations.compute(
                    path.channel().stationId(),
                    (station, scatter) -> (scatter == null ? Scatter.NONE : scatter).plus(ratio, ration));
            paths.put(
                    path.key(),
                    new Path(
                            path.cell(),
                            path.channel(),
                            path.baseline(),
                            path.usualFactor(),
                            path.scatter().plus(ratio, 1),
                            sample.timeUs(),
                            closed ? match.line().slope() : 0,
                            closed ? variance : 0));
        }
    }

    private void grow(Sample sample, List<Match> matches, double[] shared, boolean inPeriod, Expectation expected) {
        if (matches.isEmpty()
                && sample.readings().stream().anyMatch(reading -> isClosed(path(sample, reading), inPeriod))) {
            // Nothing ties this event to the cell's closed baselines, so its source would stay in the new ones.
            return;
        }

        for (Sample.Reading reading : sample.readings()) {
            Path path = path(sample, reading);
            if (!path.baseline().takes(sample.timeUs(), inPeriod, settings)
                    || expected.odd().contains(reading.channel().stationId())) {
                continue;
            }
            double changeS = expected.changeS(reading.seconds());
            double[] less = new double[shared.length];
            Arrays.setAll(less, hz -> shared[hz] + changeS * perTstar[hz]);
            LogSpectrum residual = path.baseline().residual(reading.spectrum());
            double level = residual.count() == 0 ? 0 : residual.intercept(less, perTstar, 0);
            Arrays.setAll(less, hz -> less[hz] + level);
            PathBaseline grown = path.baseline().plus(sample, reading, less, inPeriod, expected);
            paths.put(path.key(), path.with(grown, factor(path), sample.timeUs()));
        }
    }
}
