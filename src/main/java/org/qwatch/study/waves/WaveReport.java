package org.qwatch.study.waves;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.miniseed.MiniSeedWriter;
import org.qwatch.format.report.HtmlDocument;
import org.qwatch.format.report.Json;
import org.qwatch.format.table.Schema;
import org.qwatch.model.earth.LocalFrame;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Trace;
import org.qwatch.numerics.Fourier;
import org.qwatch.numerics.Stats;
import org.qwatch.study.report.StudySummary;

/** Writes what a run leaves: seismograms.csv, seismograms.mseed and report.html. */
public final class WaveReport {
    private static final int RECORD_BYTES = 4096;
    private static final int SURFACE_POINTS = 500;
    private static final int SPECTROGRAM_COLUMNS = 300;
    private static final double SPECTROGRAM_PERIODS = 8;
    private static final double SPECTROGRAM_DECADES = 3;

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
            SyntheticCoda.Amplitudes spectrumX,
            SyntheticCoda.Amplitudes spectrumZ,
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
            StudySummary summary,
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
    public StudySummary write(Path directory, String name) throws IOException {
        writeSeismograms(directory);
        double widthM = model.grid().widthM();
        WavePage page = new WavePage(
                name + ": waves",
                new WaveSummary(mesh, synthetics).summary(),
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
                synthetics.motions().stream()
                        .limit(WaveSummary.MOST_SHOWN)
                        .map(each -> new ShownReceiver(
                                each.name(),
                                floats(each.x()),
                                floats(each.z()),
                                spectrum(each.x()),
                                spectrum(each.z()),
                                spectrogram(each.z())))
                        .toList());
        Files.writeString(
                directory.resolve("report.html"),
                HtmlDocument.html(
                        page.title(),
                        "waves/body.html",
                        List.of("study/summary.js", "waves/main.js"),
                        new Json(new LocalFrame(0, 0)).write(page)));
        return page.summary();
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

    private SyntheticCoda.Amplitudes spectrum(double[] samples) {
        return SyntheticCoda.Amplitudes.of(samples, synthetics.rateHz(), highestHz);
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
