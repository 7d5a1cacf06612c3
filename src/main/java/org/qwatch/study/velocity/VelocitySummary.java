package org.qwatch.study.velocity;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qwatch.model.earth.Phase;
import org.qwatch.numerics.Stats;
import org.qwatch.study.inversion.Checkerboard;
import org.qwatch.study.inversion.LCurve;
import org.qwatch.study.report.StudySummary;

/** A velocity study in words. */
final class VelocitySummary {

    private static final double MOST_OUTLIERS = 0.25;

    /** The 3-D model must predict held-out picks this much better than the 1-D one to be worth its detail. */
    private static final double LEAST_GAIN = 0.03;

    private final VelocityStudy.Outcome outcome;
    private final VelocityTables tables;
    private final Solution last;

    VelocitySummary(VelocityStudy.Outcome outcome, VelocityTables tables) {
        this.outcome = outcome;
        this.tables = tables;
        last = outcome.last();
    }

    StudySummary summary() {
        return new StudySummary(lines(), cautions());
    }

    private List<StudySummary.Line> lines() {
        List<Relocation.Located> sound = last.sound();
        Misfit.Spread p = Misfit.Spread.of(sound, last::kept, Phase.P);
        Misfit.Spread s = Misfit.Spread.of(sound, last::kept, Phase.S);
        List<StudySummary.Line> lines = new ArrayList<>();
        lines.add(new StudySummary.Line(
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
        String faults = StudySummary.counted(tables.rejected().stream().map(Arrivals.Rejected::fault));
        lines.add(new StudySummary.Line(
                "Rejected", faults.isEmpty() ? "No picks" : faults + "; rejected.csv lists the picks"));
        for (Phase phase : Phase.values()) {
            Function<Misfit.Stage, Misfit.Spread> all =
                    stage -> phase == Phase.P ? at(stage).p() : at(stage).s();
            if (all.apply(Misfit.Stage.FINAL).picks() > 0) {
                Misfit.Spread listed = all.apply(Misfit.Stage.LISTED);
                Misfit.Spread end = all.apply(Misfit.Stage.FINAL);
                lines.add(new StudySummary.Line(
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
                lines.add(new StudySummary.Line(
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
            lines.add(new StudySummary.Line(
                    "Surface waves",
                    "%d group times fit to an RMS %.1f%%, from %.1f%%"
                            .formatted(
                                    outcome.surfaceWaves().paths().size(),
                                    100 * at(Misfit.Stage.FINAL).groupTimes(),
                                    100 * at(Misfit.Stage.LISTED).groupTimes())));
        }
        lines.add(new StudySummary.Line(
                "Inversion",
                "Damping %.3g s (%s), smoothing over %s km, %d iterations"
                        .formatted(
                                outcome.curve().dampingS(),
                                outcome.settings().dampingS() == null ? "by cross-validation" : "as given",
                                StudySummary.plain(outcome.settings().smoothingKm()),
                                outcome.settings().iterations())));
        lines.add(new StudySummary.Line(
                "Resolved",
                "%d cells in Vp and %d in Vs, of %d"
                        .formatted(
                                outcome.resolution().p().resolved().length,
                                outcome.resolution().s().resolved().length,
                                last.speeds().perturbation().grid().cells())));
        for (VelocityResolution.Board each : outcome.resolution().boards()) {
            Checkerboard.Score score = score(each);
            if (!Double.isNaN(score.correlation())) {
                lines.add(new StudySummary.Line(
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
                .filter(each -> score(each).correlation() < Checkerboard.LEAST_CORRELATION)
                .map(VelocitySummary::name)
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

    private static Checkerboard.Score score(VelocityResolution.Board each) {
        return each.board().score(each.board().noisy());
    }

    private static String name(VelocityResolution.Board each) {
        return StudySummary.plain(each.board().sideKm()) + " km checkerboard of " + each.speed();
    }
}
