package org.qwatch.simulate;

import java.time.Instant;
import java.util.SplittableRandom;
import org.qwatch.model.settings.Require;
import org.qwatch.model.waveform.Time;
import org.qwatch.numerics.Stats;

/**
 * Everything that decides a simulation. Days count from its start.
 *
 * @param changeDay when the scenario's change begins
 * @param size of an intrusion, in 1/Q
 * @param continuous record all the time, and not only around each earthquake
 * @param randomGeometry draw the network, the zones and the rock from the seed, in place of Sierra Negra's
 */
public record Plan(
        Scenario scenario,
        long seed,
        double days,
        double changeDay,
        double eventsPerDay,
        double size,
        boolean horizontals,
        boolean continuous,
        boolean randomGeometry) {
    public static final long START_US = Time.micros(Instant.parse("2024-01-01T00:00:00Z"));

    public Plan {
        Require.between("--days", days, 0.001, 700);
        Require.between("--change-day", changeDay, 0, 700);
        Require.between("--events-per-day", eventsPerDay, 0, 10_000);
        Require.between("--size", size, -0.005, 0.5);
    }

    /** On Sierra Negra. */
    public Plan(
            Scenario scenario,
            long seed,
            double days,
            double changeDay,
            double eventsPerDay,
            double size,
            boolean horizontals,
            boolean continuous) {
        this(scenario, seed, days, changeDay, eventsPerDay, size, horizontals, continuous, false);
    }

    public static Plan of(Scenario scenario, long seed) {
        return switch (scenario) {
            case CLEAN, CODA -> new Plan(scenario, seed, 1, 1, 100, 0, true, false);
            case DEMO -> new Plan(scenario, seed, 45, 27, 8, 0.04, true, false);
            case RECOVERY -> new Plan(scenario, seed, 90, 50, 5, 0.03, true, false);
            case SLOW_RAMP -> new Plan(scenario, seed, 110, 50, 5, 0.03, true, false);
            case CRISIS -> new Plan(scenario, seed, 53, 50, 5, 0.03, true, false);
            case FAMILIES -> new Plan(scenario, seed, 75, 50, 5, 0.006, true, false);
            case FLANK -> new Plan(scenario, seed, 75, 50, 5, 0.04, true, false);
            default -> new Plan(scenario, seed, 75, 50, 5, 0.03, true, false);
        };
    }

    public Plan lasting(double newDays) {
        return new Plan(
                scenario, seed, newDays, changeDay, eventsPerDay, size, horizontals, continuous, randomGeometry);
    }

    public long timeUs(double day) {
        return START_US + Math.round(day * Time.DAY);
    }

    /** Returns the days since the change began, negative before it. */
    public double daysChanged(long timeUs) {
        return (timeUs - START_US) / (double) Time.DAY - changeDay;
    }

    /** Returns the true change in 1/Q of the body. */
    double bodyChange(long timeUs) {
        double since = daysChanged(timeUs);
        return switch (scenario) {
            case SLOW_RAMP -> size * Stats.clamp(since / 60, 0, 1);
            case INTRUSION, DEMO, CRISIS, CLIMB, SURROUNDED, FLANK, AWAKENING, FAMILIES -> since >= 0 ? size : 0;
            case RAMP -> size * Stats.clamp(since / 20, 0, 1);
            case RECOVERY -> since >= 0 && since < 20 ? size : 0;
            default -> 0;
        };
    }

    /** Returns the factor on every travel time. */
    double slowness(long timeUs) {
        return under(Scenario.FAMILY_VELOCITY, timeUs) ? 1.002 : 1;
    }

    /** Whether a scenario is this one and its change has begun. */
    boolean under(Scenario which, long timeUs) {
        return scenario == which && daysChanged(timeUs) >= 0;
    }

    /** Returns random numbers of their own for each purpose, so that no part of a simulation disturbs another. */
    SplittableRandom random(long... purpose) {
        long mixed = seed;
        for (long part : purpose) {
            mixed = new SplittableRandom(mixed).nextLong() + part;
        }
        return new SplittableRandom(new SplittableRandom(mixed).nextLong());
    }
}
