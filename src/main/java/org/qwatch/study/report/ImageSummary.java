package org.qwatch.study.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.qwatch.format.table.Cells;
import org.qwatch.numerics.Stats;
import org.qwatch.study.inversion.Checkerboard;
import org.qwatch.study.inversion.Image;
import org.qwatch.study.inversion.InversionSettings;
import org.qwatch.study.inversion.MonteCarlo;
import org.qwatch.study.inversion.RaySet;
import org.qwatch.study.inversion.Tomogram;

/** An image of 1/Q and its tests, in words. */
public final class ImageSummary {

    /** The change that more iterations may make in the model, as a share of it. */
    private static final double MOST_UNSETTLED = 0.05;

    private ImageSummary() {}

    /** Returns what is said of every image, after its own lines and before its own cautions. */
    public static StudySummary of(Tomogram tomogram, List<StudySummary.Line> own, List<String> ownCautions) {
        Image image = tomogram.image();
        Image.Fit fit = image.fit();
        InversionSettings method = tomogram.raySet().method();
        List<StudySummary.Line> lines = new ArrayList<>(own);
        if (!tomogram.raySet().isDifference()) {
            lines.add(new StudySummary.Line(
                    "Background", "Q = %.0f".formatted(1 / image.background().uniform())));
        }
        image.terms().stream()
                .filter(term -> term.kind() == RaySet.TermKind.COMMON)
                .forEach(term -> lines.add(new StudySummary.Line(
                        "Common change",
                        "%+.1f ms on all paths alike is left out of the image, as a change of source imitates it"
                                .formatted(1e3 * term.tstarS()))));
        lines.add(new StudySummary.Line(
                "Inversion",
                "Damping %.3g s (%s), smoothing over %s km, at most %d iterations%s%s%s"
                        .formatted(
                                fit.dampingS(),
                                dampingSource(tomogram),
                                StudySummary.plain(method.smoothingKm()),
                                method.limits().iterations(),
                                method.stationTerms() ? ", station terms" : "",
                                method.eventTerms() ? ", event terms" : "",
                                method.offsetAndAverage() ? ", offset and averaged" : "")));
        lines.add(new StudySummary.Line(
                "Fit",
                "Variance reduction %.0f%%: the RMS residual is %.1f ms, from %.1f ms. Noise is about %.1f ms a ray"
                        .formatted(
                                100 * fit.varianceReduction(),
                                1e3 * fit.finalS(),
                                1e3 * fit.uniformS(),
                                1e3 * fit.noiseS())));
        lines.add(new StudySummary.Line(
                "Resolved",
                "%d of %d cells, with about %.0f independent values in the whole model"
                        .formatted(
                                tomogram.coverage().resolved().length,
                                tomogram.raySet().grid().cells(),
                                fit.parameters())));
        lines.add(new StudySummary.Line(
                "Errors",
                "Median %.4f in 1/Q, from a jackknife of %d parts"
                        .formatted(Stats.median(image.sigma()), image.jackknifeParts())));
        for (Checkerboard board : tomogram.checkerboards()) {
            lines.add(new StudySummary.Line(
                    StudySummary.plain(board.sideKm()) + " km checkerboard",
                    "Correlation %s, or %s with noise, in the resolved cells, for a contrast of %s in 1/Q"
                            .formatted(
                                    shown(board.score(board.clean())),
                                    shown(board.score(board.noisy())),
                                    StudySummary.plain(board.contrast()))));
        }
        MonteCarlo monteCarlo = tomogram.monteCarlo();
        if (monteCarlo != null) {
            lines.add(new StudySummary.Line(
                    "Monte Carlo",
                    "%d draws; %.0f%% of the resolved cells have p < 0.05, where chance gives 5%%"
                            .formatted(
                                    monteCarlo.draws(),
                                    100.0
                                            * DoubleStream.of(monteCarlo.beyond())
                                                    .filter(p -> p < 0.05)
                                                    .count()
                                            / tomogram.coverage().resolved().length)));
        }
        return new StudySummary(List.copyOf(lines), cautions(tomogram, ownCautions));
    }

    private static String dampingSource(Tomogram tomogram) {
        if (tomogram.raySet().method().dampingS() != null) {
            return "as given";
        }
        return tomogram.image().curve().distinct() ? "the corner of the L-curve" : "by cross-validation";
    }

    private static String shown(Checkerboard.Score score) {
        return Double.isNaN(score.correlation()) ? "unknown" : Cells.fixed(score.correlation(), 2);
    }

    private static List<String> cautions(Tomogram tomogram, List<String> own) {
        List<String> cautions = new ArrayList<>();
        Image image = tomogram.image();
        if (!image.curve().distinct() && tomogram.raySet().method().dampingS() == null) {
            cautions.add(
                    "The L-curve has no corner, which happens when structure is weak against the noise; compare other values of --damping.");
        }
        if (image.fit().unsettled() > MOST_UNSETTLED) {
            cautions.add("The solver stopped early: more iterations move the model by %.0f%%; raise --iterations."
                    .formatted(100 * image.fit().unsettled()));
        }
        for (Checkerboard board : tomogram.checkerboards()) {
            if (!(board.score(board.noisy()).correlation() >= Checkerboard.LEAST_CORRELATION)) {
                cautions.add("The " + StudySummary.plain(board.sideKm())
                        + " km checkerboard comes back poorly on the whole; read"
                        + " features of that size only where it does come back.");
            }
        }
        cautions.addAll(own);
        return List.copyOf(cautions);
    }
}
