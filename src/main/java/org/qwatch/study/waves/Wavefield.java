package org.qwatch.study.waves;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qwatch.numerics.Stats;

/**
 * The velocities, stresses and memory variables, and their equations (Jousset et al. 2004, sections 3.2 to 3.4):
 *
 * <pre>
 * ρ ∂vx/∂t = ∂σxx/∂x + ∂σxz/∂z        (σxx + σzz) / 2  from  λ + μ  and  ∂vx/∂x + ∂vz/∂z
 * ρ ∂vz/∂t = ∂σxz/∂x + ∂σzz/∂z        (σxx - σzz) / 2  from  μ      and  ∂vx/∂x - ∂vz/∂z
 *                                     σxz              from  μ      and  ∂vx/∂z + ∂vz/∂x
 * </pre>
 *
 * Each stress σ on the right follows its strain rate e by ∂σ/∂t = M∞ e + Σ r_l, with ∂r_l/∂t = -ω_l (r_l + ΔM_l e).
 * Stresses are kept divided by the rock's impedance, so that all fields are of one size.
 */
final class Wavefield {
    /** One thread's working rows. */
    record Scratch(float[][] shifted, float[] alongX, float[] alongZ, float[] first, float[] second) {
        Scratch(int columns) {
            this(new float[4][columns], new float[columns], new float[columns], new float[columns], new float[columns]);
        }
    }

    final float[][] vx;
    final float[][] vz;
    final float[][] xx;
    final float[][] zz;
    final float[][] buoyancyZ;
    final double impedance;

    private final float[][] xz;
    private final float[][] buoyancyX;
    private final Law mean;
    private final Law deviation;
    private final Law shear;
    private final Derivative xxAlongX;
    private final Derivative xzAlongZ;
    private final Derivative xzAlongX;
    private final Derivative zzAlongZ;
    private final Derivative vxAlongX;
    private final Derivative vzAlongZ;
    private final Derivative vzAlongX;
    private final Derivative vxAlongZ;

    Wavefield(Mesh mesh, Materials materials, double stepS) {
        vx = new float[mesh.rows][mesh.columns];
        vz = new float[mesh.rows][mesh.columns];
        xx = new float[mesh.rows][mesh.columns];
        zz = new float[mesh.rows][mesh.columns];
        xz = new float[mesh.rows][mesh.columns];
        impedance = mesh.model.rock().densityKgM3() * mesh.model.rock().vpMS();
        double perDensity = stepS * impedance / mesh.spacingM;
        buoyancyX = buoyancy(materials.densityX, perDensity);
        buoyancyZ = buoyancy(materials.densityZ, perDensity);
        double perModulus = stepS / (impedance * mesh.spacingM);
        mean = new Law(mesh, materials.bulk, stepS, perModulus);
        deviation = new Law(mesh, materials.rigidity, stepS, perModulus);
        shear = new Law(mesh, materials.cornerRigidity, stepS, perModulus);
        float[][] centres = materials.bulk.unrelaxed();
        float[][] corners = materials.cornerRigidity.unrelaxed();
        xxAlongX = new Derivative(mesh, stepS, xx, true, Derivative.Stagger.X_BEFORE, centres);
        xzAlongZ = new Derivative(mesh, stepS, xz, true, Derivative.Stagger.Z_AFTER, corners);
        xzAlongX = new Derivative(mesh, stepS, xz, true, Derivative.Stagger.X_AFTER, corners);
        zzAlongZ = new Derivative(mesh, stepS, zz, true, Derivative.Stagger.Z_BEFORE, centres);
        vxAlongX = new Derivative(mesh, stepS, vx, false, Derivative.Stagger.X_AFTER, centres);
        vzAlongZ = new Derivative(mesh, stepS, vz, false, Derivative.Stagger.Z_AFTER, centres);
        vzAlongX = new Derivative(mesh, stepS, vz, false, Derivative.Stagger.X_BEFORE, corners);
        vxAlongZ = new Derivative(mesh, stepS, vx, false, Derivative.Stagger.Z_BEFORE, corners);
    }

