package org.qwatch.simulate;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongFunction;
import org.qwatch.model.earth.Point;

/** Draws a plan's earthquakes: clusters on the caldera's ring fault, a scatter between them, and the scenario's own. */
final class Quakes {
    private static final double SCATTERED_SHARE = 0.15;
    private static final double REPEATING_SHARE = 0.8;

    private final Plan plan;
    private final SplittableRandom random;
    private final VolcanoGeometry edifice;
    private final List<Point> clusters;
    private final List<Quake> quakes = new ArrayList<>();

    private Quakes(Plan plan, VolcanoGeometry edifice) {
        this.plan = plan;
        this.edifice = edifice;
        clusters = edifice.clusters();
        random = plan.random(1);
        // Sierra Negra's clusters take the first draws of this stream, and a seed must keep giving the same records.
        for (int i = 0; i < 3 * clusters.size(); i++) {
            random.nextDouble();
        }
    }

    static List<Quake> of(Plan plan, VolcanoGeometry edifice) {
        Quakes draw = new Quakes(plan, edifice);
        draw.poisson(
                plan.scenario() == Scenario.AWAKENING ? plan.changeDay() : 0,
                plan.days(),
                plan.eventsPerDay(),
                plan.scenario().isIdeal() ? draw::ideal : draw::ordinary);
        if (plan.scenario() == Scenario.SWARM) {
            draw.poisson(plan.changeDay(), plan.changeDay() + 3, 500, draw::repeating);
        } else if (plan.scenario() == Scenario.CRISIS) {
            Point below =
                    draw.near(edifice.body().axis().plus(0, 0, edifice.body().bottomKm() + 0.7), 0.7, 0.3);
            draw.poisson(
                    plan.changeDay(),
                    plan.changeDay() + 0.5,
                    480,
                    timeUs -> draw.brittle(timeUs, draw.near(below, 0.3, 0.3)));
        } else if (plan.scenario() == Scenario.LOW_FREQUENCY) {
            draw.poisson(plan.changeDay(), plan.changeDay() + 10, 30, draw::resonant);
        }
        return draw.quakes.stream()
                .sorted(Comparator.comparingLong(Quake::originUs))
                .toList();
    }

    private void poisson(double fromDay, double toDay, double perDay, LongFunction<Quake> quake) {
        for (double day = fromDay + 0.0005 + random.nextExponential() / perDay;
                day < Math.min(toDay, plan.days());
                day += random.nextExponential() / perDay) {
            quakes.add(quake.apply(plan.timeUs(day)));
        }
    }

    /** Its size varies, and its corner with it, as on real patches of fault. */
    private Quake inFamily(long timeUs) {
        int family = random.nextInt(Quake.FAMILIES);
        SplittableRandom own = plan.random(10, family);
        double days = Math.max(0, plan.daysChanged(timeUs));
        Point place = clusters.get(family % clusters.size())
                .plus(own.nextDouble(-0.5, 0.5), own.nextDouble(-0.5, 0.5), own.nextDouble(-0.5, 0.5))
                .plus(plan.scenario() == Scenario.FAMILY_DRIFT ? 0.2 * Math.min(1, days / 20) : 0, 0, 0);
        double larger = 0.15 * random.nextGaussian();
        double fall = plan.scenario() == Scenario.FAMILY_CORNERS ? Math.min(1, days / 10) / 3 : 0;
        return new Quake(
                quakes.size(),
                timeUs,
                near(place, 0.01, 0.01),
                own.nextDouble(1.4, 1.9) + larger,
                own.nextDouble(8, 13) * Math.pow(10, -0.2 * larger) * (1 - fall),
                own.nextDouble(),
                0.2,
                Quake.FIRST_FAMILY + family,
                0);
    }

    private Quake ordinary(long timeUs) {
        if (plan.scenario().hasFamilies() && random.nextDouble() < REPEATING_SHARE) {
            return inFamily(timeUs);
        }
        Point source = random.nextDouble() < SCATTERED_SHARE
                ? near(edifice.zones().get(0).axis().plus(0, 0, 4), 2.5, 1)
                : near(clusters.get(random.nextInt(clusters.size())), 0.4, 0.4);
        if (plan.under(Scenario.MIGRATION, timeUs)) {
            double km = 2.5 * Math.min(1, plan.daysChanged(timeUs) / 15);
            source = source.plus(-0.8 * km, -0.6 * km, 0);
        }
        if (plan.under(Scenario.CLIMB, timeUs) || plan.scenario() == Scenario.SURROUNDED) {
            Point inside = edifice.middleOfBody().toward(source, 0.3);
            source = source.toward(
                    inside, plan.scenario() == Scenario.CLIMB ? Math.min(1, plan.daysChanged(timeUs) / 3) : 1);
        }
        return brittle(timeUs, source);
    }

    private Quake brittle(long timeUs, Point source) {
        boolean shifted = plan.under(Scenario.SOURCE_SHIFT, timeUs);
        double magnitude = 1.3 + Math.min(random.nextExponential() / Math.log(10), 1.5);
        double cornerHz = 11 * Math.pow(10, -0.4 * (magnitude - 1.5)) * Math.exp(0.2 * random.nextGaussian());
        return new Quake(
                quakes.size(),
                timeUs,
                source,
                magnitude + (shifted ? 0.6 : 0),
                cornerHz / (shifted ? 2 : 1),
                random.nextDouble(),
                0.2,
                random.nextLong(),
                0);
    }

    private Quake ideal(long timeUs) {
        return new Quake(
                quakes.size(),
                timeUs,
                near(new Point(0, 0, 5), 2, 1),
                random.nextDouble(1.9, 2.5),
                random.nextDouble(3, 20),
                0,
                0,
                random.nextLong(),
                0);
    }

    private Quake repeating(long timeUs) {
        return new Quake(
                quakes.size(),
                timeUs,
                near(clusters.get(0).plus(0.4, 0, 0.3), 0.05, 0.05),
                random.nextDouble(1.3, 1.7),
                random.nextDouble(10, 13),
                0.5,
                0.3,
                1,
                0);
    }

    private Quake resonant(long timeUs) {
        return new Quake(
                quakes.size(),
                timeUs,
                near(clusters.get(0), 0.3, 0.3),
                random.nextDouble(1.8, 2.3),
                random.nextDouble(2, 4),
                0,
                0,
                random.nextLong(),
                random.nextDouble(15, 40));
    }

    private Point near(Point centre, double acrossKm, double downKm) {
        Point point = centre.plus(
                acrossKm * random.nextGaussian(), acrossKm * random.nextGaussian(), downKm * random.nextGaussian());
        return new Point(point.eastKm(), point.northKm(), Math.max(1, point.depthKm()));
    }
}
