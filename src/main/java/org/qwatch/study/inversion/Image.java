package org.qwatch.study.inversion;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealVector;
import org.qwatch.numerics.Lsqr;
import org.qwatch.numerics.Stats;

/**
 * The model of 1/Q, or of its change, with its errors and how it was arrived at. Unresolved cells are NaN.
 *
 * @param sigma the jackknife's standard error
 * @param search the uniform values of Q that were tried; empty for a change
 */
public record Image(
        double[] inverseQ,
        double[] sigma,
        int jackknifeParts,
        Background background,
        List<Background.Trial> search,
        LCurve curve,
        Fit fit,
        List<Term> terms) {
    /** Keeps the weights finite when the data hold no noise at all. */
    static final double LEAST_NOISE_S = 1e-5;

    private static final int PROBES = 12;

    /**
     * How well the model fits. Residuals are weighted RMS values.
     *
     * @param uniformS the residual of the uniform Q, or of no change
     * @param noiseS the error of a ray of mean weight, once the errors are scaled to the residuals
     * @param parameters the number of independent values that the data determine
     * @param unsettled the change in the departures, relative to their size, that four times the iterations make
     */
    public record Fit(
            double dampingS, double uniformS, double finalS, double noiseS, double parameters, double unsettled) {
        public double varianceReduction() {
            return 1 - Stats.square(finalS / uniformS);
        }
    }

    /** The part of t* that belongs to one station or event. */
    public record Term(RaySet.TermKind kind, String name, double tstarS) {}

    /** An image, and the inversion that made it. */
    record Made(Image image, Inversion inversion, double[] residualsS) {}

    /** Makes an image without the resolution tests. */
    public static Image of(RaySet raySet, ResolutionSettings tests) {
        return make(raySet, RayCoverage.of(raySet), tests, new ParallelTasks(fraction -> {}))
                .image();
    }

    static Made make(RaySet raySet, RayCoverage coverage, ResolutionSettings tests, ParallelTasks work) {
        List<Equation> given = raySet.equations();
        double[] tstarsS = Equation.values(given, Equation::tstarS);
        double[] residualsS = Inversion.background(raySet, given, tstarsS).residualsS(raySet.grid(), given, tstarsS);
        LCurve curve = LCurve.trace(raySet, residualsS, tests.seed(), work.part(0, 0.25));
        double dampingS = Objects.requireNonNullElse(raySet.method().dampingS(), curve.dampingS());

        // Adams (2009, equation 4.3) scales the errors to the residuals. We count the freedom that the model used.
        Inversion first = new Inversion(raySet, given, dampingS);
        double parameters = first.parameters(PROBES, tests.seed());
        double misfit = Equation.misfit(
                given, first.unexplainedS(residualsS, first.fit().departure()));
        double scale = Math.max(
                misfit * Math.sqrt(given.size() / Math.max(1, given.size() - parameters)),
                LEAST_NOISE_S / Equation.typicalErrorS(given));
        Inversion inversion = new Inversion(
                raySet, given.stream().map(each -> each.scaled(scale)).toList(), dampingS);

        Inversion.Model model = inversion.fit();
        List<RaySet.TermName> names = raySet.terms();
        int parts = Math.min(tests.jackknifeParts(), raySet.places());
        Image image = new Image(
                coverage.masked(cell -> model.inverseQ()[cell]),
                Jackknife.errors(inversion, coverage, parts, tests.seed(), work.part(0.25, 1)),
                parts,
                model.background(),
                raySet.isDifference() ? List.of() : Background.search(given, tstarsS),
                curve,
                fit(inversion, model, parameters),
                IntStream.range(0, names.size())
                        .mapToObj(i -> new Term(
                                names.get(i).kind(),
                                names.get(i).name(),
                                names.get(i).scale() * model.departure().terms()[i]))
                        .sorted(Comparator.comparing(Term::kind).thenComparing(Term::name))
                        .toList());
        return new Made(image, inversion, model.residualsS());
    }

    /** Whether a cell's value is at least twice its error. */
    public boolean isClear(int cell) {
        return inverseQ[cell] > 2 * sigma[cell];
    }

    private static Fit fit(Inversion inversion, Inversion.Model model, double parameters) {
        List<Equation> equations = inversion.equations();
        double[] tstarsS = Equation.values(equations, Equation::tstarS);
        double noiseS = Equation.typicalErrorS(equations);
        Lsqr.Limits limits = inversion.raySet().method().limits();
        RealVector settled = new ArrayRealVector(inversion
                .fit(tstarsS, new Lsqr.Limits(4 * limits.iterations(), limits.tolerance(), limits.condition()))
                .departure()
                .cells());
        return new Fit(
                inversion.dampingS(),
                noiseS
                        * Equation.misfit(
                                equations,
                                Background.less(
                                        equations, tstarsS, model.background().uniform())),
                noiseS * Equation.misfit(equations, inversion.unexplainedS(model.residualsS(), model.departure())),
                noiseS,
                parameters,
                settled.getDistance(new ArrayRealVector(model.departure().cells())) / settled.getNorm());
    }
}
