package org.qwatch.study.waves;

import org.jspecify.annotations.Nullable;
import org.qwatch.model.settings.Require;
import org.qwatch.numerics.Stats;

/**
 * A rock or, without an S speed, a fluid. The speeds hold at the source's peak frequency.
 *
 * @param qp null for no loss, as is {@code qs}
 */
record Medium(
        double vpMS,
        double vsMS,
        double densityKgM3,
        @Nullable Double qp,
        @Nullable Double qs) {
    /** Below this, a wave dies within a cycle and no array of standard linear solids holds Q constant. */
    private static final double LEAST_Q = 3;

    private static final double MOST_Q = 1e12;

    public Medium {
        Require.that(vpMS >= 20 && vpMS <= 20_000, "vp-m-s is " + vpMS + "; give it in m/s, between 20 and 20000");
        Require.that(vsMS == 0 || vsMS >= 10, "vs-m-s is " + vsMS + "; give it in m/s, or 0 for a fluid");
        double fastestS = vpMS / Math.sqrt(2);
        Require.that(
                vsMS < fastestS,
                "vs-m-s is " + vsMS + ", which makes Poisson's ratio negative and the model unstable; set it below "
                        + (int) fastestS);
        Require.between("density-kg-m3", densityKgM3, 0.05, 25_000);
        Require.that(
                vsMS == 0 || densityKgM3 >= 25,
                "density-kg-m3 is " + densityKgM3 + ", too light for a solid; give it in kg/m3, such as 2500");
        if (qp != null) {
            Require.between("qp", qp, LEAST_Q, MOST_Q);
        }
        if (qs != null && vsMS > 0) {
            Require.between("qs", qs, LEAST_Q, MOST_Q);
            double mostQp = qs * Stats.square(vpMS / vsMS);
            Require.that(
                    qp != null && qp <= 1.001 * mostQp,
                    "qs is so low that compression would have to create energy, which is unstable; give a qp of at most "
                            + (long) mostQp);
        }
    }

    boolean isFluid() {
        return vsMS == 0;
    }

    double slowestMS() {
        return isFluid() ? vpMS : vsMS;
    }

    double inverseQp() {
        return qp == null ? 0 : 1 / qp;
    }

    double inverseQs() {
        return qs == null || isFluid() ? 0 : 1 / qs;
    }
}
