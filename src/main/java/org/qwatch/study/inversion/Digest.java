package org.qwatch.study.inversion;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.qwatch.format.table.Cells;
import org.qwatch.numerics.Stats;

/** A study in words, for the terminal and the report. */
public record Digest(List<Line> lines, List<String> cautions) {
    private static final double MOST_UNSETTLED = 0.05;
    private static final double LEAST_CORRELATION = 0.6;

    /** One topic. */
    public record Line(String topic, String text) {}

    /** Prints the lines, the cautions, and where the files are. */
    public void print(PrintWriter out, Path directory) {
        lines.forEach(line -> out.println(line.topic() + ": " + line.text()));
        cautions.forEach(caution -> out.println("Caution: " + caution));
        out.println("Results are in " + directory);
    }

    /** Returns what is said of every study, after its own lines and before its own cautions. */
    public static Digest of(Study study, List<Line> own, List<String> ownCautions) {
        Image image = study.image();
        Image.Fit fit = image.fit();
        Method method = study.survey().method();
        List<Line> lines = new ArrayList<>(own);
        if (!study.survey().isDifference()) {
            lines.add(new Line(
                    "Background", "Q = %.0f".formatted(1 / image.background().uniform())));
        }
        image.terms().stream()
                .filter(term -> term.kind() == Survey.TermKind.COMMON)
                .forEach(term -> lines.add(new Line(
                        "Common change",
                        "%+.1f ms on all paths alike is left out of the image, as a change of source imitates it"
                                .formatted(1e3 * term.tstarS()))));
        lines.add(new Line(
                "Inversion",
                "Damping %.3g s (%s), smoothing over %s km, at most %d iterations%s%s%s"
                        .formatted(
                                fit.dampingS(),
                                dampingSource(study),
                                plain(method.smoothingKm()),
                                method.limits().iterations(),
                                method.stationTerms() ? ", station terms" : "",
                                method.eventTerms() ? ", event terms" : "",
                                method.offsetAndAverage() ? ", offset and averaged" : "")));
        lines.add(new Line(
                "Fit",
                "Variance reduction %.0f%%: the RMS residual is %.1f ms, from %.1f ms. Noise is about %.1f ms a ray"
                        .formatted(
                                100 * fit.varianceReduction(),
                                1e3 * fit.finalS(),
                                1e3 * fit.uniformS(),
                                1e3 * fit.noiseS())));
        lines.add(new Line(
                "Resolved",
                "%d of %d cells, with about %.0f independent values in the whole model"
                        .formatted(
                                study.sampling().resolved().length,
                                study.survey().grid().cells(),
                                fit.parameters())));
        lines.add(new Line(
                "Errors",
                "Median %.4f in 1/Q, from a jackknife of %d parts"
                        .formatted(Stats.median(image.sigma()), image.jackknifeParts())));
        for (Checkerboard board : study.checkerboards()) {
            lines.add(new Line(
                    plain(board.sideKm()) + " km checkerboard",
                    "Correlation %s, or %s with noise, in the resolved cells, for a contrast of %s in 1/Q"
                            .formatted(
                                    shown(board.score(board.clean(), cell -> true)),
                                    shown(board.score(board.noisy(), cell -> true)),
                                    plain(board.contrast()))));
        }
        Randomness randomness = study.randomness();
        if (randomness != null) {
            lines.add(new Line(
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

    public static String plain(double value) {
        return new BigDecimal(Cells.significant(value)).stripTrailingZeros().toPlainString();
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
            if (!(board.score(board.noisy(), cell -> true).correlation() >= LEAST_CORRELATION)) {
                cautions.add("The " + plain(board.sideKm()) + " km checkerboard comes back poorly on the whole; read"
                        + " features of that size only where it does come back.");
            }
        }
        cautions.addAll(own);
        return List.copyOf(cautions);
    }
}
