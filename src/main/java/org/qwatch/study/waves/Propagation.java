package org.qwatch.study.waves;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.qwatch.format.text.InputException;
import org.qwatch.numerics.Stats;
import org.qwatch.study.report.StudySummary;

/** One run of a model: it drives the wavefield with the source, and records the receivers and some snapshots. */
public final class Propagation {
    private static final int FRAMES = 8;
    private static final int MOST_FRAME_PIXELS = 500;

    /** A sound run stays below 1000 times the size that the source has in the units of the wavefield. */
    private static final float RUNAWAY = 1e6f;

    /** A tap of a receiver, with the field that it reads and the record that it adds to. */
    private record Listener(NodeWeight tap, float[][] field, float[] record) {}

    private final Mesh mesh;
    private final RickerSource source;
    private final double stepS;
    private final Wavefield field;
    private final TimeDispersion timing;
    private final int steps;

    /** Turns the wavefield's velocities into m/s. */
    private final double scale;

    private final List<List<NodeWeight>> sourceTaps = new ArrayList<>();
    private final List<List<Listener>> listeners = new ArrayList<>();
    private final List<float[]> records = new ArrayList<>();
    private final int[] frameSteps;
    private final int cellsPerPixel;
    private final float[][][] frames;

    /** Sets up a run, or throws an {@link InputException}. */
    public Propagation(Mesh mesh) {
        this.mesh = mesh;
        source = mesh.model.source();
        Materials materials = new Materials(mesh);
        stepS = mesh.stepS(materials.stableStepS());
        field = new Wavefield(mesh, materials, stepS);
        timing = new TimeDispersion(mesh.model, stepS);
        steps = (timing.recorded - 1) * timing.stride + 1;
        for (int row = 0; row < mesh.rows; row++) {
            sourceTaps.add(new ArrayList<>());
            listeners.add(new ArrayList<>());
        }
        boolean force = source.kind() == RickerSource.Kind.VERTICAL_FORCE;
        scale = (force
                        ? RickerSource.FORCE_N
                        : RickerSource.MOMENT_RATE_NM_S / mesh.model.rock().vpMS())
                / (field.impedance * mesh.spacingM);
        taps(mesh.source, force ? 0 : 0.5, 0.5, force ? materials.densityZ : materials.bulk.unrelaxed())
                .forEach(tap -> sourceTaps.get(tap.row()).add(tap));
        for (Mesh.Position receiver : mesh.receivers) {
            listen(taps(receiver, 0.5, 0, materials.densityX), field.vx);
            listen(taps(receiver, 0, 0.5, materials.densityZ), field.vz);
        }
        // Most happens early, so the times grow by a constant factor.
        double firstS = 1.5 * source.delayS();
        frameSteps = IntStream.range(0, FRAMES)
                .map(k -> (int) (firstS * Math.pow(mesh.model.durationS() / firstS, k / (FRAMES - 1.0)) / stepS))
                .distinct()
                .toArray();
        int width = mesh.columns - 2 * Mesh.EDGE;
        int height = mesh.rows - Mesh.EDGE - topRow();
        cellsPerPixel = (Math.max(width, height) - 1) / MOST_FRAME_PIXELS + 1;
        frames = new float[frameSteps.length][(height - 1) / cellsPerPixel + 1][(width - 1) / cellsPerPixel + 1];
    }

    /** Runs, once. The result is the same on any number of threads. */
    public Synthetics run(int threads, DoubleConsumer progress) throws InterruptedException {
        Sweeps.run(mesh.rows, steps, threads, Stepper::new, progress);
        List<Synthetics.Motion> motions = IntStream.range(0, mesh.receivers.size())
                .parallel()
                .mapToObj(i -> new Synthetics.Motion(
                        mesh.model.receivers().get(i).name(),
                        timing.remove(records.get(2 * i), scale),
                        timing.remove(records.get(2 * i + 1), scale)))
                .toList();
        List<Synthetics.Frame> shown = IntStream.range(0, frames.length)
                .mapToObj(k -> new Synthetics.Frame((frameSteps[k] + 0.5) * stepS, frames[k]))
                .toList();
        return new Synthetics(timing.rateHz, motions, shown, stepS, steps);
    }

    private List<NodeWeight> taps(Mesh.Position at, double rowOffset, double columnOffset, float[][] ground) {
        List<NodeWeight> taps =
                NodeWeight.around(mesh.row(at.zM()) - rowOffset, mesh.column(at.xM()) - columnOffset, ground);
        if (taps.isEmpty()) {
            throw mesh.refusal("the ground at x = " + StudySummary.plain(at.xM())
                    + " m is too thin for the grid; smooth the topography or lower grid.spacing-m");
        }
        return taps;
    }

    private void listen(List<NodeWeight> taps, float[][] component) {
        float[] record = new float[timing.recorded];
        records.add(record);
        taps.forEach(tap -> listeners.get(tap.row()).add(new Listener(tap, component, record)));
    }

    private int topRow() {
        return (int) Math.round(mesh.row(mesh.topM));
    }

    private void photograph(float[][] frame, int row) {
        int below = row - topRow();
        if (below < 0 || row >= mesh.rows - Mesh.EDGE) {
            return;
        }
        float[] pixels = frame[below / cellsPerPixel];
        for (int i = Mesh.EDGE; i < mesh.columns - Mesh.EDGE; i++) {
            double speed = Math.sqrt(Stats.square(field.vx[row][i]) + Stats.square(field.vz[row][i]));
            if (!(speed < RUNAWAY)) {
                throw mesh.refusal(
                        "the run became unstable, as waves that a body guides into an absorbing edge can; end the bodies inside the grid");
            }
            int pixel = (i - Mesh.EDGE) / cellsPerPixel;
            pixels[pixel] = Math.max(pixels[pixel], (float) (scale * speed));
        }
    }

    /** In step n, velocities go from time n - ½ to n + ½, and then stresses from n to n + 1. */
    private final class Stepper implements Sweeps.RowStepper {
        private final Wavefield.Scratch scratch = new Wavefield.Scratch(mesh.columns);

        @Override
        public void velocity(int step, int row) {
            field.advanceVelocity(row, scratch);
            if (source.kind() == RickerSource.Kind.VERTICAL_FORCE) {
                for (NodeWeight tap : sourceTaps.get(row)) {
                    field.vz[row][tap.column()] +=
                            (float) (tap.weight() * field.buoyancyZ[row][tap.column()] * source.at(step * stepS));
                }
            }
            if (step % timing.stride == 0) {
                for (Listener each : listeners.get(row)) {
                    each.record()[step / timing.stride] +=
                            each.tap().weight() * each.field()[row][each.tap().column()];
                }
            }
            int frame = Arrays.binarySearch(frameSteps, step);
            if (frame >= 0) {
                photograph(frames[frame], row);
            }
        }

        @Override
        public void stress(int step, int row) {
            field.advanceStress(row, scratch);
            if (source.kind() == RickerSource.Kind.EXPLOSION) {
                for (NodeWeight tap : sourceTaps.get(row)) {
                    float change = (float) (tap.weight()
                            * source.at((step + 0.5) * stepS)
                            * stepS
                            * mesh.model.rock().vpMS()
                            / mesh.spacingM);
                    field.xx[row][tap.column()] -= change;
                    field.zz[row][tap.column()] -= change;
                }
            }
        }
    }
}
