package org.qwatch.study.distant;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Volcano;
import org.qwatch.numerics.Stats;
import org.qwatch.stage.Pipeline;
import org.qwatch.study.inversion.Checkerboard;
import org.qwatch.study.inversion.Image;
import org.qwatch.study.inversion.InversionSettings;
import org.qwatch.study.inversion.MonteCarlo;
import org.qwatch.study.inversion.RayCoverage;
import org.qwatch.study.inversion.ResolutionSettings;
import org.qwatch.study.report.Chart;
import org.qwatch.study.report.CheckerboardTable;
import org.qwatch.study.report.ImageReport;
import org.qwatch.study.report.ImageSummary;
import org.qwatch.study.report.ModelFiles;
import org.qwatch.study.report.Quantity;
import org.qwatch.study.report.StudyPage;
import org.qwatch.study.report.StudySummary;

/** Inverts what was measured, and writes the tables, model.nc and report.html. */
public final class DistantReport {
    private static final String RELATIVE =
            "All values are relative: each event's mean is unknown, and so is each layer's. They are too coarse for the alarm, and do not feed it.";

    /** Sites and focusing change amplitudes by less than this. */
    private static final double ODD_AMPLITUDE = 10;

    private static final int LEAST_EVENTS = 4;
    private static final int NAMED = 4;

    private final Pipeline pipeline;
    private final Volcano volcano;
    private final ArrayMeasurer measured;
    private final StudyPage page;
    private final List<StudySummary.Line> lines = new ArrayList<>();
    private final List<String> cautions = new ArrayList<>(List.of(RELATIVE));
    private final List<Quantity> quantities = new ArrayList<>();
    private final List<StationMean> means = new ArrayList<>();
    private final CheckerboardTable boards;

    public DistantReport(Pipeline pipeline, ArrayMeasurer measured) {
        this.pipeline = pipeline;
        this.measured = measured;
        volcano = pipeline.volcano();
        page = new StudyPage(pipeline, volcano.grid());
        boards = new CheckerboardTable(volcano.grid(), "phase", "quantity");
    }

    /** Writes the files, once, and returns the study in words. */
    public StudySummary write(
            Path directory, InversionSettings method, ResolutionSettings tests, DoubleConsumer progress)
            throws IOException {
        RelativeValue.TABLE.write(directory, measured.values.stream());
        OmittedRecord.TABLE.write(directory, measured.omissions.stream());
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
                            tests,
                            share -> progress.accept((before + share) / phases.size())));
        }
        progress.accept(1);
        records();
        StationMean.TABLE.write(directory, means.stream());
        boards.write(directory);
        ModelFiles.write(directory, volcano, quantities);
        StudySummary summary =
                new StudySummary(lines, cautions.stream().distinct().toList());
        page.write(
                directory,
                "attenuation from distant sources",
                summary,
                List.of(),
                "Made by qwatch after Adams (2009) and Evans and Zucca (1988). " + RELATIVE
                        + " Depths are km below sea level, and errors one standard deviation.");
        return summary;
    }

    private void stations(Phase phase, List<RelativeValue> values) {
        List<StationMean> own = StationMean.of(phase, values, pipeline.network().get(), volcano.frame());
        means.addAll(own);
        long events = values.stream().map(each -> each.event().id()).distinct().count();
        lines.add(new StudySummary.Line(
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
            lines.add(new StudySummary.Line(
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
        DistantCharts.addStations(page.heading(phase + " waves at the stations"), values, own);
    }

    private void model(
            Phase phase, List<RelativeValue> values, InversionSettings method, @Nullable RelativeImage image) {
        String suffix = phase == Phase.P ? "" : "_s";
        String wave = phase.name().toLowerCase(Locale.ROOT);
        double[] none = Quantity.none(volcano.grid());
        RayCoverage coverage = RayCoverage.of(RelativeImage.attenuation(volcano, phase, values, method));
        MonteCarlo monteCarlo = image == null ? null : image.attenuation().monteCarlo();
        Quantity rays = Quantity.rays("rays" + suffix, phase + " rays", coverage.rays());
        Quantity loss = Quantity.inverseQ(
                "relative_inverse_q" + suffix,
                "Relative 1/Q" + wave,
                image == null ? none : image.attenuation().image().inverseQ());
        Quantity error = Quantity.inverseQ(
                "sigma" + suffix,
                "Jackknife error of 1/Q" + wave,
                image == null ? none : image.attenuation().image().sigma());
        Quantity chance = new Quantity(
                "p_value" + suffix, "p-value of 1/Q" + wave, "1", 6, monteCarlo == null ? none : monteCarlo.beyond());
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
        StudySummary summary = ImageSummary.of(image.attenuation(), List.of(), List.of());
        summary.lines().forEach(line -> lines.add(new StudySummary.Line(phase + ": " + line.topic(), line.text())));
        summary.cautions().forEach(caution -> cautions.add(phase + ": " + caution));
        Image.Fit fit = image.slowness().image().fit();
        lines.add(new StudySummary.Line(
                phase + ": Delays",
                "Variance reduction %.0f%%: the RMS residual is %.3f s, from %.3f s"
                        .formatted(100 * fit.varianceReduction(), fit.finalS(), fit.uniformS())));
        page.heading("The " + phase + " model")
                .map(
                        loss,
                        StudyPage.Colours.RED_HIGH,
                        0.001,
                        "Against the mean of each layer. Red is more attenuating. Steep rays smear a body up and down along them.")
                .map(speed, StudyPage.Colours.RED_LOW, 0.5, "From the delays, along the same rays. Red is slower.");
        ImageReport report = new ImageReport(volcano.frame(), image.attenuation());
        report.addFit(page);
        report.addResolution(page.heading("Resolution of the " + phase + " model"), "1/Q" + wave, rays);
        image.attenuation().checkerboards().forEach(board -> boards.add(board, phase.name(), "inverse_q"));
        for (Checkerboard board : image.slowness().checkerboards()) {
            page.checkerboard(phase + " slowness", board, StudyPage.Colours.RED_HIGH);
            boards.add(board, phase.name(), "velocity");
        }
        report.addUncertainty(page, error, chance);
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
                .collect(Collectors.groupingBy(OmittedRecord::cause, TreeMap::new, Collectors.toList()))
                .forEach((cause, all) -> {
                    List<String> stations =
                            all.stream().map(OmittedRecord::station).distinct().toList();
                    lines.add(new StudySummary.Line(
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
                .charts(measured.sections.stream().map(DistantCharts::records).toArray(Chart[]::new));
        page.table("Stations", "Means over the events.", StationMean.TABLE, means);
        if (!measured.omissions.isEmpty()) {
            page.table("Left out", "Records that gave no value.", OmittedRecord.TABLE, measured.omissions);
        }
    }

    private static double[] times(double factor, double[] values) {
        return DoubleStream.of(values).map(value -> factor * value).toArray();
    }
}
