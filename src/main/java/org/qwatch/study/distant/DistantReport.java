package org.qwatch.study.distant;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.table.Schema;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.waveform.Time;
import org.qwatch.numerics.Stats;
import org.qwatch.stage.Pipeline;
import org.qwatch.study.inversion.Checkerboard;
import org.qwatch.study.inversion.Digest;
import org.qwatch.study.inversion.Image;
import org.qwatch.study.inversion.Method;
import org.qwatch.study.inversion.ModelFiles;
import org.qwatch.study.inversion.Quantity;
import org.qwatch.study.inversion.Randomness;
import org.qwatch.study.inversion.Sampling;
import org.qwatch.study.inversion.Spike;
import org.qwatch.study.inversion.Study;
import org.qwatch.study.inversion.StudyPage;
import org.qwatch.study.inversion.Trials;

/** Inverts what was measured, and writes the tables, model.nc and report.html. */
public final class DistantReport {
    private static final String RELATIVE =
            "All values are relative: each event's mean is unknown, and so is each layer's. They are too coarse for the alarm, and do not feed it.";

    /** Sites and focusing change amplitudes by less than this. */
    private static final double ODD_AMPLITUDE = 10;

    private static final int LEAST_EVENTS = 4;
    private static final int NAMED = 4;

    private record StationMean(
            String station, Phase phase, Point place, int events, double delayS, double tstarS, double amplitude) {}

    private record Scored(Phase phase, String quantity, Checkerboard.Recovery recovery) {}

    private static final Schema<StationMean> MEANS = Schema.<StationMean>named("station-means")
            .text("station", StationMean::station)
            .with("phase", row -> row.phase().name())
            .number("east_km", 2, row -> row.place().eastKm())
            .number("north_km", 2, row -> row.place().northKm())
            .number("events", 0, StationMean::events)
            .number("delay_s", 4, StationMean::delayS)
            .number("relative_tstar_s", 5, StationMean::tstarS)
            .significant("relative_amplitude", StationMean::amplitude);
    private static final Schema<Omission> OMITTED = Schema.<Omission>named("omitted")
            .time("origin_time", Omission::originUs)
            .text("station", Omission::station)
            .with("phase", row -> row.phase().name())
            .choice("reason", Omission::cause);
    private static final Schema<Scored> BOARDS = Checkerboard.scored(
            Schema.<Scored>named("checkerboards")
                    .with("phase", row -> row.phase().name())
                    .text("quantity", Scored::quantity),
            Scored::recovery);

    private final Pipeline pipeline;
    private final Volcano volcano;
    private final ArrayMeasurer measured;
    private final StudyPage page;
    private final List<Digest.Line> lines = new ArrayList<>();
    private final List<String> cautions = new ArrayList<>(List.of(RELATIVE));
    private final List<Quantity> quantities = new ArrayList<>();
    private final List<StationMean> means = new ArrayList<>();
    private final List<Scored> boards = new ArrayList<>();

    public DistantReport(Pipeline pipeline, ArrayMeasurer measured) {
        this.pipeline = pipeline;
        this.measured = measured;
        volcano = pipeline.volcano();
        page = new StudyPage(pipeline, volcano.grid());
    }

    /** Writes the files, once, and returns the study in words. */
    public Digest write(Path directory, Method method, Trials trials, DoubleConsumer progress) throws IOException {
        RelativeValue.TABLE.write(directory, measured.values.stream());
        OMITTED.write(directory, measured.omissions.stream());
        Map<Phase, List<RelativeValue>> phases = measured.values.stream()
                .collect(Collectors.groupingBy(RelativeValue::phase, TreeMap::new, Collectors.toList()));
        int done = 0;
        for (Map.Entry<Phase, List<RelativeValue>> each : phases.entrySet()) {
            int before = done++;
            stations(each.getKey(), each.getValue());
            model(
                    each.getKey(),
                    each.getValue(),
                    method,
                    RelativeImage.of(
                            volcano,
                            each.getKey(),
                            each.getValue(),
                            method,
                            trials,
                            share -> progress.accept((before + share) / phases.size())));
        }
        progress.accept(1);
        records();
        MEANS.write(directory, means.stream());
        BOARDS.write(directory, boards.stream());
        ModelFiles.write(directory, volcano, quantities);
        Digest digest = new Digest(lines, cautions.stream().distinct().toList());
        page.write(
                directory,
                "attenuation from distant sources",
                digest,
                List.of(),
                "Made by qwatch after Adams (2009) and Evans and Zucca (1988). " + RELATIVE
                        + " Depths are km below sea level, and errors one standard deviation.");
        return digest;
    }

