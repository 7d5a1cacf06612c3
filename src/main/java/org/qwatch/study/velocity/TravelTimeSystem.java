package org.qwatch.study.velocity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Ray;
import org.qwatch.model.earth.StationCorrections;
import org.qwatch.model.inversion.CellInversion;
import org.qwatch.numerics.Lsqr;
import org.qwatch.numerics.Rows;
import org.qwatch.numerics.Symmetric;
import org.qwatch.study.inversion.CellSystem;
import org.qwatch.study.inversion.ParallelTasks;
import org.qwatch.study.inversion.SourceCube;

/**
 * The travel times, linearised about a solution along rays traced through it:
 *
 * <pre>
 * residual = Σ (time near node) δ ln slowness + ∇t · δ hypocentre + δ origin + δ correction
 * </pre>
 *
 * <p>It solves for the whole perturbation and the whole corrections, not for their steps, so damping means the same
 * after any number of iterations. Hypocentres are free, and are thrown away: they are located anew in the new model.
 *
 * <p>The events of one cell share most of what the model cannot hold, so their errors are widened until a swarm counts
 * for little more than one event. Otherwise its thousands of picks overrule any damping.
 */
final class TravelTimeSystem {
    private static final Lsqr.Limits LIMITS = new Lsqr.Limits(150, 1e-4, 1e8);
    private static final int BATCH = 50;

    /** A hypocentre may move this many of its standard errors at the cost of one residual's: freely, in effect. */
    private static final double HYPOCENTRE_FREEDOM = 30;

    /** Corrections have heavy tails too: one that is large already, as from a wrong clock, is held this much less. */
    private static final double CORRECTION_TAIL = 0.5;

    /** A datum: its row, and its residual plus what the present perturbation and correction explain. */
    record Datum(CellInversion.Row row, double seconds, Phase phase, Point source, Point receiver) {

        Datum with(double otherS) {
            return new Datum(row, otherS, phase, source, receiver);
        }

        double residualS(CellSystem.Model model) {
            return model.residualS(seconds, row.crossing(), row.terms());
        }
    }

    private final Solution solution;
    private final Perturbation perturbation;
    private final double[] correctionsS;
    private final List<Datum> data = new ArrayList<>();
    private final Map<SourceCube, Long> eventsInCube;

    /**
     * Traces the rays.
     *
     * @param correction the expected size of a station correction, in errors of a pick
     * @param strict whether outliers are dropped, and not only given little weight
     */
    TravelTimeSystem(
            Solution solution,
            Grid nodes,
            List<StationCorrections.Key> terms,
            List<Datum> surfaceWaves,
            double correction,
            boolean strict) {
        this.solution = solution;
        perturbation = solution.speeds().perturbation();
        correctionsS = new double[terms.size()];
        PickErrors errors = solution.errors();
        Arrays.setAll(
                correctionsS,
                term -> Math.hypot(
                        correction * (terms.get(term).phase() == Phase.P ? errors.pS() : errors.sS()),
                        CORRECTION_TAIL * solution.delaysS()[term]));
        List<Relocation.Located> events = solution.sound();
        eventsInCube = events.stream()
                .collect(Collectors.groupingBy(
                        event -> SourceCube.of(event.point(), nodes.cellKm()), Collectors.counting()));
        new ParallelTasks(fraction -> {})
                .each((events.size() + BATCH - 1) / BATCH, batch -> {
                    SensitivityKernel kernel = new SensitivityKernel(perturbation);
                    return IntStream.range(batch * BATCH, Math.min(events.size(), (batch + 1) * BATCH))
                            .mapToObj(i -> equations(events.get(i), terms.size() + 4 * i, nodes, kernel, strict))
                            .flatMap(List::stream)
                            .toList();
                })
                .forEach(data::addAll);
        data.addAll(surfaceWaves);
    }

    List<Datum> data() {
        return data;
    }

    /** Returns the present solution, to start from. */
    CellSystem.Model present() {
        double[] terms = new double[correctionsS.length];
        Arrays.setAll(terms, term -> solution.delaysS()[term] / correctionsS[term]);
        return new CellSystem.Model(perturbation.values(), terms, 0);
    }

    double[] delaysS(CellSystem.Model answer) {
        double[] delaysS = new double[correctionsS.length];
        Arrays.setAll(delaysS, term -> term < answer.terms().length ? answer.terms()[term] * correctionsS[term] : 0);
        return delaysS;
    }

    /** Solves for some data on this system's rows. */
    CellSystem.Model solve(List<Datum> chosen, CellInversion.Prior prior, CellSystem.Model start) {
        return new CellSystem(
                        perturbation.grid(), chosen.stream().map(Datum::row).toList(), prior)
                .solve(chosen.stream().mapToDouble(Datum::seconds).toArray(), start, LIMITS);
    }

    /** The hypocentre's columns are made orthonormal, without which LSQR needs many times the iterations. */
    private List<Datum> equations(
            Relocation.Located event, int firstTerm, Grid nodes, SensitivityKernel kernel, boolean strict) {
        List<Relocation.Residual> picks = strict ? solution.kept(event) : event.fitted();
        double[][] normal = Relocation.prior(nodes.cellKm());
        double[][] slopes = new double[4][picks.size()];
        double[] errorsS = new double[picks.size()];
        double shared = Math.sqrt(
                SourceCube.varianceFactor(eventsInCube.getOrDefault(SourceCube.of(event.point(), nodes.cellKm()), 1L)));
        for (int i = 0; i < errorsS.length; i++) {
            Arrivals.Arrival arrival = picks.get(i).arrival();
            errorsS[i] =
                    shared * solution.errors().widenedS(arrival, picks.get(i).seconds());
            double[] own = Relocation.slopes(
                    solution.model().timesTo(arrival.phase(), arrival.receiver()), event.point(), nodes);
            Relocation.add(normal, own, errorsS[i]);
            for (int axis = 0; axis < 4; axis++) {
                slopes[axis][i] = HYPOCENTRE_FREEDOM * own[axis];
            }
        }
        Rows.solve(Symmetric.root(normal), slopes);
        List<Datum> equations = new ArrayList<>();
        for (int i = 0; i < errorsS.length; i++) {
            Arrivals.Arrival arrival = picks.get(i).arrival();
            List<CellInversion.Term> terms = new ArrayList<>();
            terms.add(new CellInversion.Term(arrival.term(), correctionsS[arrival.term()]));
            for (int axis = 0; axis < 4; axis++) {
                terms.add(new CellInversion.Term(firstTerm + axis, slopes[axis][i]));
            }
            Grid.Crossing row = trace(arrival, event.point(), nodes.cellKm() / 2, kernel);
            equations.add(new Datum(
                    new CellInversion.Row(row, errorsS[i], CellInversion.NO_GROUP, terms),
                    picks.get(i).seconds() + solution.delaysS()[arrival.term()] + perturbation.delayS(row),
                    arrival.phase(),
                    event.point(),
                    arrival.receiver()));
        }
        return equations;
    }

    private Grid.Crossing trace(Arrivals.Arrival arrival, Point source, double stepKm, SensitivityKernel kernel) {
        for (Ray.Leg leg : solution.model()
                .ray(arrival.phase(), source, arrival.receiver())
                .legs()) {
            int parts = 1 + (int) (leg.from().distanceKm(leg.to()) / stepKm);
            for (int part = 0; part < parts; part++) {
                perturbation.spread(
                        arrival.phase(),
                        leg.from().toward(leg.to(), (part + 0.5) / parts),
                        leg.seconds() / parts,
                        kernel);
            }
        }
        return kernel.take();
    }
}
