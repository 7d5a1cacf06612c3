package org.qwatch.study.waves;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.text.InputException;
import org.qwatch.numerics.Stats;
import org.qwatch.study.report.StudySummary;

/**
 * The square cells that a model is laid on, absorbing edges and some air included. Making one refuses a model that
 * cannot be computed well, and says what would work.
 *
 * <p>The grid is staggered (Virieux 1986). Cell (column, row) holds the normal stresses at its centre, vx on its left
 * face, vz on its top face and the shear stress at its top left corner.
 */
public final class Mesh {
    /** The thickness of an absorbing edge, in cells. */
    static final int EDGE = 20;

    /** Per shortest wavelength. At five, a fourth-order difference is 1% slow (Levander 1988). */
    private static final double LEAST_CELLS_PER_WAVELENGTH = 5;

    private static final int LEAST_CELLS_ACROSS_BODY = 2;
    private static final int LEAST_CELLS_ACROSS_GRID = 10;
    private static final int AIR_ROWS = 3;

    /** Some hours on two cores. */
    private static final double MOST_UPDATES = 2e12;

    /** Of the longest stable step, which leaves room for the absorbing edges and for rounding. */
    static final double STEP_SHARE = 0.95;

    /** A point of the model, in metres. */
    record Position(double xM, double zM) {}

    final WaveModel model;
    final Topography topography;
    final Relaxation relaxation;
    final double spacingM;
    final int columns;
    final int rows;
    final Position source;
    final List<Position> receivers;

    /** The top of the highest row that holds ground. */
    final double topM;

    private final Path file;

    /** Lays out a model that came from a file, or throws an {@link InputException}. */
    public Mesh(Path file, WaveModel model) {
        this.file = file;
        this.model = model;
        WaveModel.Extent grid = model.grid();
        topography = model.topography() == null ? Topography.FLAT : Topography.read(model.topography());
        relaxation = new Relaxation(model);
        spacingM = grid.spacingM();
        DoubleSummaryStatistics surface = topography.range(grid.widthM());
        if (surface.getMax() >= grid.depthM()) {
            throw refusal("the topography sinks to z = " + plain(surface.getMax())
                    + " m, below the grid; raise grid.depth-m");
        }
        topM = spacingM * Math.floor(surface.getMin() / spacingM);
        source = place("source", model.source().xM(), model.source().zM());
        receivers = model.receivers().stream()
                .map(each -> place("receiver " + each.name(), each.xM(), each.zM()))
                .toList();
        checkSpacing();
        columns = (int) Math.ceil(grid.widthM() / spacingM) + 2 * EDGE;
        rows = (int) Math.ceil((grid.depthM() - topM) / spacingM) + EDGE + AIR_ROWS;
    }

    /** Returns x at a column's left face; the column may be fractional. */
    double xM(double column) {
        return (column - EDGE) * spacingM;
    }

    /** Returns z at a row's top face. */
    double zM(double row) {
        return topM + (row - AIR_ROWS) * spacingM;
    }

    double column(double xM) {
        return xM / spacingM + EDGE;
    }

    double row(double zM) {
        return (zM - topM) / spacingM + AIR_ROWS;
    }

    /** Returns z of the surface, which goes on level through the absorbing edges. */
    double surfaceM(double xM) {
        return topography.zM(Stats.clamp(xM, 0, model.grid().widthM()));
    }

    boolean hasFluidAtEdge() {
        WaveModel.Extent grid = model.grid();
        return model.bodies().stream()
                .anyMatch(body -> body.vsMS() == 0
                        && (body.xM().get(0) < spacingM
                                || body.xM().get(1) > grid.widthM() - spacingM
                                || body.zM().get(1) > grid.depthM() - spacingM));
    }

    double slowestMS() {
        return model.media().stream().mapToDouble(Medium::slowestMS).min().orElseThrow();
    }

    double fastestMS() {
        return model.media().stream().mapToDouble(Medium::vpMS).max().orElseThrow();
    }

    /** Returns the time step to use, given the longest that is stable. */
    double stepS(double stableS) {
        Double given = model.grid().timeStepS();
        if (given != null && given > STEP_SHARE * stableS) {
            throw refusal(
                    "grid.time-step-s is %s, which is unstable at this spacing; set it to %s or less, leave it out, or set grid.spacing-m to %s or more"
                            .formatted(
                                    plain(given),
                                    rounded(STEP_SHARE * stableS, RoundingMode.DOWN),
                                    rounded(spacingM * given / (STEP_SHARE * stableS), RoundingMode.UP)));
        }
        return given != null ? given : STEP_SHARE * stableS;
    }

    InputException refusal(String problemAndCure) {
        return new InputException(file + ": " + problemAndCure);
    }