    private void stations(Phase phase, List<RelativeValue> values) {
        List<StationMean> own = new ArrayList<>();
        values.stream()
                .collect(Collectors.groupingBy(RelativeValue::station, TreeMap::new, Collectors.toList()))
                .forEach((id, rows) -> own.add(new StationMean(
                        id,
                        phase,
                        volcano.frame()
                                .point(requireNonNull(pipeline.network().get().station(id))
                                        .location()),
                        rows.size(),
                        ArrayReadings.mean(rows, RelativeValue::delayS),
                        ArrayReadings.mean(rows, row -> row.tstarS() / Stats.square(row.sigmaS()))
                                / ArrayReadings.mean(rows, row -> 1 / Stats.square(row.sigmaS())),
                        Stats.median(rows, RelativeValue::amplitude))));
        means.addAll(own);
        long events = values.stream().map(each -> each.event().id()).distinct().count();
        lines.add(new Digest.Line(
                phase + " waves",
                "%d values from %d of %d events at %d stations, typically at %.2g to %.2g Hz, with a median error in t* of %.2g s"
                        .formatted(
                                values.size(),
                                events,
                                measured.listed,
                                own.size(),
                                Stats.median(values, each -> each.band().lowHz()),
                                Stats.median(values, each -> each.band().highHz()),
                                Stats.median(values, RelativeValue::sigmaS))));
        int named = Math.min(NAMED, own.size() / 2);
        for (int sign : new int[] {1, -1}) {
            lines.add(new Digest.Line(
                    (sign > 0 ? "Most" : "Least") + " attenuated " + phase,
                    own.stream()
                            .sorted(Comparator.comparingDouble(each -> -sign * each.tstarS()))
                            .limit(named)
                            .map(each -> "%s %+.2g s".formatted(each.station(), each.tstarS()))
                            .collect(Collectors.joining(", "))));
        }
        for (StationMean each : own) {
            if (each.amplitude() < 0) {
                cautions.add(
                        each.station() + " is upside down in " + phase + ", and was turned over; check its polarity.");
            }
        }
        if (events < LEAST_EVENTS) {
            cautions.add("With fewer than " + LEAST_EVENTS + " events the " + phase
                    + " rays hardly cross, so the model says little of depth; add events from other directions.");
        }
        if (values.stream().anyMatch(each -> !each.calibrated())) {
            cautions.add(
                    "Some records have no response. Unless they are corrected already or their sensors are alike, the instruments' differences read as t*.");
        }
        page.heading(phase + " waves at the stations")
                .charts(profile(values, own, "east", Point::eastKm), profile(values, own, "north", Point::northKm))
                .charts(
                        new StudyPage.Chart(
                                "The two estimators",
                                "They read the same records, so agreement shows consistency and not accuracy.",
                                "t* by waveform matching, s",
                                "By spectral ratios, s",
                                false,
                                List.of(StudyPage.Series.of(
                                        "One record",
                                        StudyPage.Stroke.DOTS,
                                        values,
                                        RelativeValue::matchedS,
                                        RelativeValue::ratioS))),
                        new StudyPage.Chart(
                                "Delay and t*",
                                "Hot or molten rock is both slow and lossy.",
                                "Delay, s",
                                "Relative t*, s",
                                false,
                                List.of(StudyPage.Series.of(
                                        "A station's mean",
                                        StudyPage.Stroke.DOTS,
                                        own,
                                        StationMean::delayS,
                                        StationMean::tstarS))));
    }

