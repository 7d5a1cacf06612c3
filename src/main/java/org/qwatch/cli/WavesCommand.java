package org.qwatch.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.qwatch.replay.ProgressBar;
import org.qwatch.study.report.Digest;
import org.qwatch.study.waves.Mesh;
import org.qwatch.study.waves.Propagation;
import org.qwatch.study.waves.Synthetics;
import org.qwatch.study.waves.WaveModel;
import org.qwatch.study.waves.WaveReport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code waves} command. */
@Command(
        name = "waves",
        sortOptions = false,
        description = "Computes viscoelastic waves in a 2-D model, such as a ringing conduit under topography.")
final class WavesCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(index = "0", paramLabel = "MODEL", description = "The YAML model, such as config/jousset-2004.yaml.")
    private Path file;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "DIR",
            description = "Where the seismograms and the report go.")
    private Path out;

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "Overrides a key, such as bodies.0.qp=20. Repeatable.")
    private List<String> sets = new ArrayList<>();

    @Override
    public Integer call() throws IOException, InterruptedException {
        Mesh mesh = new Mesh(file, WaveModel.read(file, sets));
        Propagation propagation = new Propagation(mesh);
        OutputDirectory.create(out);
        Synthetics synthetics = propagation.run(
                Runtime.getRuntime().availableProcessors(),
                new ProgressBar(spec.commandLine().getErr(), "waves")::show);
        Digest digest = new WaveReport(mesh, synthetics).write(out, String.valueOf(file.getFileName()));
        digest.print(spec.commandLine().getOut(), out);
        return 0;
    }
}
