package org.qwatch.study.waves;

/**
 * The convolutional perfectly matched layer of one derivative (Komatitsch and Martin 2007). Within it the derivative
 * gains a memory ψ ← bψ + a ∂, with b = exp(-(d + α) Δt) and a = d (b - 1) / (d + α). The damping d grows with the
 * square of the depth into the layer, while α falls from π times the source's frequency to 0.
 *
 * <p>Such a layer amplifies a wave whose phase and energy travel opposite ways, as some do along a fluid layer or in the
 * grid's thinnest slivers of ground. Friction outweighs that. It acts only beside the surface and the walls
 * that guide such waves, since it would reflect those that graze the layer.
 */
final class AbsorbingEdge {
    /** In theory, at normal incidence. So small a value is for the waves that graze the edge. */
    private static final double REFLECTION = 1e-8;

    /** On a whole cell of rock, as a share of the damping. A lighter point is slowed more. */
    private static final double FRICTION = 0.02;

    /** What a fluid that runs into an edge needs besides, at the outer side. It makes the edges return a few percent. */
    private static final double FLUID_FRICTION = 0.5;

    private final boolean alongX;
    private final float[] decay;
    private final float[] gain;
    private final float[] drag;
    private final float[][] memory;

    /** Takes the place of the derivative within its cell: 0 on the face, or 0.5. */
    AbsorbingEdge(Mesh mesh, double stepS, boolean alongX, double offset) {
        this.alongX = alongX;
        int count = alongX ? mesh.columns : mesh.rows;
        decay = new float[count];
        gain = new float[count];
        drag = new float[count];
        double mostDamping = -1.5 * mesh.fastestMS() * Math.log(REFLECTION) / (Mesh.EDGE * mesh.spacingM);
        for (int i = 0; i < count; i++) {
            double depth = Math.max(alongX ? Mesh.EDGE - i - offset : 0, i + offset - (count - Mesh.EDGE)) / Mesh.EDGE;

            if (depth > 0) {
                double damping = mostDamping * depth * depth;
                double rate = damping + Math.PI * mesh.model.source().peakHz() * (1 - depth);
                drag[i] = (float) ((FRICTION + (mesh.hasFluidAtEdge() ? FLUID_FRICTION * depth : 0))
                        * damping
                        * mesh.spacingM
                        / mesh.model.rock().vpMS());
                decay[i] = (float) Math.exp(-rate * stepS);
                gain[i] = (float) (damping * Math.expm1(-rate * stepS) / rate);
            }
        }
        memory = alongX ? new float[mesh.rows][2 * Mesh.EDGE] : new float[Mesh.EDGE][mesh.columns];
    }

    void apply(int row, float[] derivative) {
        if (alongX) {
            absorb(derivative, 0, memory[row], 0);
            absorb(derivative, derivative.length - Mesh.EDGE, memory[row], Mesh.EDGE);
        } else if (row >= decay.length - Mesh.EDGE) {
            RowLoops.absorb(derivative, memory[decay.length - 1 - row], decay[row], gain[row]);
        }
    }

    /** Returns the drag on a point, in units that its buoyancy turns into the share of velocity lost in a step. */
    float drag(int row, int column) {
        return drag[alongX ? column : row];
    }

    private void absorb(float[] derivative, int first, float[] memories, int firstMemory) {
        for (int k = 0; k < Mesh.EDGE; k++) {
            int i = first + k;
            float next = decay[i] * memories[firstMemory + k] + gain[i] * derivative[i];
            memories[firstMemory + k] = next;
            derivative[i] += next;
        }
    }
}
