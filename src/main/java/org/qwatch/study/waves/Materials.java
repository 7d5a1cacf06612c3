package org.qwatch.study.waves;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.qwatch.numerics.Stats;

/**
 * The media on the staggered grid, row by row. Rows that are alike are one array, so most of a model costs no memory
 * and stays in the cache.
 *
 * <p>A cell has the medium at its centre. A face has the mean density of its two cells, and a corner the harmonic mean
 * of its four rigidities, which lets a fluid slip along a wall (Moczo et al. 2002).
 *
 * <p>The free surface is not a staircase. Each modulus is multiplied by the share of ground in a cell's area around its
 * point, and each density by a mean of the four shares around it. The scheme then follows from an energy that is summed
 * over the ground alone: the traction vanishes of itself, on any slope, and nothing can grow. That mean is weighted as
 * the moduli are, so a sliver of ground is no quicker than the bulk and does not shorten the time step.
 */
final class Materials {
    private static final int SURFACE_SAMPLES = 8;

    /** A smaller share of ground counts as air. */
    private static final double LEAST_SHARE = 0.01;

    /** A modulus at each point of one kind, in Pa: {@code [0]} is unrelaxed, and the mechanisms' defects follow. */
    record Moduli(float[][][] parts) {
        float[][] unrelaxed() {
            return parts[0];
        }
    }

    /** λ + μ and μ at the centres, and μ at the corners. */
    final Moduli bulk;

    final Moduli rigidity;
    final Moduli cornerRigidity;

    /** On the faces that hold vx and vz; 0 in the air. */
    final float[][] densityX;

    final float[][] densityZ;

    private final Mesh mesh;
    private final List<Medium> media;
    private final Relaxation.Modulus[] bulkOf;
    private final Relaxation.Modulus[] rigidityOf;
    private final Map<FloatBuffer, float[]> known = new HashMap<>();

    /** The surface's fractional row at even steps across the grid, from half a cell left of it. */
    private final double[] surface;

    private final double deepestSurface;

    Materials(Mesh mesh) {
        this.mesh = mesh;
        media = mesh.model.media();
        Relaxation relaxation = mesh.relaxation;
        rigidityOf = media.stream().map(relaxation::ofS).toArray(Relaxation.Modulus[]::new);
        bulkOf = media.stream()
                .map(each -> relaxation.ofP(each).minus(relaxation.ofS(each)))
                .toArray(Relaxation.Modulus[]::new);
        surface = IntStream.range(0, (mesh.columns + 1) * SURFACE_SAMPLES)
                .mapToDouble(k -> mesh.row(mesh.surfaceM(mesh.xM((k + 0.5) / SURFACE_SAMPLES - 0.5))))
                .toArray();
        deepestSurface = StatUtils.max(surface);
        int parts = 1 + relaxation.mechanisms();
        bulk = new Moduli(new float[parts][mesh.rows][]);
        rigidity = new Moduli(new float[parts][mesh.rows][]);
        cornerRigidity = new Moduli(new float[parts][mesh.rows][]);
        densityX = new float[mesh.rows][];
        densityZ = new float[mesh.rows][];
        List<float[][]> tables = Stream.concat(
                        Stream.of(bulk, rigidity, cornerRigidity).flatMap(each -> Stream.of(each.parts())),
                        Stream.of(densityX, densityZ))
                .toList();
        int[] twoAbove = mediaIn(0);
        int[] above = twoAbove;
        for (int row = 0; row < mesh.rows; row++) {
            int[] here = mediaIn(row);
            if (row > deepestSurface + 3 && Arrays.equals(here, above) && Arrays.equals(here, twoAbove)) {
                for (float[][] table : tables) {
                    table[row] = table[row - 1];
                }
            } else {
                fillModuli(row, above, here);
                fillDensities(row, above, here);
            }
            twoAbove = above;
            above = here;
        }
    }

    /** Returns the longest stable time step, from a bound on the highest frequency at which any face can swing. */
    double stableStepS() {
        double most = 0;
        for (int row = 1; row < mesh.rows - 1; row++) {
            float[] corners = cornerRigidity.unrelaxed()[row];
            float[] below = cornerRigidity.unrelaxed()[row + 1];
            for (int i = 1; i < mesh.columns - 1; i++) {
                double own = stiffness(row, i) + corners[i];
                if (densityX[row][i] > 0) {
                    most = Math.max(most, (own + stiffness(row, i - 1) + below[i]) / densityX[row][i]);
                }
                if (densityZ[row][i] > 0) {
                    most = Math.max(most, (own + stiffness(row - 1, i) + corners[i + 1]) / densityZ[row][i]);
                }
            }
        }
        return mesh.spacingM / (Derivative.MOST_GAIN * Math.sqrt(most));
    }

