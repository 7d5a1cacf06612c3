package org.qwatch.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.config.FirstConfiguration;
import org.qwatch.format.config.StationSources;
import org.qwatch.format.fdsn.FileOrUrl;
import org.qwatch.format.metadata.VelocityTable;
import org.qwatch.format.text.InputException;
import org.qwatch.format.text.TextFile;
import org.qwatch.model.network.Network;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "init", description = "Writes a first configuration from station metadata.")
final class InitCommand implements Callable<Integer> {
    private static final Pattern ADDRESS = Pattern.compile("([\\w.-]+|\\[[\\da-fA-F:]+])(?::(\\d{1,5}))?");

    @Parameters(
            arity = "1..*",
            paramLabel = "STATIONS",
            description = "Station files or folders, or FDSN station URLs.")
    private List<FileOrUrl> stations;

    @Option(names = "--out", paramLabel = "FILE", description = "The file, or a folder for it. Default: qwatch.yaml.")
    private Path out = Path.of("qwatch.yaml");

    @Option(names = "--name", description = "The volcano's name, which labels its metrics. Default: volcano.")
    private String name = "volcano";

    @Option(names = "--velocity", paramLabel = "FILE", description = "Default: velocity.csv beside the configuration.")
    private @Nullable Path velocity;

    @Option(names = "--seedlink", paramLabel = "HOST[:PORT]", description = "The server that carries these stations.")
    private String seedlink = "";

    @Spec
    private CommandSpec spec;

    @Override
    public Integer call() throws IOException {
        Path file = out.toString().matches("(?i).*\\.ya?ml") ? out : out.resolve("qwatch.yaml");
        if (Files.exists(file)) {
            throw new InputException(file + " exists; remove it, or name another with --out");
        }
        Matcher address = ADDRESS.matcher(seedlink);
        boolean live = address.matches();
        if (!live && !seedlink.isEmpty()) {
            throw new InputException(
                    "--seedlink " + TextFile.quote(seedlink) + " is no address; write HOST or HOST:PORT");
        }
        Network network =
                new StationSources(stations, null, warning -> {}).read().network();
        Path folder = Objects.requireNonNullElse(file.getParent(), Path.of(""));
        Path model = velocity != null ? velocity : folder.resolve("velocity.csv");
        boolean generic = velocity == null && !Files.exists(model);
        if (!generic) {
            VelocityTable.profile(model);
        }
        Output.create(folder.toAbsolutePath());
        FirstConfiguration draft = new FirstConfiguration(
                name,
                stations,
                model,
                live ? address.group(1).replaceAll("[\\[\\]]", "") : "",
                live && address.group(2) != null ? Integer.parseInt(address.group(2)) : 18_000);
        Files.writeString(file, draft.yaml(network, folder));
        PrintWriter report = spec.commandLine().getOut();
        report.println("Wrote " + file + " for " + network.stations().size() + " stations.");
        if (generic) {
            Files.writeString(model, FirstConfiguration.GENERIC_VELOCITY);
            report.println("Wrote " + model + " with generic speeds: replace them with this volcano's.");
        }
        report.println("Set the summit and the zones in it, then run: qwatch check " + file);
        report.flush();
        return 0;
    }
}
