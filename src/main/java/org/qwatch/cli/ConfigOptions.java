package org.qwatch.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.config.Config;
import org.qwatch.format.config.ConfigReader;
import org.qwatch.format.config.Setup;
import org.qwatch.format.metadata.MetadataWarning;
import org.qwatch.stage.Pipeline;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The CONFIG argument and {@code --set}, for every command that takes a configuration. */
final class ConfigOptions {

    @Parameters(index = "0", paramLabel = "CONFIG", description = "The YAML configuration.")
    private Path file;

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "Overrides a key, such as monitor.window=5d or seedlink.0.port=18001. Repeatable.")
    private List<String> sets = new ArrayList<>();

    private @Nullable Config config;
    private @Nullable Setup setup;

    Path file() {
        return file;
    }

    Config config() {
        if (config == null) {
            config = ConfigReader.read(file, sets);
        }
        return config;
    }

    /** Returns the loaded setup, and says once if the metadata raised warnings. */
    Setup setup() {
        if (setup == null) {
            setup = new Setup(file, config());
            List<MetadataWarning> warnings = setup.inventory().warnings();
            if (!warnings.isEmpty()) {
                // Not a constant, as most replays log nothing and the logger is slow to start.
                LoggerFactory.getLogger(ConfigOptions.class)
                        .warn(
                                "{} (doubt 1 of {} about the metadata; 'qwatch check' lists all)",
                                warnings.get(0),
                                warnings.size());
            }
        }
        return setup;
    }

    Pipeline pipeline() {
        return setup().pipeline();
    }
}
