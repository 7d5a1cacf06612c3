package org.qwatch.stage.change;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.qwatch.model.earth.Point;
import org.qwatch.numerics.Stats;
import org.qwatch.stage.change.ChangeState.Priors;
import org.qwatch.stage.change.ChangeState.Reading;
import org.qwatch.stage.change.ChangeState.Term;
import org.qwatch.stage.change.family.Families;

/**
 * The unknowns of {@link ChangeModel} at constant Q. Each is made when a path first needs it, with its prior. When there
 * is no more room, the one that has been of least use is forgotten, which widens the errors of its paths again.
 */
final class Terms {
    /** The usual 1/Q of a volcano, which is also its prior error, and that of a zone about it. */
    private static final double MEAN_INVERSE_Q = 0.01;

    /** At the nodes; between them it is 0.007. Ground whose local terms exceed the second is rougher in proportion. */
    private static final double NODE_INVERSE_Q = 0.012;

    private static final double USUAL_LOCAL_S = 0.004;

    /** Instrument and ground together, so wide that uncalibrated stations serve too. */
    private static final double SITE_S = 0.03;

    /**
     * A wave that has lost a share of its likeness has changed its scattering error by twice that share, in variance.
     * Ten times that is allowed, since the loss is seen late and a drift goes on in one direction.
     */
    private static final double SCATTER_PER_WANDER = 20;

    /** A drift moves t* before it shows in the coherence, so each repeat adds this share of the scattering variance anyway. */
    private static final double UNSEEN_DRIFT = 0.004;

    /** A family repeats the error of its corner frequency too. That has heavy tails, so its prior is this many events'. */
    private static final double FAMILY_EVENTS = 3;

    private static final Point NOWHERE = new Point(0, 0, 0);

    /**
     * A path's row.
     *
     * @param expectedS the t* that the priors' means give it
     * @param novel its local term is new
     * @param late its local term was first needed after the baseline period
     */
    record Design(KalmanFilter.Row row, double expectedS, boolean novel, boolean late) {}

    private record Key(Term.Kind kind, int id) {}

    private final int capacity;
    private final double radiusKm;
    private final KalmanFilter filter;
    private final List<Term> terms;
    private final Map<Key, Integer> numbers = new HashMap<>();

    /** Sources within half of {@code radiusKm} share a local term, and terms are correlated over that radius. */
    Terms(int capacity, double radiusKm, KalmanFilter filter, List<Term> state) {
        this.capacity = capacity;
        this.radiusKm = radiusKm;
        this.filter = filter;
        terms = new ArrayList<>(state);
        for (int i = 0; i < terms.size(); i++) {
            if (terms.get(i).kind() != Term.Kind.LOCAL) {
                numbers.put(new Key(terms.get(i).kind(), terms.get(i).id()), i);
            }
        }
    }

    List<Term> state() {
        return List.copyOf(terms);
    }

    /** Whether a path can have all its terms without pushing out those of its own event. */
    boolean hasRoom(TracedPath path, boolean field, long event) {
        long taken = terms.stream().filter(term -> term.lastEvent() == event).count();
        return taken + (field ? path.nodes().size() : 0) + path.seconds().length + 5 <= capacity;
    }

    /** Takes the number of the path's event. Without {@code field}, 1/Q is even within each zone and outside them. */
    Design design(TracedPath path, Priors priors, boolean field, long event, boolean late) {
        Map<Integer, Double> row = new LinkedHashMap<>();
        double travelS = path.ray().seconds();
        row.put(keyed(Term.Kind.MEAN, path.site().method(), MEAN_INVERSE_Q, event), travelS);
        row.put(keyed(Term.Kind.SITE, path.site().serial(), SITE_S, event), 1.0);
        for (int zone = 0; zone < path.seconds().length - 1; zone++) {
            if (path.seconds()[zone] > 0) {
                row.put(keyed(Term.Kind.ZONE, zone, MEAN_INVERSE_Q, event), path.seconds()[zone]);
            }
        }
        if (field) {
            double prior = NODE_INVERSE_Q * Math.max(1, priors.localS() / USUAL_LOCAL_S);
            path.nodes().forEach((node, seconds) -> row.put(keyed(Term.Kind.NODE, node, prior, event), seconds));
        }
        if (field && path.reading().family() != Reading.NO_FAMILY) {
            row.put(keyed(Term.Kind.FAMILY, path.reading().family(), FAMILY_EVENTS * priors.eventS(), event), 1.0);
        }
        int local = local(path, priors.localS(), event, late);
        row.put(local, 1.0);
        return new Design(
                new KalmanFilter.Row(
                        row.keySet().stream().mapToInt(Integer::intValue).toArray(),
                        row.values().stream().mapToDouble(Double::doubleValue).toArray()),
                MEAN_INVERSE_Q * travelS,
                terms.get(local).uses() == 1,
                terms.get(local).late());
    }

