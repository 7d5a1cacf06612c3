package org.qwatch.study.velocity;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Volcano;
import org.qwatch.stage.Pipeline;
import org.qwatch.study.inversion.RayCoverage;
import org.qwatch.study.report.Chart;
import org.qwatch.study.report.ModelFiles;
import org.qwatch.study.report.Quantity;
import org.qwatch.study.report.StudyPage;
import org.qwatch.study.report.StudySummary;

/** A velocity study in maps and charts. */
final class VelocityReport {

    private final Pipeline pipeline;
    private final VelocityStudy.Outcome outcome;
    private final VelocityTables tables;
    private final Solution last;
    private final Grid grid;

    VelocityReport(Pipeline pipeline, VelocityStudy.Outcome outcome, VelocityTables tables) {
        this.pipeline = pipeline;
        this.outcome = outcome;
        this.tables = tables;
        last = outcome.last();
        grid = last.speeds().perturbation().grid();
    }

    /** Writes report.html, model.csv and model.nc. */
    StudySummary write(Path directory) throws IOException {
        RayCoverage p = outcome.resolution().p();
        RayCoverage s = outcome.resolution().s();
        Quantity vp = departure("vp_percent", "Vp, % from the 1-D model", Phase.P);
        Quantity vs = departure("vs_percent", "Vs, % from the 1-D model", Phase.S);
        Quantity vpKmS = new Quantity(
                "vp_km_s",
                "Vp, km/s",
                "km s-1",
                3,
                p.masked(cell -> last.model().speedKmS(Phase.P, grid.centre(cell))));
        Quantity vsKmS = new Quantity(
                "vs_km_s",
                "Vs, km/s",
                "km s-1",
                3,
                s.masked(cell -> last.model().speedKmS(Phase.S, grid.centre(cell))));
        Quantity ratio = new Quantity(
                "vp_over_vs", "Vp/Vs", "1", 3, s.masked(cell -> vpKmS.values()[cell] / vsKmS.values()[cell]));
        Quantity rays = new Quantity(
                "rays",
                "Rays",
                "1",
                0,
                Quantity.where(
                        grid, cell -> p.rays()[cell] + s.rays()[cell] > 0, cell -> p.rays()[cell] + s.rays()[cell]));
        Volcano volcano = pipeline.volcano();
        ModelFiles.write(
                directory,
                new Volcano(volcano.name(), volcano.frame(), last.model(), grid, volcano.zones()),
                List.of(rays, vpKmS, vsKmS, vp, vs, ratio));

        StudyPage page = new StudyPage(pipeline, grid)
                .heading("The model")
                .charts(profiles())
                .map(
                        vp,
                        StudyPage.Colours.RED_LOW,
                        3,
                        "An anomaly’s size is less sure than its place. Read a feature only where the checkerboards return one of its size.")
                .map(vs, StudyPage.Colours.RED_LOW, 3, "Vs follows Vp unless the data part them.")
                .map(ratio, StudyPage.Colours.RANGE, 0.1, "Where both speeds are resolved.")
                .heading("Fit")
                .damping(outcome.curve(), outcome.curve().dampingS())
                .table(
                        "Residuals by stage",
                        "Outliers are included. Held-out picks take no part until the final stage.",
                        Misfit.TABLE,
                        outcome.misfits())
                .table(
                        "Station corrections",
                        "A positive delay is a late arrival.",
                        VelocityTables.correctionTable("station-corrections"),
                        tables.corrections(last))
                .table("Rejected picks", "These take no part in the model.", VelocityTables.REJECTED, tables.rejected())
                .heading("Resolution")
                .coverage(
                        rays,
                        "A cell is resolved if it has five rays of a phase, and rays to two stations meet in or beside it.");
        outcome.resolution()
                .boards()
                .forEach(each -> page.checkerboard(each.speed() + ", %", each.board(), StudyPage.Colours.RED_LOW));
        StudySummary summary = new VelocitySummary(outcome, tables).summary();
        page.write(
                directory,
                "velocity model",
                summary,
                last.sound().stream().map(Relocation.Located::point).toList(),
                "Made by qwatch. Depths are km below sea level. velocity.csv holds the whole model, and model.csv and model.nc the resolved cells.");
        return summary;
    }

    private Quantity departure(String name, String label, Phase phase) {
        return new Quantity(
                name,
                label,
                "percent",
                2,
                outcome.resolution()
                        .of(phase)
                        .masked(cell ->
                                100 * Math.expm1(-last.speeds().perturbation().slower(phase, cell))));
    }

    private Chart profiles() {
        List<Chart.Series> series = new ArrayList<>();
        List<Point> depths = last.speeds().profile().stream()
                .filter(row -> row.depthKm() <= grid.bottomKm())
                .map(row -> new Point(0, 0, row.depthKm()))
                .toList();
        for (Phase phase : Phase.values()) {
            series.add(Chart.Series.of(
                    "Start",
                    Chart.Stroke.DASHED,
                    depths,
                    at -> pipeline.volcano().velocity().speedKmS(phase, at),
                    Point::depthKm));
            series.add(Chart.Series.of(
                    "Best 1-D",
                    Chart.Stroke.SOLID,
                    depths,
                    at -> outcome.layered().model().speedKmS(phase, at),
                    Point::depthKm));
        }
        return new Chart(
                "The 1-D model",
                "Vs on the left and Vp on the right. Below the deepest rays it is a guess.",
                Chart.Axis.linear("km/s"),
                Chart.Axis.DEPTH,
                series);
    }
}
