package org.qwatch.study.noise;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.table.Schema;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Volcano;
import org.qwatch.numerics.Stats;
import org.qwatch.stage.Pipeline;
import org.qwatch.study.report.Chart;
import org.qwatch.study.report.Quantity;
import org.qwatch.study.report.StudyPage;
import org.qwatch.study.report.StudySummary;

/** Measures correlations one by one, then maps the group velocities, inverts them for Vs, and writes it all. */
public final class NoiseStudy {
    private static final int LEAST_PERIODS = 3;
    private static final int MOST_MAPS = 6;

    private record Mapped(GroupVelocityMap map, int column, Location place) {}

    private static final Schema<MultipleFilter.Reading> REJECTED = StationPair.<MultipleFilter.Reading>table(
                    "rejected", row -> row.velocity().pair())
            .with("period_s", row -> StudySummary.plain(row.velocity().periodS()))
            .number("snr", 1, MultipleFilter.Reading::snr)
            .choice("reason", MultipleFilter.Reading::verdict);

    private static final Schema<Mapped> MAPS = Schema.<Mapped>named("maps")
            .with("period_s", row -> StudySummary.plain(row.map().periodS()))
            .number("latitude", 5, row -> row.place().latitude())
            .number("longitude", 5, row -> row.place().longitude())
            .number("group_km_s", 3, row -> row.map().groupKmS()[row.column()])
            .number("paths", 0, row -> row.map().paths()[row.column()]);

    private static final Schema<ShearProfile.Level> PROFILE = Schema.<ShearProfile.Level>named("profile")
            .number("depth_km", 3, ShearProfile.Level::depthKm)
            .number("vp_km_s", 3, ShearProfile.Level::vpKmS)
            .number("vs_km_s", 3, ShearProfile.Level::vsKmS)
            .number("sigma_km_s", 3, ShearProfile.Level::sigmaKmS)
            .number("resolution", 2, ShearProfile.Level::resolution);

    private final Pipeline pipeline;
    private final DispersionRange search;
    private final List<MultipleFilter.Reading> readings = new ArrayList<>();

    public NoiseStudy(Pipeline pipeline, DispersionRange search) {
        this.pipeline = pipeline;
        this.search = search;
    }

    public void measure(Correlation correlation) {
        readings.addAll(new MultipleFilter(correlation, search).read());
    }

    public int pairs() {
        return readings.size() / search.periodsS().size();
    }

