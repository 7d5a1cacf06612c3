package org.qwatch.stage.change;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.settings.Require;

/**
 * The configuration's {@code monitor} section.
 *
 * @param window how far back each estimate looks
 * @param step estimates are made at multiples of this in data time
 * @param changeOfInterest a zone is normal only while a change of this size in 1/Q would have been seen
 * @param significance standard errors by which a change must at least differ from zero to alarm; see {@link Thresholds}
 * @param persistence events that must each point to it
 * @param sourceRadiusKm sources are alike in their scattering over this distance, and the same within half of it
 * @param minBaselineEvents events through a zone in the baseline period, without which it cannot be normal
 * @param driftS how far a station's t* wanders with no cause at depth: the floor under every error
 * @param falseAlarmsPerYear for the whole volcano, zones and scan together
 */
public record MonitorSettings(
        Baseline baseline,
        Duration window,
        Duration step,
        double changeOfInterest,
        double significance,
        int persistence,
        double sourceRadiusKm,
        int minBaselineEvents,
        double driftS,
        double falseAlarmsPerYear) {
    public static final MonitorSettings DEFAULTS = new MonitorSettings(
            new Baseline(null, Duration.ofDays(40)),
            Duration.ofDays(10),
            Duration.ofHours(12),
            0.02,
            3.5,
            3,
            2,
            3,
            0.002,
            0.04);

    /** The baseline period: a span from a given time, or from the first data when that is null. */
    public record Baseline(@Nullable Instant from, Duration span) {
        public Baseline {
            Require.that(span.toSeconds() > 0, "baseline must last at least a second and end after it starts");
        }
    }

    public MonitorSettings {
        Require.that(step.toSeconds() > 0, "step must be at least 1s");
        Require.that(window.compareTo(step) >= 0, "window is shorter than step; lengthen it or shorten step");
        Require.between("change-of-interest", changeOfInterest, 1e-4, 1);
        Require.between("significance", significance, 2, 20);
        Require.between("persistence", persistence, 1, 100);
        Require.between("source-radius-km", sourceRadiusKm, 0.1, 50);
        Require.between("min-baseline-events", minBaselineEvents, 1, 1000);
        Require.between("drift-s", driftS, 1e-4, 0.1);
        Require.between("false-alarms-per-year", falseAlarmsPerYear, 1e-6, 100);
    }
}