    private static StudyPage.Chart profile(
            List<RelativeValue> values, List<StationMean> own, String direction, ToDoubleFunction<Point> km) {
        Map<String, Point> places = own.stream().collect(Collectors.toMap(StationMean::station, StationMean::place));
        return new StudyPage.Chart(
                "Relative t*, going " + direction,
                "Higher is more attenuated.",
                "km " + direction + " of the volcano",
                "s",
                false,
                List.of(
                        StudyPage.Series.of(
                                "One record",
                                StudyPage.Stroke.DOTS,
                                values,
                                each -> km.applyAsDouble(requireNonNull(places.get(each.station()))),
                                RelativeValue::tstarS),
                        StudyPage.Series.of(
                                "A station's mean",
                                StudyPage.Stroke.DOTS,
                                own,
                                each -> km.applyAsDouble(each.place()),
                                StationMean::tstarS)));
    }

    private void model(Phase phase, List<RelativeValue> values, Method method, @Nullable RelativeImage image) {
        String suffix = phase == Phase.P ? "" : "_s";
        String wave = phase.name().toLowerCase(Locale.ROOT);
        double[] none = Quantity.where(volcano.grid(), cell -> false, cell -> 0);
        Sampling sampling = Sampling.of(RelativeImage.attenuation(volcano, phase, values, method));
        Randomness randomness = image == null ? null : image.attenuation().randomness();
        Quantity rays = new Quantity(
                "rays" + suffix,
                phase + " rays",
                "1",
                0,
                IntStream.of(sampling.rays()).asDoubleStream().toArray());
        Quantity loss = new Quantity(
                "relative_inverse_q" + suffix,
                "Relative 1/Q" + wave,
                "1",
                5,
                image == null ? none : image.attenuation().image().inverseQ());
        Quantity error = new Quantity(
                "sigma" + suffix,
                "Jackknife error of 1/Q" + wave,
                "1",
                5,
                image == null ? none : image.attenuation().image().sigma());
        Quantity chance = new Quantity(
                "p_value" + suffix, "p-value of 1/Q" + wave, "1", 6, randomness == null ? none : randomness.beyond());
        Quantity speed = new Quantity(
                "velocity_percent" + suffix,
                "Relative V" + wave + ", %",
                "percent",
                2,
                image == null ? none : times(-100, image.slowness().image().inverseQ()));
        Quantity speedError = new Quantity(
                "velocity_sigma_percent" + suffix,
                "Jackknife error of V" + wave + ", %",
                "percent",
                2,
                image == null ? none : times(100, image.slowness().image().sigma()));
        quantities.addAll(List.of(rays, loss, error, chance, speed, speedError));
        if (image == null) {
            cautions.add("There is no " + phase + " model, as no cell has " + method.leastRays()
                    + " rays and a view from two stations; add events, raise grid.cell-km or lower --min-rays.");
            return;
        }
        Digest digest = Digest.of(image.attenuation(), List.of(), List.of());
        digest.lines().forEach(line -> lines.add(new Digest.Line(phase + ": " + line.topic(), line.text())));
        digest.cautions().forEach(caution -> cautions.add(phase + ": " + caution));
        Image.Fit fit = image.slowness().image().fit();
        lines.add(new Digest.Line(
                phase + ": Delays",
                "Variance reduction %.0f%%: the RMS residual is %.3f s, from %.3f s"
                        .formatted(100 * fit.varianceReduction(), fit.finalS(), fit.uniformS())));
        page.heading("The " + phase + " model")
                .map(
                        loss,
                        StudyPage.Colours.RED_HIGH,
                        0.001,
                        "Against the mean of each layer. Red is more attenuating. Steep rays smear a body up and down along them.")
                .map(speed, StudyPage.Colours.RED_LOW, 0.5, "From the delays, along the same rays. Red is slower.")
                .heading("Resolution of the " + phase + " model")
                .map(
                        new Quantity(
                                rays.name(),
                                rays.label(),
                                "1",
                                0,
                                Quantity.where(
                                        volcano.grid(),
                                        cell -> sampling.rays()[cell] > 0,
                                        cell -> sampling.rays()[cell])),
                        StudyPage.Colours.FROM_ZERO,
                        1,
                        "A cell is resolved if it has enough rays, and rays to two stations meet in or beside it.")
                .map(
                        error,
                        StudyPage.Colours.FROM_ZERO,
                        1e-4,
                        "The scatter that noise causes. It leaves out the blur of the damping.");
        for (Study study : List.of(image.attenuation(), image.slowness())) {
            boolean lossy = study.equals(image.attenuation());
            for (Checkerboard board : study.checkerboards()) {
                page.checkerboard(lossy ? "1/Q" + wave : phase + " slowness", board, StudyPage.Colours.RED_HIGH);
                board.recoveries(volcano.grid())
                        .forEach(each -> boards.add(new Scored(phase, lossy ? "inverse_q" : "velocity", each)));
            }
        }
        page.table(
                "Spike tests",
                "One cell is raised, and inverted without noise. Widths are at half the peak.",
                ModelFiles.<Spike>placed(
                                "spikes",
                                spike -> volcano.frame().location(volcano.grid().centre(spike.cell())))
                        .number("rays", 0, Spike::rays)
                        .number("half_east_km", 1, spike -> spike.half().eastKm())
                        .number("half_north_km", 1, spike -> spike.half().northKm())
                        .number("recovery", 3, Spike::recovery)
                        .number("in_layer", 2, Spike::inLayer),
                image.attenuation().spikes());
    }

