package org.qwatch.study.waves;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One of the eight staggered differences of the scheme, in units of the spacing.
 *
 * <p>The fourth-order difference is the second-order one, g, less 1/24 of g's own second difference. That second
 * difference must not reach into the air, or across a wall along which a fluid slips. So for a strain each neighbour's
 * part in it is scaled by the ratio of the two moduli, where the neighbour is the softer:
 *
 * <pre>strain = g - Σ min(1, K'/K) (g' - g) / 24</pre>
 *
 * The difference of a stress is the negative transpose of that, which conserves energy. Few points differ from the plain
 * stencil, and those are computed again after the vectorised loop.
 */
final class Derivative {
    /** The most by which the fourth order raises the second-order difference, at the shortest wavelength. */
    static final double MOST_GAIN = 7 / 6.0;

    private static final int POINTS = 4;
    private static final float[] PLAIN = strainWeights(1, 1);

    /** The direction of a difference, and whether it lies half a cell after the field's points or before them. */
    enum Stagger {
        X_AFTER(true, -1),
        X_BEFORE(true, -2),
        Z_AFTER(false, -1),
        Z_BEFORE(false, -2);

        private final boolean alongX;

        /** The index of the stencil's first point, from that of the result. */
        private final int first;

        Stagger(boolean alongX, int first) {
            this.alongX = alongX;
            this.first = first;
        }
    }

    private record Stencil(int column, float[] weights) {}

    private final AbsorbingEdge edge;

    private final float[][] field;
    private final Stagger stagger;

    private final Stencil[][] special;
    private final float[] zeros;

    /** Takes the moduli at the points of the stress that is differenced, or that the difference of a velocity strains. */
    Derivative(Mesh mesh, double stepS, float[][] field, boolean ofStress, Stagger stagger, float[][] moduli) {
        this.field = field;
        this.stagger = stagger;
        edge = new AbsorbingEdge(mesh, stepS, stagger.alongX, stagger.first == -1 ? 0.5 : 0);
        zeros = new float[mesh.columns];
        special = new Stencil[mesh.rows][];
        int alike = 0;
        for (int row = -POINTS; row < mesh.rows; row++) {
            int ahead = Math.min(row + POINTS, mesh.rows - 1);
            alike = ahead > 0 && Arrays.equals(moduli[ahead], moduli[ahead - 1]) ? alike + 1 : 0;
            if (row >= 0) {
                special[row] = alike > 2 * POINTS ? special[row - 1] : stencils(moduli, row, ofStress);
            }
        }
    }

    /** Writes one row of the derivative. {@code shifted} is four rows of scratch. */
    void apply(int row, float[][] shifted, float[] out) {
        float[] a = neighbours(row, 0, shifted);
        float[] b = neighbours(row, 1, shifted);
        float[] c = neighbours(row, 2, shifted);
        float[] d = neighbours(row, 3, shifted);
        RowLoops.difference(out, a, b, c, d);
        for (Stencil stencil : special[row]) {
            int i = stencil.column();
            float[] w = stencil.weights();
            out[i] = w[0] * a[i] + w[1] * b[i] + w[2] * c[i] + w[3] * d[i];
        }
        edge.apply(row, out);
    }

    /** Slows a velocity beside the surfaces that this difference crosses, where they run into the other axis's edges. */
    void brake(int row, float[] velocity, float[] buoyancy, Derivative other) {
        for (Stencil stencil : special[row]) {
            int i = stencil.column();
            velocity[i] /= 1 + buoyancy[i] * other.edge.drag(row, i);
        }
    }

    /** Returns, for each column, the field at one point of its stencil. Beyond the grid it is 0. */
    private float[] neighbours(int row, int point, float[][] shifted) {
        int shift = stagger.first + point;
        if (!stagger.alongX || shift == 0) {
            return row + shift < 0 || row + shift >= field.length ? zeros : field[row + shift];
        }
        float[] copy = shifted[point];
        int last = copy.length - 1;
        copy[0] = 0;
        copy[1] = 0;
        copy[last - 1] = 0;
        copy[last] = 0;
        System.arraycopy(field[row], Math.max(shift, 0), copy, Math.max(-shift, 0), copy.length - Math.abs(shift));
        return copy;
    }

    private Stencil[] stencils(float[][] moduli, int row, boolean ofStress) {
        List<Stencil> found = new ArrayList<>();
        for (int column = 0; column < zeros.length; column++) {
            float[] weights = ofStress ? stressWeights(moduli, row, column) : strainWeights(moduli, row, column, 0);
            if (!Arrays.equals(weights, PLAIN)) {
                found.add(new Stencil(column, weights));
            }
        }
        return found.toArray(Stencil[]::new);
    }

    private float[] stressWeights(float[][] moduli, int row, int column) {
        float[] weights = new float[POINTS];
        for (int point = 0; point < POINTS; point++) {
            weights[point] = -strainWeights(moduli, row, column, stagger.first + point)[POINTS - 1 - point];
        }
        return weights;
    }

    /** Returns the stencil of the strain that lies some points along the axis from a place. */
    private float[] strainWeights(float[][] moduli, int row, int column, int along) {
        float own = modulus(moduli, row, column, along);
        float before = modulus(moduli, row, column, along - 1);
        float after = modulus(moduli, row, column, along + 1);
        return before >= own && after >= own
                ? PLAIN
                : strainWeights(Math.min(1, before / own), Math.min(1, after / own));
    }

    private static float[] strainWeights(double before, double after) {
        double own = 1 + (before + after) / 24;
        return new float[] {
            (float) (before / 24), (float) (-own - before / 24), (float) (own + after / 24), (float) (-after / 24)
        };
    }

    private float modulus(float[][] moduli, int row, int column, int along) {
        return stagger.alongX
                ? moduli[row][Math.max(0, Math.min(zeros.length - 1, column + along))]
                : moduli[Math.max(0, Math.min(moduli.length - 1, row + along))][column];
    }
}
