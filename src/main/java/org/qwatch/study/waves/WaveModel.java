package org.qwatch.study.waves;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.config.ConfigReader;
import org.qwatch.format.text.TextFile;
import org.qwatch.model.settings.Require;

/**
 * A model file, key for key. x runs from 0 at the left and z downward from 0, in metres.
 *
 * @param band null for the band of the source
 * @param bodies a later one replaces an earlier one where they overlap
 */
public record WaveModel(
        Extent grid,
        double durationS,
        @Nullable ConstantQBand band,
        Medium rock,
        List<Body> bodies,
        @Nullable Path topography,
        RickerSource source,
        List<Receiver> receivers) {
    private static final int MOST_BODIES = 1000;
    private static final int MOST_RECEIVERS = 500;

    /** The record's length in periods of the source. Its processing grows with the square of that. */
    private static final int MOST_PERIODS = 5000;

    /**
     * The part of the plane that is modelled; the absorbing edges lie outside it.
     *
     * @param timeStepS null for nearly the longest that is stable
     */
    public record Extent(
            double widthM,
            double depthM,
            double spacingM,
            @Nullable Double timeStepS) {
        public Extent {
            Require.between("width-m", widthM, 1, 1e6);
            Require.between("depth-m", depthM, 1, 1e6);
            Require.between("spacing-m", spacingM, 0.001, 1e5);
            Require.that(
                    timeStepS == null || timeStepS > 0, "time-step-s is not above 0; leave it out to have it chosen");
        }
    }

    /** Where Q is held constant. */
    public record ConstantQBand(double lowHz, double highHz) {
        public ConstantQBand {
            Require.between("low-hz", lowHz, 0.001, 10_000);
            Require.that(
                    highHz > lowHz && highHz <= 10_000 * lowHz,
                    "high-hz is " + highHz + "; set it above low-hz, by four decades at most");
        }
    }

    /** A rectangle of another medium. One that reaches an edge of the grid goes on beyond it. */
    public record Body(
            List<Double> xM,
            List<Double> zM,
            double vpMS,
            double vsMS,
            double densityKgM3,
            @Nullable Double qp,
            @Nullable Double qs) {
        public Body {
            Require.that(xM.size() == 2 && xM.get(0) < xM.get(1), "x-m is not a range; write it as [left, right]");
            Require.that(
                    zM.size() == 2 && zM.get(0) < zM.get(1),
                    "z-m is not a range; write it as [top, bottom], with z downward");
            var unused = new Medium(vpMS, vsMS, densityKgM3, qp, qs);
        }

        Medium medium() {
            return new Medium(vpMS, vsMS, densityKgM3, qp, qs);
        }
    }

    /**
     * A seismometer.
     *
     * @param zM null on the surface
     */
    public record Receiver(String name, double xM, @Nullable Double zM) {
        public Receiver {
            Require.that(
                    name.matches("[A-Za-z0-9-]{1,16}"),
                    "name " + TextFile.quote(name)
                            + " cannot name a station; use up to 16 letters, digits and hyphens");
        }
    }

    public WaveModel {
        double leastS = 2 * source.delayS();
        double mostS = MOST_PERIODS / source.peakHz();
        Require.that(
                durationS >= leastS && durationS <= mostS,
                "duration-s is %s; for this source set it between %.3g and %.0f".formatted(durationS, leastS, mostS));
        Require.that(bodies.size() <= MOST_BODIES, "bodies has more than " + MOST_BODIES + " entries; join some");
        Require.that(
                !receivers.isEmpty() && receivers.size() <= MOST_RECEIVERS,
                "receivers has " + receivers.size() + " entries; list from 1 to " + MOST_RECEIVERS
                        + ", such as {name: R1, x-m: 100}");
        Set<String> names = new HashSet<>();
        receivers.forEach(receiver -> Require.that(
                names.add(receiver.name()), "receivers has two named " + receiver.name() + "; rename one"));
    }

    /** Reads and checks a file, or throws an {@link InputException}. */
    public static WaveModel read(Path file, List<String> sets) {
        return ConfigReader.read(WaveModel.class, file, sets);
    }

    ConstantQBand constantQ() {
        return band != null ? band : new ConstantQBand(source.peakHz() / 5, source.highestHz());
    }

    /** Returns the rock, then each body's medium. */
    List<Medium> media() {
        return Stream.concat(Stream.of(rock), bodies.stream().map(Body::medium)).toList();
    }
}