    private void records() {
        measured.amplitudes.forEach((station, sizes) -> {
            double size = Stats.median(sizes, each -> each);
            if (size > ODD_AMPLITUDE || size < 1 / ODD_AMPLITUDE) {
                cautions.add("%s is %.0f times %s than the other stations; check its sensor and its gain."
                        .formatted(station, Math.max(size, 1 / size), size < 1 ? "weaker" : "stronger"));
            }
        });
        measured.omissions.stream()
                .collect(Collectors.groupingBy(Omission::cause, TreeMap::new, Collectors.toList()))
                .forEach((cause, all) -> {
                    List<String> stations =
                            all.stream().map(Omission::station).distinct().toList();
                    lines.add(new Digest.Line(
                            "Left out",
                            "%d record(s), of %s%s: %s"
                                    .formatted(
                                            all.size(),
                                            stations.stream().limit(NAMED).collect(Collectors.joining(", ")),
                                            stations.size() > NAMED
                                                    ? " and " + (stations.size() - NAMED) + " more"
                                                    : "",
                                            cause.meaning())));
                });
        page.heading("Records")
                .charts(measured.sketches.stream()
                        .map(sketch -> new StudyPage.Chart(
                                Time.iso(sketch.event().originUs()) + ", " + sketch.phase(),
                                "Filtered, aligned and scaled alike.",
                                "s from the first peak",
                                "",
                                false,
                                Stream.concat(
                                                sketch.traces().stream()
                                                        .map(trace -> new StudyPage.Series(
                                                                "Stations",
                                                                StudyPage.Stroke.SOLID,
                                                                sketch.timesS(),
                                                                trace)),
                                                Stream.of(new StudyPage.Series(
                                                        "Stack",
                                                        StudyPage.Stroke.SOLID,
                                                        sketch.timesS(),
                                                        sketch.stack())))
                                        .toList()))
                        .toArray(StudyPage.Chart[]::new));
        page.table("Stations", "Means over the events.", MEANS, means);
        if (!measured.omissions.isEmpty()) {
            page.table("Left out", "Records that gave no value.", OMITTED, measured.omissions);
        }
    }

    private static double[] times(double factor, double[] values) {
        return DoubleStream.of(values).map(value -> factor * value).toArray();
    }
}
