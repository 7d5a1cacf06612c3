package org.qwatch.study.waves;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.qwatch.format.table.Cells;
import org.qwatch.model.measurement.EventClass;
import org.qwatch.study.report.StudySummary;

/** A run in words, with what may be wrong with its model. */
final class WaveSummary {

    /** The receivers that the summary and the report show. */
    static final int MOST_SHOWN = 12;

    private static final int MOST_PEAKS = 8;

    /** With fewer cells in the Rayleigh wavelength at the source's peak, its speed can be over 1% out. */
    private static final double CELLS_PER_RAYLEIGH_WAVE = 14;

    private final Mesh mesh;
    private final WaveModel model;
    private final Synthetics synthetics;
    private final double highestHz;

    WaveSummary(Mesh mesh, Synthetics synthetics) {
        this.mesh = mesh;
        this.synthetics = synthetics;
        model = mesh.model;
        highestHz = model.source().highestHz();
    }

    StudySummary summary() {
        return new StudySummary(lines(), cautions());
    }

    private List<StudySummary.Line> lines() {
        List<StudySummary.Line> lines = new ArrayList<>();
        lines.add(new StudySummary.Line(
                "Grid",
                "%d x %d cells of %s m with the absorbing edges, %.1f in the shortest wavelength; %d steps of %.3g ms"
                        .formatted(
                                mesh.columns,
                                mesh.rows,
                                StudySummary.plain(mesh.spacingM),
                                mesh.slowestMS() / highestHz / mesh.spacingM,
                                synthetics.steps(),
                                1e3 * synthetics.stepS())));
        WaveModel.ConstantQBand band = model.constantQ();
        lines.add(new StudySummary.Line(
                "Attenuation",
                mesh.relaxation.mechanisms() == 0
                        ? "None: every medium is elastic"
                        : "%d standard linear solids hold Q within %.1f%% from %s to %s Hz"
                                .formatted(
                                        mesh.relaxation.mechanisms(),
                                        100 * mesh.relaxation.ripple(model),
                                        StudySummary.plain(band.lowHz()),
                                        StudySummary.plain(band.highHz()))));
        SyntheticCoda coda = SyntheticCoda.of(mesh, synthetics);
        lines.add(new StudySummary.Line(
                "To the monitor",
                coda.kind() == EventClass.UNCLASSIFIED
                        ? "Not judged: that takes 6 s of record after the P wave"
                        : "A " + Cells.name(coda.kind()).replace('_', '-') + " event"));
        if (!Double.isNaN(coda.apparentQ())) {
            lines.add(new StudySummary.Line(
                    "Coda",
                    "At %s it is strongest at %.2f Hz, where the monitor reads an apparent Q of %.0f"
                            .formatted(model.receivers().get(0).name(), coda.dominantHz(), coda.apparentQ())));
        }
        synthetics.motions().stream().limit(MOST_SHOWN).forEach(motion -> {
            double[] peaksHz = SyntheticCoda.Amplitudes.of(motion.z(), synthetics.rateHz(), highestHz)
                    .peaksHz();
            lines.add(new StudySummary.Line(
                    motion.name(),
                    peaksHz.length == 0
                            ? "No peak in the vertical spectrum"
                            : DoubleStream.of(peaksHz)
                                    .limit(MOST_PEAKS)
                                    .mapToObj(hz -> Cells.fixed(hz, 2))
                                    .collect(Collectors.joining(
                                            ", ",
                                            "Vertical spectrum peaks at ",
                                            peaksHz.length > MOST_PEAKS ? " Hz and above" : " Hz"))));
        });
        return lines;
    }

    private List<String> cautions() {
        List<String> cautions = new ArrayList<>();
        WaveModel.ConstantQBand band = model.constantQ();
        double peakHz = model.source().peakHz();
        if (mesh.relaxation.mechanisms() > 0 && (peakHz < band.lowHz() || peakHz > band.highHz())) {
            cautions.add("The source peaks outside the band, where Q is higher than given; widen the band.");
        }
        double fineM = 0.92 * model.rock().slowestMS() / peakHz / CELLS_PER_RAYLEIGH_WAVE;
        if (mesh.spacingM > fineM) {
            cautions.add("Surface waves may be over 1%% out in speed; for them, lower grid.spacing-m to %.2g."
                    .formatted(fineM));
        }
        if (mesh.hasFluidAtEdge()) {
            cautions.add(
                    "A fluid runs into an edge, so the edges may return a few percent of a surface wave; end it inside the grid if that matters.");
        }
        NavigableMap<Double, Double> profile = mesh.topography.elevationsM();
        if (profile.size() > 1
                && (profile.firstKey() > mesh.spacingM
                        || profile.lastKey() < model.grid().widthM() - mesh.spacingM)) {
            cautions.add("The profile covers only x = %s to %s m, and the ground is level beyond."
                    .formatted(StudySummary.plain(profile.firstKey()), StudySummary.plain(profile.lastKey())));
        }
        for (int i = 0; i < model.bodies().size(); i++) {
            for (List<Double> range :
                    List.of(model.bodies().get(i).xM(), model.bodies().get(i).zM())) {
                double givenM = range.get(1) - range.get(0);
                double laidM = mesh.spacingM
                        * (Math.ceil(range.get(1) / mesh.spacingM - 0.5)
                                - Math.ceil(range.get(0) / mesh.spacingM - 0.5));
                if (Math.abs(laidM / givenM - 1) > 0.02) {
                    cautions.add(
                            "Body %d is %s m across on the grid, not %s m; put its sides on multiples of the spacing."
                                    .formatted(i, StudySummary.plain(laidM), StudySummary.plain(givenM)));
                }
            }
        }
        if (synthetics.motions().size() > MOST_SHOWN) {
            cautions.add("The report draws the first " + MOST_SHOWN + " receivers; the files hold all.");
        }
        return cautions;
    }
}