    /** Moves a row's velocities on by one step, from the stresses within two rows of it. */
    void advanceVelocity(int row, Scratch work) {
        accelerate(vx[row], buoyancyX[row], xxAlongX, xzAlongZ, row, work);
        accelerate(vz[row], buoyancyZ[row], xzAlongX, zzAlongZ, row, work);
    }

    /** Moves a row's stresses on by one step, from the velocities within two rows of it. */
    void advanceStress(int row, Scratch work) {
        differentiate(vxAlongX, vzAlongZ, row, work);
        RowLoops.sumAndDifference(work.alongX(), work.alongZ());
        mean.change(row, work.alongX(), work.first());
        deviation.change(row, work.alongZ(), work.second());
        RowLoops.addSum(xx[row], work.first(), work.second());
        RowLoops.addDifference(zz[row], work.first(), work.second());
        differentiate(vzAlongX, vxAlongZ, row, work);
        RowLoops.add(work.alongX(), work.alongZ());
        shear.change(row, work.alongX(), work.first());
        RowLoops.add(xz[row], work.first());
    }

    private static void accelerate(
            float[] velocity, float[] buoyancy, Derivative alongX, Derivative alongZ, int row, Scratch work) {
        differentiate(alongX, alongZ, row, work);
        RowLoops.accelerate(velocity, buoyancy, work.alongX(), work.alongZ());
        alongX.brake(row, velocity, buoyancy, alongZ);
        alongZ.brake(row, velocity, buoyancy, alongX);
    }

    private static void differentiate(Derivative alongX, Derivative alongZ, int row, Scratch work) {
        alongX.apply(row, work.shifted(), work.alongX());
        alongZ.apply(row, work.shifted(), work.alongZ());
    }

    private static float[][] buoyancy(float[][] density, double scale) {
        return table(new float[][][] {density}, at -> at[0] > 0 ? scale / at[0] : 0);
    }

    /** Returns a function of several tables, point by point. A row that repeats the one above is the same array. */
    private static float[][] table(float[][][] inputs, ToDoubleFunction<float[]> value) {
        float[][] rows = new float[inputs[0].length][];
        float[] at = new float[inputs.length];
        for (int j = 0; j < rows.length; j++) {
            int row = j;
            if (row > 0 && Stream.of(inputs).allMatch(input -> Arrays.equals(input[row], input[row - 1]))) {
                rows[row] = rows[row - 1];
                continue;
            }
            rows[row] = new float[inputs[0][row].length];
            for (int i = 0; i < rows[row].length; i++) {
                for (int k = 0; k < at.length; k++) {
                    at[k] = inputs[k][row][i];
                }
                rows[row][i] = (float) value.applyAsDouble(at);
            }
        }
        return rows;
    }

    /**
     * One stress's law, by the trapezoidal rule. With x = ω_l Δt / 2, the part of a mechanism that acts within the step
     * is taken into the modulus, and the memory holds what it will add in the next.
     */
    private static final class Law {
        private final float[][] modulus;
        private final float[] decay;
        private final float[][][] gain;
        private final float[][][] memory;

        Law(Mesh mesh, Materials.Moduli moduli, double stepS, double scale) {
            int count = mesh.relaxation.mechanisms();
            double[] x = IntStream.range(0, count)
                    .mapToDouble(l -> Math.PI * mesh.relaxation.relaxationHz(l) * stepS)
                    .toArray();
            modulus = table(moduli.parts(), parts -> {
                double sum = parts[0];
                for (int l = 0; l < count; l++) {
                    sum -= parts[l + 1] * x[l] / (1 + x[l]);
                }
                return scale * sum;
            });
            decay = new float[count];
            gain = new float[count][][];
            for (int l = 0; l < count; l++) {
                int part = l + 1;
                double perDefect = -scale * 2 * x[l] / Stats.square(1 + x[l]);
                decay[l] = (float) ((1 - x[l]) / (1 + x[l]));
                gain[l] = table(moduli.parts(), parts -> perDefect * parts[part]);
            }
            memory = new float[count][mesh.rows][mesh.columns];
        }

        void change(int row, float[] strain, float[] out) {
            RowLoops.multiply(out, modulus[row], strain);
            for (int l = 0; l < decay.length; l++) {
                RowLoops.relax(out, memory[l][row], decay[l], gain[l][row], strain);
            }
        }
    }
}
