package org.qwatch.study.velocity;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qwatch.format.table.Cells;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Volcano;
import org.qwatch.numerics.Stats;
import org.qwatch.stage.Pipeline;
import org.qwatch.study.inversion.Checkerboard;
import org.qwatch.study.inversion.Digest;
import org.qwatch.study.inversion.LCurve;
import org.qwatch.study.inversion.ModelFiles;
import org.qwatch.study.inversion.Quantity;
import org.qwatch.study.inversion.Sampling;
import org.qwatch.study.inversion.StudyPage;

/** A velocity study in words, maps and charts. */
final class VelocityReport {
    private static final double LEAST_CORRELATION = 0.6;
    private static final double MOST_OUTLIERS = 0.25;

    /** The 3-D model must predict held-out picks this much better than the 1-D one to be worth its detail. */
    private static final double LEAST_GAIN = 0.03;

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
    Digest write(Path directory) throws IOException {
        Sampling p = outcome.resolution().p();
        Sampling s = outcome.resolution().s();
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
                .charts(profiles(), damping())
                .map(
                        vp,
                        StudyPage.Colours.RED_LOW,
                        3,
                        "An anomaly’s size is less sure than its place. Read a feature only where the checkerboards return one of its size.")
                .map(vs, StudyPage.Colours.RED_LOW, 3, "Vs follows Vp unless the data part them.")
                .map(ratio, StudyPage.Colours.RANGE, 0.1, "Where both speeds are resolved.")
                .heading("Fit")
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
                .map(
                        rays,
                        StudyPage.Colours.FROM_ZERO,
                        1,
                        "A cell is resolved if it has five rays of a phase, and rays to two stations meet in or beside it.");
        outcome.resolution()
                .boards()
                .forEach(each ->
                        page.checkerboard(speed(each.phase()) + ", %", each.board(), StudyPage.Colours.RED_LOW));
        Digest digest = new Digest(lines(), cautions());
        page.write(
                directory,
                "velocity model",
                digest,
                last.sound().stream().map(Relocation.Located::point).toList(),
                "Made by qwatch. Depths are km below sea level. velocity.csv holds the whole model, and model.csv and model.nc the resolved cells.");
        return digest;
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

    private StudyPage.Chart profiles() {
        List<StudyPage.Series> series = new ArrayList<>();
        List<Point> depths = last.speeds().profile().stream()
                .filter(row -> row.depthKm() <= grid.bottomKm())
                .map(row -> new Point(0, 0, row.depthKm()))
                .toList();
        for (Phase phase : Phase.values()) {
            series.add(StudyPage.Series.of(
                    "Start",
                    StudyPage.Stroke.DASHED,
                    depths,
                    at -> pipeline.volcano().velocity().speedKmS(phase, at),
                    Point::depthKm));
            series.add(StudyPage.Series.of(
                    "Best 1-D",
                    StudyPage.Stroke.SOLID,
                    depths,
                    at -> outcome.layered().model().speedKmS(phase, at),
                    Point::depthKm));
        }
        return new StudyPage.Chart(
                "The 1-D model",
                "Vs on the left and Vp on the right. Below the deepest rays it is a guess.",
                "km/s",
                "km below sea level",
                true,
                series);
    }

    private StudyPage.Chart damping() {
        List<LCurve.Knot> knots = outcome.curve().knots();
        ToDoubleFunction<LCurve.Knot> log = knot -> Math.log10(knot.dampingS());
        return new StudyPage.Chart(
                "Damping",
                knots.isEmpty()
                        ? "The damping was given, so none was tried."
                        : "Less damping always fits better. It is lowered only while it also predicts better the picks that a trial leaves out.",
                "log₁₀ of the damping in s",
                "Weighted residual, ms",
                false,
                List.of(
                        StudyPage.Series.of(
                                "Fitted", StudyPage.Stroke.DASHED, knots, log, knot -> 1e3 * knot.residualS()),
                        StudyPage.Series.of(
                                "Predicted", StudyPage.Stroke.SOLID, knots, log, knot -> 1e3 * knot.predictionS())));
    }

    private List<Digest.Line> lines() {
        List<Relocation.Located> sound = last.sound();
        Misfit.Spread p = Misfit.Spread.of(sound, last::kept, Phase.P);
        Misfit.Spread s = Misfit.Spread.of(sound, last::kept, Phase.S);
        List<Digest.Line> lines = new ArrayList<>();
        lines.add(new Digest.Line(
                "Data",
                "%d of %d events, with %d P and %d S picks. They moved by a median %.2f km"
                        .formatted(
                                sound.size(),
                                outcome.arrivals().events().size(),
                                p.picks(),
                                s.picks(),
                                Stats.median(
                                        sound,
                                        each -> each.point()
                                                .distanceKm(each.earthquake().listed())))));
        Map<Arrivals.Fault, Long> faults = tables.rejected().stream()
                .collect(Collectors.groupingBy(Arrivals.Rejected::fault, TreeMap::new, Collectors.counting()));
        lines.add(new Digest.Line(
                "Rejected",
                faults.isEmpty()
                        ? "No picks"
                        : faults.entrySet().stream()
                                .map(each -> each.getValue() + " " + Cells.name(each.getKey()))
                                .collect(Collectors.joining(", ", "", "; rejected.csv lists the picks"))));
        for (Phase phase : Phase.values()) {
            Function<Misfit.Stage, Misfit.Spread> all =
                    stage -> phase == Phase.P ? at(stage).p() : at(stage).s();
            if (all.apply(Misfit.Stage.FINAL).picks() > 0) {
                Misfit.Spread listed = all.apply(Misfit.Stage.LISTED);
                Misfit.Spread end = all.apply(Misfit.Stage.FINAL);
                lines.add(new Digest.Line(
                        phase + " residuals",
                        "RMS %.3f s, from %.3f s as listed, or %.3f s without the rejected picks. Median %.3f s, from %.3f s"
                                .formatted(
                                        end.rmsS(),
                                        listed.rmsS(),
                                        (phase == Phase.P ? p : s).rmsS(),
                                        end.medianS(),
                                        listed.medianS())));
            }
            if (heldOut(Misfit.Stage.THREE_D, phase).picks() > 0) {
                lines.add(new Digest.Line(
                        "Held-out " + phase,
                        "Median of %d picks: %.3f s after relocation alone, %.3f s in 1-D, %.3f s in 3-D"
                                .formatted(
                                        heldOut(Misfit.Stage.THREE_D, phase).picks(),
                                                heldOut(Misfit.Stage.RELOCATED, phase)
                                                        .medianS(),
                                        heldOut(Misfit.Stage.ONE_D, phase).medianS(),
                                                heldOut(Misfit.Stage.THREE_D, phase)
                                                        .medianS())));
            }
        }
        if (!outcome.surfaceWaves().paths().isEmpty()) {
            lines.add(new Digest.Line(
                    "Surface waves",
                    "%d group times fit to an RMS %.1f%%, from %.1f%%"
                            .formatted(
                                    outcome.surfaceWaves().paths().size(),
                                    100 * at(Misfit.Stage.FINAL).groupTimes(),
                                    100 * at(Misfit.Stage.LISTED).groupTimes())));
        }
        lines.add(new Digest.Line(
                "Inversion",
                "Damping %.3g s (%s), smoothing over %s km, %d iterations"
                        .formatted(
                                outcome.curve().dampingS(),
                                outcome.settings().dampingS() == null ? "by cross-validation" : "as given",
                                Digest.plain(outcome.settings().smoothingKm()),
                                outcome.settings().iterations())));
        lines.add(new Digest.Line(
                "Resolved",
                "%d cells in Vp and %d in Vs, of %d"
                        .formatted(
                                outcome.resolution().p().resolved().length,
                                outcome.resolution().s().resolved().length,
                                grid.cells())));
        for (Resolution.Board each : outcome.resolution().boards()) {
            Checkerboard.Score score = score(each);
            if (!Double.isNaN(score.correlation())) {
                lines.add(new Digest.Line(
                        name(each),
                        "Correlation %.2f with noise, at %.0f%% of its amplitude"
                                .formatted(score.correlation(), 100 * score.amplitude())));
            }
        }
        return lines;
    }

    private List<String> cautions() {
        List<String> cautions = new ArrayList<>();
        ToDoubleFunction<Misfit.Stage> heldOutS = stage -> Stream.of(Phase.values())
                .mapToDouble(phase -> heldOut(stage, phase).medianS())
                .filter(Double::isFinite)
                .sum();
        if (heldOutS.applyAsDouble(Misfit.Stage.ONE_D) == 0) {
            cautions.add("No event has picks to spare, so nothing was held out and the model is untested.");
        } else if (heldOutS.applyAsDouble(Misfit.Stage.THREE_D)
                > (1 - LEAST_GAIN) * heldOutS.applyAsDouble(Misfit.Stage.ONE_D)) {
            cautions.add(
                    "The 3-D model predicts held-out picks no better than the 1-D one; prefer velocity-1d.csv, with linear interpolation and station-corrections-1d.csv.");
        }
        if (at(Misfit.Stage.FINAL).s().picks() == 0
                && outcome.surfaceWaves().paths().isEmpty()) {
            cautions.add("There are no S picks, so Vs only keeps the starting model's ratio to Vp.");
        }
        List<LCurve.Knot> knots = outcome.curve().knots();
        if (!knots.isEmpty() && outcome.curve().dampingS() <= knots.get(0).dampingS()) {
            cautions.add("The least damping that was tried predicts best, as happens when clustered events share their"
                    + " errors. Single cells may then be far too strong; compare a larger --damping.");
        }
        if (outcome.surfaceWaves().outside() > 0) {
            cautions.add(outcome.surfaceWaves().outside()
                    + " group velocities are left out, as their paths leave the grid.");
        }
        String suspects = tables.corrections(last).stream()
                .filter(each -> each.outliers() >= Arrivals.LEAST_PICKS
                        && each.outliers() > MOST_OUTLIERS * (each.kept() + each.outliers()))
                .map(each -> each.key().station() + " " + each.key().phase())
                .collect(Collectors.joining(", "));
        if (!suspects.isEmpty()) {
            cautions.add(
                    "Over a quarter of the picks are outliers at " + suspects + "; check the clock and the position.");
        }
        String poor = outcome.resolution().boards().stream()
                .filter(each -> score(each).correlation() < LEAST_CORRELATION)
                .map(VelocityReport::name)
                .collect(Collectors.joining(", "));
        if (!poor.isEmpty()) {
            cautions.add(
                    "These come back poorly on the whole, so read features of their size only where they do come back: "
                            + poor + ".");
        }
        return cautions;
    }

    private Misfit at(Misfit.Stage stage) {
        return outcome.misfits().stream()
                .filter(each -> each.stage() == stage)
                .findFirst()
                .orElseThrow();
    }

    private Misfit.Spread heldOut(Misfit.Stage stage, Phase phase) {
        return phase == Phase.P ? at(stage).heldOutP() : at(stage).heldOutS();
    }

    private static Checkerboard.Score score(Resolution.Board each) {
        return each.board().score(each.board().noisy(), cell -> true);
    }

    private static String name(Resolution.Board each) {
        return Digest.plain(each.board().sideKm()) + " km checkerboard of " + speed(each.phase());
    }

    private static String speed(Phase phase) {
        return phase == Phase.P ? "Vp" : "Vs";
    }
}
