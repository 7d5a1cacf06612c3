package org.qwatch.study.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.qwatch.format.table.Cells;
import org.qwatch.numerics.Stats;
import org.qwatch.study.inversion.Checkerboard;
import org.qwatch.study.inversion.Image;
import org.qwatch.study.inversion.Method;
import org.qwatch.study.inversion.Randomness;
import org.qwatch.study.inversion.Study;
import org.qwatch.study.inversion.Survey;

/** An image of 1/Q and its tests, in words. */
public final class ImageSummary {

    /** The change that more iterations may make in the model, as a share of it. */
    private static final double MOST_UNSETTLED = 0.05;

    private ImageSummary() {}

    /** Returns what is said of every image, after its own lines and before its own cautions. */
    public static Digest of(Study study, List<Digest.Line> own, List<String> ownCautions) {
        Image image = study.image();
        Image.Fit fit = image.fit();
        Method method = study.survey().method();
        List<Digest.Line> lines = new ArrayList<>(own);
        if (!study.survey().isDifference()) {
            lines.add(new Digest.Line(
                    "Background", "Q = %.0f".formatted(1 / image.background().uniform())));
        }
        image.terms().stream()
                .filter(term -> term.kind() == Survey.TermKind.COMMON)
                .forEach(term -> lines.add(new Digest.Line(
                        "Common change",
                        "%+.1f ms on all paths alike is left out of the image, as a change of source imitates it"
                                .formatted(1e3 * term.tstarS()))));
        lines.add(new Digest.Line(
                "Inversion",
                "Damping %.3g s (%s), smoothing over %s km, at most %d iterations%s%s%s"
                        .formatted(
                                fit.dampingS(),
                                dampingSource(study),
                                Digest.plain(method.smoothingKm()),
                                method.limits().iterations(),
                                method.stationTerms() ? ", station terms" : "",
                                method.eventTerms() ? ", event terms" : "",
                                method.offsetAndAverage() ? ", offset and averaged" : "")));
        lines.add(new Digest.Line(
                "Fit",
                "Variance reduction %.0f%%: the RMS residual is %.1f ms, from %.1f ms. Noise is about %.1f ms a ray"
                        .formatted(
                                100 * fit.varianceReduction(),
                                1e3 * fit.finalS(),
                                1e3 * fit.uniformS(),
                                1e3 * fit.noiseS())));
        lines.add(new Digest.Line(
                "Resolved",
                "%d of %d cells, with about %.0f independent values in the whole model"
                        .formatted(
                                study.sampling().resolved().length,
                                study.survey().grid().cells(),
                                fit.parameters())));
        lines.add(new Digest.Line(
                "Errors",
                "Median %.4f in 1/Q, from a jackknife of %d parts"
                        .formatted(Stats.median(image.sigma()), image.jackknifeParts())));
        for (Checkerboard board : study.checkerboards()) {
            lines.add(new Digest.Line(
                    Digest.plain(board.sideKm()) + " km checkerboard",
                    "Correlation %s, or %s with noise, in the resolved cells, for a contrast of %s in 1/Q"
                            .formatted(
                                    shown(board.score(board.clean())),
                                    shown(board.score(board.noisy())),
                                    Digest.plain(board.contrast()))));
        }
        Randomness randomness = study.randomness();
        if (randomness != null) {
            lines.add(new Digest.Line(
                    "Monte Carlo",
                    "%d draws; %.0f%% of the resolved cells have p < 0.05, where chance gives 5%%"
                            .formatted(
                                    randomness.draws(),
                                    100.0
                                            * DoubleStream.of(randomness.beyond())
                                                    .filter(p -> p < 0.05)
                                                    .count()
                                            / study.sampling().resolved().length)));
        }
        return new Digest(List.copyOf(lines), cautions(study, ownCautions));
    }

    private static String dampingSource(Study study) {
        if (study.survey().method().dampingS() != null) {
            return "as given";
        }
        return study.image().curve().distinct() ? "the corner of the L-curve" : "by cross-validation";
    }

    private static String shown(Checkerboard.Score score) {
        return Double.isNaN(score.correlation()) ? "unknown" : Cells.fixed(score.correlation(), 2);
    }

    private static List<String> cautions(Study study, List<String> own) {
        List<String> cautions = new ArrayList<>();
        Image image = study.image();
        if (!image.curve().distinct() && study.survey().method().dampingS() == null) {
            cautions.add(
                    "The L-curve has no corner, which happens when structure is weak against the noise; compare other values of --damping.");
        }
        if (image.fit().unsettled() > MOST_UNSETTLED) {
            cautions.add("The solver stopped early: more iterations move the model by %.0f%%; raise --iterations."
                    .formatted(100 * image.fit().unsettled()));
        }
        for (Checkerboard board : study.checkerboards()) {
            if (!(board.score(board.noisy()).correlation() >= Checkerboard.LEAST_CORRELATION)) {
                cautions.add(
                        "The " + Digest.plain(board.sideKm()) + " km checkerboard comes back poorly on the whole; read"
                                + " features of that size only where it does come back.");
            }
        }
        cautions.addAll(own);
        return List.copyOf(cautions);
    }
}
