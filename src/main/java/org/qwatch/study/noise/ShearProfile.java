package org.qwatch.study.noise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Lattice;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.VelocityModel;
import org.qwatch.numerics.Rows;
import org.qwatch.numerics.Stats;

/**
 * Vs with depth from the mean dispersion curve, by Tarantola and Valette's iteration with a Gaussian prior that is smooth
 * in depth (Villagómez, equations 3.9 to 3.13). The unknowns multiply the configured model, whose Vp/Vs stays.
 *
 * @param predictedKmS the group velocity that it gives at each period
 */
record ShearProfile(List<Level> levels, double[] predictedKmS) {
    static final int LEVELS = 12;

    /** The prior's deviation in ln Vs, and its correlation length in levels. */
    private static final double SPREAD = 0.2;

    private static final double SMOOTHING = 1.5;
    private static final int ITERATIONS = 12;
    private static final double STEP = 0.5;
    private static final double LEAST_ERROR = 0.01;

    /** One depth. {@code resolution} is its diagonal element of the resolution matrix: near 0, Vs is only the start's. */
    record Level(double depthKm, double vpKmS, double vsKmS, double sigmaKmS, double resolution) {}

    /** Returns the profile, or null if the model holds no Rayleigh wave at one of the periods. */
    static @Nullable ShearProfile fit(VelocityModel start, Point ground, List<GroupVelocityMap> curve) {
        DoubleSummaryStatistics wavelengthsKm = curve.stream()
                .mapToDouble(each -> each.meanKmS() * each.periodS())
                .summaryStatistics();
        double[] depthsKm = new double[LEVELS];
        Arrays.setAll(
                depthsKm, i -> ground.depthKm() + 0.7 * wavelengthsKm.getMax() * Math.pow(i / (LEVELS - 1.0), 1.7));
        RealMatrix prior = MatrixUtils.createRealMatrix(LEVELS, LEVELS);
        for (int at = 0; at < LEVELS * LEVELS; at++) {
            int apart = at / LEVELS - at % LEVELS;
            prior.setEntry(at / LEVELS, at % LEVELS, SPREAD * SPREAD * Math.exp(-Stats.square(apart / SMOOTHING) / 2));
        }
        RealMatrix errors = MatrixUtils.createRealDiagonalMatrix(curve.stream()
                .mapToDouble(each -> Stats.square(Math.max(LEAST_ERROR, each.errorKmS() / each.meanKmS())))
                .toArray());
        double[] faster = new double[LEVELS];
        ToDoubleBiFunction<Phase, Point> speedKmS =
                (phase, at) -> start.speedKmS(phase, at) * Math.exp(Rows.dot(shares(depthsKm, at), faster));
        ShearProfile profile = null;
        for (int iteration = 0; iteration < ITERATIONS; iteration++) {
            RockColumn column = RockColumn.under(ground, speedKmS, wavelengthsKm);
            double[][] kernels = new double[curve.size()][LEVELS];
            double[] predictedKmS = new double[curve.size()];
            double[] data = new double[curve.size()];
            for (int i = 0; i < data.length; i++) {
                double[] kernel = kernels[i];
                predictedKmS[i] = column.groupKmS(
                        curve.get(i).periodS(),
                        (phase, at, share) -> Rows.add(kernel, LEVELS, shares(depthsKm, at), share));
                data[i] = Math.log(curve.get(i).meanKmS() / predictedKmS[i]) + Rows.dot(kernels[i], faster);
            }
            if (!DoubleStream.of(data).allMatch(Double::isFinite)) {
                return profile;
            }
            RealMatrix g = MatrixUtils.createRealMatrix(kernels);
            RealMatrix gain = prior.multiply(g.transpose())
                    .multiply(MatrixUtils.inverse(
                            g.multiply(prior).multiply(g.transpose()).add(errors)));
            RealMatrix resolution = gain.multiply(g);
            RealMatrix posterior = prior.subtract(resolution.multiply(prior));
            List<Level> levels = new ArrayList<>();
            for (int i = 0; i < LEVELS; i++) {
                Point at = new Point(0, 0, depthsKm[i]);
                double vsKmS = speedKmS.applyAsDouble(Phase.S, at);
                levels.add(new Level(
                        depthsKm[i],
                        speedKmS.applyAsDouble(Phase.P, at),
                        vsKmS,
                        vsKmS * Math.sqrt(posterior.getEntry(i, i)),
                        resolution.getEntry(i, i)));
            }
            profile = new ShearProfile(List.copyOf(levels), predictedKmS);
            double[] wanted = gain.operate(data);
            Arrays.setAll(faster, i -> faster[i] + STEP * Stats.clamp(wanted[i] - faster[i], -2 * SPREAD, 2 * SPREAD));
        }
        return profile;
    }

    private static double[] shares(double[] depthsKm, Point at) {
        double position = Lattice.position(depthsKm, at.depthKm());
        double[] shares = new double[LEVELS];
        Arrays.setAll(shares, i -> Math.max(0, 1 - Math.abs(i - position)));
        return shares;
    }
}
