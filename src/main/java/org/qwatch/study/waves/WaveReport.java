package org.qwatch.study.waves;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.miniseed.MiniSeedWriter;
import org.qwatch.format.report.Document;
import org.qwatch.format.report.Json;
import org.qwatch.format.table.Cells;
import org.qwatch.format.table.Schema;
import org.qwatch.model.earth.LocalFrame;
import org.qwatch.model.measurement.EventClass;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Trace;
import org.qwatch.numerics.Fourier;
import org.qwatch.numerics.Stats;
import org.qwatch.study.inversion.Digest;

/** Writes what a run leaves: seismograms.csv, seismograms.mseed and report.html. */
public final class WaveReport {
    private static final int MOST_SHOWN = 12;
    private static final int MOST_PEAKS = 8;
    private static final int RECORD_BYTES = 4096;
    private static final int SURFACE_POINTS = 500;
    private static final int SPECTROGRAM_COLUMNS = 300;
    private static final double SPECTROGRAM_PERIODS = 8;
    private static final double SPECTROGRAM_DECADES = 3;

    /** With fewer cells in the Rayleigh wavelength at the source's peak, its speed can be over 1% out. */
    private static final double CELLS_PER_RAYLEIGH_WAVE = 14;

    /** Shades from 0 to 255, in rows from the top. */
    record Raster(int width, int height, byte[] shades) {
        static Raster of(float[][] rows, DoubleUnaryOperator shadeOfShare) {
            double peak = peak(rows);
            byte[] shades = new byte[rows.length * rows[0].length];
            for (int i = 0; i < shades.length; i++) {
                double share = rows[i / rows[0].length][i % rows[0].length] / peak;
                shades[i] = (byte) Math.round(255 * Stats.clamp(shadeOfShare.applyAsDouble(share), 0, 1));
            }
            return new Raster(rows[0].length, rows.length, shades);
        }
    }

    record ShownFrame(double timeS, double peakMS, Raster raster) {}

    record ShownReceiver(
            String name,
            float[] x,
            float[] z,
            Ringing.Amplitudes spectrumX,
            Ringing.Amplitudes spectrumZ,
            Raster spectrogram) {}

    record Marker(String name, double x, double z) {}

    record ShownMedium(
            String name,
            List<Double> x,
            List<Double> z,
            double vp,
            double vs,
            double density,
            @Nullable Double qp,
            @Nullable Double qs) {}

    /** What {@code page/waves/} draws. Lengths are in metres. */
    record WavePage(
            String title,
            Digest digest,
            double width,
            double top,
            double depth,
            double[] surface,
            List<ShownMedium> media,
            Marker source,
            List<Marker> markers,
            List<ShownFrame> frames,
            double rateHz,
            double highestHz,
            List<ShownReceiver> receivers) {}

    private final Mesh mesh;
    private final WaveModel model;
    private final Synthetics synthetics;
    private final double highestHz;

    public WaveReport(Mesh mesh, Synthetics synthetics) {
        this.mesh = mesh;
        this.synthetics = synthetics;
        model = mesh.model;
        highestHz = model.source().highestHz();
    }

    /** Writes the files, and returns the run in words. */
    public Digest write(Path directory, String name) throws IOException {
        writeSeismograms(directory);
        double widthM = model.grid().widthM();
        WavePage page = new WavePage(
                name + ": waves",
                new Digest(lines(), cautions()),
                widthM,
                mesh.topM,
                model.grid().depthM(),
                IntStream.rangeClosed(0, SURFACE_POINTS)
                        .mapToDouble(i -> mesh.surfaceM(i * widthM / SURFACE_POINTS))
                        .toArray(),
                IntStream.range(0, model.media().size()).mapToObj(this::medium).toList(),
                new Marker("Source", mesh.source.xM(), mesh.source.zM()),
                IntStream.range(0, mesh.receivers.size())
                        .mapToObj(i -> new Marker(
                                model.receivers().get(i).name(),
                                mesh.receivers.get(i).xM(),
                                mesh.receivers.get(i).zM()))
                        .toList(),
                synthetics.frames().stream()
                        .map(frame -> new ShownFrame(
                                frame.timeS(), peak(frame.speeds()), Raster.of(frame.speeds(), Math::sqrt)))
                        .toList(),
                synthetics.rateHz(),
                highestHz,
                shown().map(each -> new ShownReceiver(
                                each.name(),
                                floats(each.x()),
                                floats(each.z()),
                                spectrum(each.x()),
                                spectrum(each.z()),
                                spectrogram(each.z())))
                        .toList());
        Files.writeString(
                directory.resolve("report.html"),
                Document.html(
                        page.title(),
                        "waves/body.html",
                        List.of("waves/main.js"),
                        new Json(new LocalFrame(0, 0)).write(page)));
        return page.digest();
    }

