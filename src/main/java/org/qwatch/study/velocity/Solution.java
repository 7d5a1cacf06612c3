package org.qwatch.study.velocity;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.VelocityModel;

/**
 * A model with its station corrections, and every earthquake located in it.
 *
 * @param delaysS by {@link Arrivals#terms}
 */
record Solution(
        TrialModel speeds, VelocityModel model, double[] delaysS, List<Relocation.Located> events, PickErrors errors) {
    /** Returns why an event says nothing of the model, or null if it does. */
    Arrivals.@Nullable Fault fault(Relocation.Located event) {
        if (!Arrivals.reaches(speeds.perturbation().grid(), event.point())) {
            return Arrivals.Fault.OUTSIDE_GRID;
        }
        long kept =
                event.fitted().stream().filter(each -> !errors.rejects(each)).count();
        return kept < Arrivals.LEAST_PICKS ? Arrivals.Fault.TOO_FEW_PICKS : null;
    }

    List<Relocation.Located> sound() {
        return events.stream().filter(event -> fault(event) == null).toList();
    }

    /** Returns the residuals of an event's picks that are not outliers. */
    List<Relocation.Residual> kept(Relocation.Located event) {
        return event.fitted().stream().filter(each -> !errors.rejects(each)).toList();
    }
}