    /** Writes the files, and returns the study in words. */
    public StudySummary write(Path directory) throws IOException {
        Volcano volcano = pipeline.volcano();
        Grid grid = volcano.grid();
        List<GroupVelocity> accepted = readings.stream()
                .filter(each -> each.verdict() == MultipleFilter.Verdict.ACCEPTED)
                .map(MultipleFilter.Reading::velocity)
                .toList();
        List<MultipleFilter.Reading> rejected = readings.stream()
                .filter(each -> each.verdict() != MultipleFilter.Verdict.ACCEPTED)
                .toList();
        List<GroupVelocityMap> curve = accepted.stream()
                .collect(Collectors.groupingBy(GroupVelocity::periodS, TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(each -> GroupVelocityMap.of(each, grid))
                .toList();
        // Where few pairs remain they are not the same mix of paths, and would bend the mean curve.
        int most = curve.stream().mapToInt(GroupVelocityMap::pairs).max().orElse(0);
        List<GroupVelocityMap> usual =
                curve.stream().filter(each -> 3 * each.pairs() >= most).toList();
        Point ground = DispersionRange.ground(accepted.stream()
                .flatMap(each -> Stream.of(each.pair().from(), each.pair().to())));
        ShearProfile profile =
                usual.size() < LEAST_PERIODS ? null : ShearProfile.fit(volcano.velocity(), ground, usual);
        List<GroupVelocityMap> maps = curve.stream()
                .filter(each -> IntStream.of(each.paths()).sum() > 0)
                .toList();

        GroupVelocity.TABLE.write(directory, accepted.stream());
        REJECTED.write(directory, rejected.stream());
        MAPS.write(
                directory,
                maps.stream()
                        .flatMap(map -> IntStream.range(0, map.paths().length)
                                .filter(column -> map.paths()[column] > 0)
                                .mapToObj(column ->
                                        new Mapped(map, column, volcano.frame().location(grid.centre(column))))));
        PROFILE.write(directory, profile == null ? Stream.of() : profile.levels().stream());

        StudySummary summary = summary(accepted, rejected, curve, maps, profile);
        StudyPage page = new StudyPage(
                pipeline,
                new Grid(
                        grid.halfWidthKm(),
                        grid.cellKm(),
                        IntStream.range(0, MOST_MAPS).asDoubleStream().boxed().toList(),
                        MOST_MAPS));
        page.heading("Dispersion").charts(curves(accepted, usual, profile), depths(profile));
        if (!maps.isEmpty()) {
            addMaps(page, maps);
        }
        page.table("Rejected measurements", "These are not in dispersion.csv.", REJECTED, rejected)
                .write(
                        directory,
                        "ambient noise",
                        summary,
                        List.of(),
                        "Made by qwatch. Depths are km below sea level, and errors one standard deviation.");
        return summary;
    }

    private static void addMaps(StudyPage page, List<GroupVelocityMap> maps) {
        int count = Math.min(MOST_MAPS, maps.size());
        List<GroupVelocityMap> shown = IntStream.range(0, count)
                .mapToObj(i -> maps.get(i * (maps.size() - 1) / Math.max(1, count - 1)))
                .toList();
        int area = maps.get(0).paths().length;
        double[] percent = new double[MOST_MAPS * area];
        Arrays.setAll(
                percent,
                at -> at / area < count
                        ? 100
                                * (shown.get(at / area).groupKmS()[at % area]
                                                / shown.get(at / area).meanKmS()
                                        - 1)
                        : Double.NaN);
        page.sheets(
                new Quantity("group_percent", "Group velocity, % from the mean", "percent", 1, percent),
                shown.stream()
                        .map(each ->
                                "%s s, mean %.2f km/s".formatted(StudySummary.plain(each.periodS()), each.meanKmS()))
                        .toList(),
                StudyPage.Colours.RED_LOW,
                3,
                "Along a path that no other crosses, the place of an anomaly is not known. maps.csv has every period.");
    }

    private static Chart curves(
            List<GroupVelocity> accepted, List<GroupVelocityMap> usual, @Nullable ShearProfile profile) {
        List<Chart.Series> series = new ArrayList<>();
        series.add(
                Chart.Series.of("Pairs", Chart.Stroke.DOTS, accepted, GroupVelocity::periodS, GroupVelocity::groupKmS));
        Chart.Series mean = Chart.Series.of(
                "Mean", Chart.Stroke.SOLID, usual, GroupVelocityMap::periodS, GroupVelocityMap::meanKmS);
        series.add(mean);
        if (profile != null) {
            series.add(new Chart.Series("From the profile", Chart.Stroke.DASHED, mean.xs(), profile.predictedKmS()));
        }
        return Chart.of("Rayleigh group velocity", "The mean is of slowness.", "Period, s", "km/s", series);
    }

    private Chart depths(@Nullable ShearProfile profile) {
        List<ShearProfile.Level> levels = profile == null ? List.of() : profile.levels();
        BiFunction<String, ToDoubleFunction<ShearProfile.Level>, Chart.Series> line = (name, speed) -> Chart.Series.of(
                name,
                name.equals("Vs") ? Chart.Stroke.SOLID : Chart.Stroke.DASHED,
                levels,
                speed,
                ShearProfile.Level::depthKm);
        return new Chart(
                "Vs with depth",
                "From the mean curve. Where the error is wide, Vs is only the starting model’s.",
                Chart.Axis.linear("km/s"),
                Chart.Axis.DEPTH,
                List.of(
                        line.apply("Vs", ShearProfile.Level::vsKmS),
                        line.apply(
                                "Start",
                                each -> pipeline.volcano()
                                        .velocity()
                                        .speedKmS(Phase.S, new Point(0, 0, each.depthKm()))),
                        line.apply("One error", each -> each.vsKmS() - each.sigmaKmS()),
                        line.apply("One error", each -> each.vsKmS() + each.sigmaKmS())));
    }

    private StudySummary summary(
            List<GroupVelocity> accepted,
            List<MultipleFilter.Reading> rejected,
            List<GroupVelocityMap> curve,
            List<GroupVelocityMap> maps,
            @Nullable ShearProfile profile) {
        List<StudySummary.Line> lines = new ArrayList<>();
        List<String> cautions = new ArrayList<>();
        lines.add(new StudySummary.Line(
                "Measured",
                "%d of %d values, on %d pair(s), searching %.2f to %.2f km/s"
                        .formatted(
                                accepted.size(), readings.size(), pairs(), search.slowestKmS(), search.fastestKmS())));
        if (!rejected.isEmpty()) {
            lines.add(new StudySummary.Line(
                    "Rejected", StudySummary.counted(rejected.stream().map(MultipleFilter.Reading::verdict))));
        }
        if (curve.isEmpty()) {
            cautions.add(
                    "Nothing could be measured; give longer records, or periods at which the stations are 1.5 wavelengths apart.");
            return new StudySummary(lines, cautions);
        }
        GroupVelocityMap first = curve.get(0);
        GroupVelocityMap last = curve.get(curve.size() - 1);
        lines.add(new StudySummary.Line(
                "Group velocity",
                "A mean %.2f km/s at %s s and %.2f km/s at %s s, with a median error of %.3f km/s"
                        .formatted(
                                first.meanKmS(),
                                StudySummary.plain(first.periodS()),
                                last.meanKmS(),
                                StudySummary.plain(last.periodS()),
                                Stats.median(accepted, GroupVelocity::sigmaKmS))));
        if (maps.isEmpty()) {
            cautions.add("There are no maps, as no period has six paths over the grid.");
        }
        if (profile == null) {
            cautions.add(
                    "There is no Vs profile: it needs three periods, and a starting model that is faster at depth.");
        } else {
            lines.add(new StudySummary.Line(
                    "Vs",
                    "%.2f km/s at the surface. The curve determines about %.1f independent values"
                            .formatted(
                                    profile.levels().get(0).vsKmS(),
                                    profile.levels().stream()
                                            .mapToDouble(ShearProfile.Level::resolution)
                                            .sum())));
        }
        return new StudySummary(lines, cautions);
    }
}