    private void writeSeismograms(Path directory) throws IOException {
        Schema<Integer> table = Schema.<Integer>named("seismograms").number("time_s", 6, i -> i / synthetics.rateHz());
        try (OutputStream out =
                new BufferedOutputStream(Files.newOutputStream(directory.resolve("seismograms.mseed")))) {
            for (Synthetics.Motion motion : synthetics.motions()) {
                for (String axis : List.of("x", "z")) {
                    float[] samples = floats(axis.equals("x") ? motion.x() : motion.z());
                    table = table.with(motion.name() + "_" + axis, i -> Float.toString(samples[i]));
                    Trace trace = new Trace(
                            new ChannelId("SY", motion.name(), "", "HH" + axis.toUpperCase(Locale.ROOT)),
                            0,
                            synthetics.rateHz(),
                            IntStream.range(0, samples.length)
                                    .mapToDouble(i -> samples[i])
                                    .toArray());
                    for (byte[] record : MiniSeedWriter.pack(trace, RECORD_BYTES)) {
                        out.write(record);
                    }
                }
            }
        }
        table.write(
                directory,
                IntStream.range(0, synthetics.motions().get(0).x().length).boxed());
    }

    private List<Digest.Line> lines() {
        List<Digest.Line> lines = new ArrayList<>();
        lines.add(new Digest.Line(
                "Grid",
                "%d x %d cells of %s m with the absorbing edges, %.1f in the shortest wavelength; %d steps of %.3g ms"
                        .formatted(
                                mesh.columns,
                                mesh.rows,
                                Digest.plain(mesh.spacingM),
                                mesh.slowestMS() / highestHz / mesh.spacingM,
                                synthetics.steps(),
                                1e3 * synthetics.stepS())));
        WaveModel.ConstantQBand band = model.constantQ();
        lines.add(new Digest.Line(
                "Attenuation",
                mesh.relaxation.mechanisms() == 0
                        ? "None: every medium is elastic"
                        : "%d standard linear solids hold Q within %.1f%% from %s to %s Hz"
                                .formatted(
                                        mesh.relaxation.mechanisms(),
                                        100 * mesh.relaxation.ripple(model),
                                        Digest.plain(band.lowHz()),
                                        Digest.plain(band.highHz()))));
        Ringing ringing = Ringing.of(mesh, synthetics);
        lines.add(new Digest.Line(
                "To the monitor",
                ringing.kind() == EventClass.UNCLASSIFIED
                        ? "Not judged: that takes 6 s of record after the P wave"
                        : "A " + Cells.name(ringing.kind()).replace('_', '-') + " event"));
        if (!Double.isNaN(ringing.apparentQ())) {
            lines.add(new Digest.Line(
                    "Coda",
                    "At %s it is strongest at %.2f Hz, where the monitor reads an apparent Q of %.0f"
                            .formatted(model.receivers().get(0).name(), ringing.dominantHz(), ringing.apparentQ())));
        }
        shown().forEach(motion -> {
            double[] peaksHz = spectrum(motion.z()).peaksHz();
            lines.add(new Digest.Line(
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
                    .formatted(Digest.plain(profile.firstKey()), Digest.plain(profile.lastKey())));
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
                                    .formatted(i, Digest.plain(laidM), Digest.plain(givenM)));
                }
            }
        }
        if (synthetics.motions().size() > MOST_SHOWN) {
            cautions.add("The report draws the first " + MOST_SHOWN + " receivers; the files hold all.");
        }
        return cautions;
    }

    private ShownMedium medium(int index) {
        Medium medium = model.media().get(index);
        WaveModel.Body body = index == 0 ? null : model.bodies().get(index - 1);
        return new ShownMedium(
                body == null ? "Rock" : "Body " + (index - 1),
                body == null ? List.of() : body.xM(),
                body == null ? List.of() : body.zM(),
                medium.vpMS(),
                medium.vsMS(),
                medium.densityKgM3(),
                medium.qp(),
                medium.isFluid() ? null : medium.qs());
    }

    private Stream<Synthetics.Motion> shown() {
        return synthetics.motions().stream().limit(MOST_SHOWN);
    }

    private Ringing.Amplitudes spectrum(double[] samples) {
        return Ringing.Amplitudes.of(samples, synthetics.rateHz(), highestHz);
    }

    private Raster spectrogram(double[] samples) {
        int window = Math.min(samples.length / 2, (int)
                (SPECTROGRAM_PERIODS * synthetics.rateHz() / model.source().peakHz()));
        int length = 8 * Integer.highestOneBit(window);
        float[][] rows = new float[(int) (highestHz * length / synthetics.rateHz())][SPECTROGRAM_COLUMNS];
        for (int column = 0; column < SPECTROGRAM_COLUMNS; column++) {
            int start = (int) ((column + 0.5) * samples.length / SPECTROGRAM_COLUMNS) - window / 2;
            double[] part = new double[length];
            for (int i = Math.max(0, -start); i < Math.min(window, samples.length - start); i++) {
                part[i] = samples[start + i] * Fourier.tukey(i, window, 0.5);
            }
            Fourier.forward(part);
            for (int bin = 1; bin <= rows.length; bin++) {
                rows[rows.length - bin][column] = (float) Math.hypot(part[2 * bin], part[2 * bin + 1]);
            }
        }
        return Raster.of(rows, share -> 1 + Math.log10(share) / SPECTROGRAM_DECADES);
    }

    private static double peak(float[][] rows) {
        double peak = 0;
        for (float[] row : rows) {
            for (float value : row) {
                peak = Math.max(peak, value);
            }
        }
        return peak;
    }

    private static float[] floats(double[] values) {
        float[] narrow = new float[values.length];
        for (int i = 0; i < values.length; i++) {
            narrow[i] = (float) values[i];
        }
        return narrow;
    }
}