    /** Returns the t* of a stack's first event, or NaN if the stack has no term. */
    double anchorS(int stack) {
        Integer number = numbers.get(new Key(Term.Kind.STACK, stack));
        return number == null ? Double.NaN : terms.get(number).anchorS();
    }

    /**
     * Adds a stack's term to a path's row. It stands for the error of the one ordinary t* that anchors all the stack's
     * repeats, and grows as the family drifts and its scattering becomes another's.
     */
    Design withStack(Design design, Families.Direct repeat, double anchorS, double scatterVariance, long event) {
        int number = keyed(Term.Kind.STACK, repeat.stack(), Math.sqrt(scatterVariance), event);
        Term term = terms.get(number);
        if (term.uses() > 1) {
            filter.set(
                    number,
                    number,
                    1,
                    (UNSEEN_DRIFT + SCATTER_PER_WANDER * Math.max(0, repeat.wander() - term.wander()))
                            * scatterVariance);
        }
        terms.set(
                number, new Term(term.kind(), term.id(), NOWHERE, false, term.uses(), event, anchorS, repeat.wander()));
        int count = design.row().terms().length;
        KalmanFilter.Row row = new KalmanFilter.Row(
                Arrays.copyOf(design.row().terms(), count + 1),
                Arrays.copyOf(design.row().weights(), count + 1));
        row.terms()[count] = number;
        row.weights()[count] = 1;
        return new Design(row, design.expectedS(), design.novel() || term.uses() == 1, design.late());
    }

    /** The error of a family's corner changes with its scattering, so its term is loosened as a stack's is. */
    void loosen(int family, double wander, Priors priors) {
        Integer number = numbers.get(new Key(Term.Kind.FAMILY, family));
        if (number != null && wander > terms.get(number).wander()) {
            Term term = terms.get(number);
            filter.set(
                    number,
                    number,
                    1,
                    SCATTER_PER_WANDER * (wander - term.wander()) * Stats.square(FAMILY_EVENTS * priors.eventS()));
            terms.set(
                    number, new Term(term.kind(), term.id(), NOWHERE, false, term.uses(), term.lastEvent(), 0, wander));
        }
    }

    private int keyed(Term.Kind kind, int id, double prior, long event) {
        Integer known = numbers.get(new Key(kind, id));
        if (known != null) {
            return use(known, event);
        }
        int number = add(new Term(kind, id, NOWHERE, false, event));
        numbers.put(new Key(kind, id), number);
        filter.set(number, number, 0, prior * prior);
        return number;
    }

    /** A new local term is correlated with the nearest of its place, and through that with the rest. */
    private int local(TracedPath path, double priorS, long event, boolean late) {
        int nearest = -1;
        double nearestKm = Double.POSITIVE_INFINITY;
        for (int i = 0; i < terms.size(); i++) {
            Term term = terms.get(i);
            if (term.kind() == Term.Kind.LOCAL && term.id() == path.site().place()) {
                double km = term.source().distanceKm(path.source());
                nearest = km < nearestKm ? i : nearest;
                nearestKm = Math.min(km, nearestKm);
            }
        }
        if (nearestKm <= radiusKm / 2) {
            return use(nearest, event);
        }
        int number = add(new Term(Term.Kind.LOCAL, path.site().place(), path.source(), late, event));
        double share = Math.exp(-nearestKm / radiusKm);
        filter.set(number, nearest, share, (1 - Stats.square(share)) * priorS * priorS);
        return number;
    }

    private int use(int number, long event) {
        Term term = terms.get(number);
        terms.set(
                number,
                new Term(
                        term.kind(),
                        term.id(),
                        term.source(),
                        term.late(),
                        term.uses() + 1,
                        event,
                        term.anchorS(),
                        term.wander()));
        return number;
    }

    private int add(Term term) {
        if (terms.size() < capacity) {
            terms.add(term);
            return terms.size() - 1;
        }
        int least = 0;
        double leastWorth = Double.POSITIVE_INFINITY;
        for (int i = 0; i < terms.size(); i++) {
            double worth = terms.get(i).uses()
                    / Math.sqrt((double) (term.lastEvent() - terms.get(i).lastEvent()));
            if (worth < leastWorth) {
                leastWorth = worth;
                least = i;
            }
        }
        Term forgotten = terms.set(least, term);
        numbers.remove(new Key(forgotten.kind(), forgotten.id()));
        return least;
    }
}