    private Position place(String name, double xM, @Nullable Double zM) {
        WaveModel.Extent grid = model.grid();
        if (xM < 0 || xM > grid.widthM()) {
            throw refusal(name + " has x-m " + plain(xM) + ", outside the grid; set it between 0 and "
                    + plain(grid.widthM()));
        }
        double surfaceM = surfaceM(xM);
        if (zM != null && (zM < surfaceM - spacingM / 2 || zM > grid.depthM())) {
            throw refusal(
                    "%s has z-m %s, %s; z runs downward, so set it between %s and %s, or leave it out for the surface"
                            .formatted(
                                    name,
                                    plain(zM),
                                    zM < surfaceM ? "in the air" : "below the grid",
                                    plain(surfaceM),
                                    plain(grid.depthM())));
        }
        return new Position(xM, zM == null ? surfaceM : Math.max(zM, surfaceM));
    }

    private void checkSpacing() {
        WaveModel.Extent grid = model.grid();
        double wavelengthM = slowestMS() / model.source().highestHz();
        double coarsestM = wavelengthM / LEAST_CELLS_PER_WAVELENGTH;
        String need = "the shortest wave, of %.3g m at %s Hz, needs %.0f cells"
                .formatted(wavelengthM, plain(model.source().highestHz()), LEAST_CELLS_PER_WAVELENGTH);
        double narrowestM = Math.min(grid.widthM(), grid.depthM() - topM);
        if (narrowestM / LEAST_CELLS_ACROSS_GRID < coarsestM) {
            coarsestM = narrowestM / LEAST_CELLS_ACROSS_GRID;
            need = "the grid needs " + LEAST_CELLS_ACROSS_GRID + " cells each way";
        }
        for (int i = 0; i < model.bodies().size(); i++) {
            WaveModel.Body body = model.bodies().get(i);
            double thinnestM = Math.min(overlap(body.xM(), 0, grid.widthM()), overlap(body.zM(), topM, grid.depthM()));
            if (thinnestM <= 0) {
                throw refusal("bodies." + i
                        + " lies outside the grid or in the air; correct its x-m and z-m, with z downward");
            } else if (thinnestM / LEAST_CELLS_ACROSS_BODY < coarsestM) {
                coarsestM = thinnestM / LEAST_CELLS_ACROSS_BODY;
                need = "bodies." + i + " needs " + LEAST_CELLS_ACROSS_BODY + " cells across";
            }
        }
        String coarsest = rounded(coarsestM, RoundingMode.DOWN);
        if (spacingM > coarsestM * (1 + 1e-9)) {
            throw refusal("grid.spacing-m is %s, which undersamples the model: %s; set it to %s or less%s"
                    .formatted(
                            plain(spacingM),
                            need,
                            coarsest,
                            excess(coarsestM) == null ? "" : ", and make the model smaller or shorter"));
        }
        String excess = excess(spacingM);
        if (excess != null) {
            double finestM = spacingM;
            while (finestM <= coarsestM && excess(finestM) != null) {
                finestM *= 1.01;
            }
            String finest = rounded(finestM, RoundingMode.UP);
            throw refusal(
                    "the model is too large: " + excess + "; "
                            + (Double.parseDouble(finest) <= coarsestM
                                    ? "set grid.spacing-m between " + finest + " and " + coarsest
                                    : "no spacing would do, as above " + coarsest
                                            + " m it is undersampled, so shrink the grid or duration-s, or lower source.peak-hz"));
        }
    }

    /** Says in what way the model would be too large at a spacing, if at all. */
    private @Nullable String excess(double trialM) {
        WaveModel.Extent grid = model.grid();
        double width = grid.widthM() / trialM + 2 * EDGE;
        double cells = width * ((grid.depthM() - topM) / trialM + EDGE + AIR_ROWS);
        // Rows of coefficients are stored once if they are alike, which those that the surface crosses are not.
        double unlikeCells = width
                * ((topography.range(grid.widthM()).getMax() - topM) / trialM
                        + 4 * model.bodies().size());
        int memories = 3 * relaxation.mechanisms();
        double bytes = Float.BYTES * (cells * (5 + memories) + unlikeCells * (9 + memories));
        double freeBytes = 0.8 * Runtime.getRuntime().maxMemory();
        if (bytes > freeBytes) {
            return "its %.3g cells need %.1f GB, and Java has %.1f GB for them (JAVA_OPTS=-Xmx sets that)"
                    .formatted(cells, bytes / 1e9, freeBytes / 1e9);
        }
        double stepS = Objects.requireNonNullElse(
                grid.timeStepS(), STEP_SHARE * trialM / (Derivative.MOST_GAIN * Math.sqrt(2) * fastestMS()));
        double steps = model.durationS() / stepS;
        return cells * steps > MOST_UPDATES
                ? "%.3g cells for %.3g steps are over the limit of %.0e updates".formatted(cells, steps, MOST_UPDATES)
                : null;
    }

    private static double overlap(List<Double> range, double from, double to) {
        return Math.min(range.get(1), to) - Math.max(range.get(0), from);
    }

    private static String plain(double value) {
        return StudySummary.plain(value);
    }

    private static String rounded(double value, RoundingMode mode) {
        return BigDecimal.valueOf(value)
                .round(new MathContext(2, mode))
                .stripTrailingZeros()
                .toPlainString();
    }
}