    private double stiffness(int row, int column) {
        return Math.max(bulk.unrelaxed()[row][column], rigidity.unrelaxed()[row][column]);
    }

    /** Returns the index in {@link #media} of each cell. An absorbing edge continues the cell beside it. */
    private int[] mediaIn(int row) {
        WaveModel.Extent grid = mesh.model.grid();
        double halfM = mesh.spacingM / 2;
        double zM = Stats.clamp(mesh.zM(row + 0.5), mesh.topM + halfM, grid.depthM() - halfM);
        int[] indices = new int[mesh.columns];
        for (int b = 0; b < mesh.model.bodies().size(); b++) {
            WaveModel.Body body = mesh.model.bodies().get(b);
            if (zM >= body.zM().get(0) && zM < body.zM().get(1)) {
                for (int i = 0; i < indices.length; i++) {
                    double xM = Stats.clamp(mesh.xM(i + 0.5), halfM, grid.widthM() - halfM);
                    indices[i] = xM >= body.xM().get(0) && xM < body.xM().get(1) ? b + 1 : indices[i];
                }
            }
        }
        return indices;
    }

    private void fillModuli(int row, int[] above, int[] here) {
        double[] centres = groundShares(row + 0.5, true);
        double[] corners = groundShares(row, false);
        for (int part = 0; part < bulk.parts().length; part++) {
            int p = part;
            bulk.parts()[p][row] = row(i -> centres[i] * part(bulkOf[here[i]], p));
            rigidity.parts()[p][row] = row(i -> centres[i] * part(rigidityOf[here[i]], p));
            cornerRigidity.parts()[p][row] = row(i ->
                    corners[i] * harmonic(p, above[Math.max(0, i - 1)], above[i], here[Math.max(0, i - 1)], here[i]));
        }
    }

    private void fillDensities(int row, int[] above, int[] here) {
        double[] centres = groundShares(row + 0.5, true);
        double[] centresAbove = groundShares(row - 0.5, true);
        double[] corners = groundShares(row, false);
        double[] cornersBelow = groundShares(row + 1, false);
        densityX[row] = row(i -> {
            int left = Math.max(0, i - 1);
            return density(here[left], here[i], centres[left] + centres[i], corners[i] + cornersBelow[i]);
        });
        densityZ[row] = row(i -> density(
                above[i],
                here[i],
                centresAbove[i] + centres[i],
                corners[i] + corners[Math.min(i + 1, mesh.columns - 1)]));
    }

    /** Takes the media on both sides of a face, and the summed shares of ground at its two centres and two corners. */
    private double density(int first, int second, double centres, double corners) {
        double normal = bulkOf[first].unrelaxed() + bulkOf[second].unrelaxed();
        double shear = 2 * Math.min(rigidityOf[first].unrelaxed(), rigidityOf[second].unrelaxed());
        double share = (normal * centres + shear * corners) / (2 * (normal + shear));
        return share * (media.get(first).densityKgM3() + media.get(second).densityKgM3()) / 2;
    }

    /** Returns a part of the harmonic mean of rigidities, to first order in the defects. */
    private double harmonic(int part, int... around) {
        double compliance = 0;
        double sum = 0;
        for (int medium : around) {
            if (media.get(medium).isFluid()) {
                return 0;
            }
            compliance += 1 / rigidityOf[medium].unrelaxed();
            sum += part(rigidityOf[medium], part) / Stats.square(rigidityOf[medium].unrelaxed());
        }
        return around.length * sum / (compliance * compliance);
    }

    private double[] groundShares(double row, boolean atCentres) {
        double[] shares = new double[mesh.columns];
        for (int i = 0; i < shares.length; i++) {
            int first = i * SURFACE_SAMPLES + (atCentres ? SURFACE_SAMPLES / 2 : 0);
            double share = 0;
            for (int k = first; k < first + SURFACE_SAMPLES; k++) {
                share += Stats.clamp(row + 0.5 - surface[k], 0, 1) / SURFACE_SAMPLES;
            }
            shares[i] = share < LEAST_SHARE ? 0 : share;
        }
        return shares;
    }

    private float[] row(IntToDoubleFunction value) {
        float[] values = new float[mesh.columns];
        for (int i = 0; i < values.length; i++) {
            values[i] = (float) value.applyAsDouble(i);
        }
        return known.computeIfAbsent(FloatBuffer.wrap(values), key -> values);
    }

    private static double part(Relaxation.Modulus modulus, int part) {
        return part == 0 ? modulus.unrelaxed() : modulus.defects()[part - 1];
    }
}
