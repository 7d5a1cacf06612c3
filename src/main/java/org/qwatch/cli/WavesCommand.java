package org.qwatch.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.qwatch.study.waves.Mesh;
import org.qwatch.study.waves.Propagation;
import org.qwatch.study.waves.Synthetics;
import org.qwatch.study.waves.WaveModel;
import org.qwatch.study.waves.WaveReport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "waves",
        sortOptions = false,
        description = "Computes viscoelastic waves in a 2-D model, such as a ringing conduit under topography.")
final class WavesCommand implements Callable<Integer> {
    @Parameters(index = "0", paramLabel = "MODEL", description = "The YAML model, such as config/jousset-2004.yaml.")
    private Path file;

    @Mixin
    private Output output;

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "Overrides a key, such as bodies.0.qp=20. Repeatable.")
    private List<String> sets = new ArrayList<>();

    @Override
    public Integer call() throws IOException, InterruptedException {
        Mesh mesh = new Mesh(file, WaveModel.read(file, sets));
        Propagation propagation = new Propagation(mesh);
        Path out = output.create();
        Synthetics synthetics =
                propagation.run(Runtime.getRuntime().availableProcessors(), output.progress("waves")::show);
        output.print(new WaveReport(mesh, synthetics).write(out, String.valueOf(file.getFileName())));
        return 0;
    }
}
