package org.qwatch.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.qwatch.format.fdsn.FileOrUrl;
import org.qwatch.format.text.InputException;
import org.qwatch.stage.AlgorithmVersions;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point: exit 0 on success, 2 with one line on a usage or input error, 1 on any other failure. */
@Command(
        name = "qwatch",
        description = "Monitors seismic attenuation at a volcano.",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        versionProvider = Main.Version.class)
public final class Main {
    private static final List<Class<?>> COMMANDS = List.of(
            InspectCommand.class,
            InitCommand.class,
            CheckCommand.class,
            ReplayCommand.class,
            TomographyCommand.class,
            DistantCommand.class,
            WavesCommand.class,
            VelocityCommand.class,
            NoiseCommand.class,
            SimulateCommand.class,
            DemoCommand.class,
            RunCommand.class,
            ServeCommand.class,
            CommandLine.HelpCommand.class);
    private static final int INPUT_ERROR = 2;

    private Main() {}

    public static void main(String[] args) {
        Locale.setDefault(Locale.ROOT);
        System.exit(commandLine(args).execute(args));
    }

    /** Returns the command line for some arguments. Setting up a command takes time, so it holds only the one they name. */
    public static CommandLine commandLine(String... arguments) {
        List<Class<?>> named = COMMANDS.stream()
                .filter(command -> arguments.length > 0
                        && !command.equals(CommandLine.HelpCommand.class)
                        && command.getAnnotation(Command.class).name().equals(arguments[0]))
                .toList();
        CommandLine line = new CommandLine(new Main());
        (named.isEmpty() ? COMMANDS : named).forEach(line::addSubcommand);
        return line.registerConverter(FileOrUrl.class, Main::fileOrUrl)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setParameterExceptionHandler((error, args) -> {
                    CommandLine command = error.getCommandLine();
                    String name = command.getCommandSpec().qualifiedName();
                    return complain(command, error.getMessage() + "; see '" + name + " --help'");
                })
                .setExecutionExceptionHandler((error, command, parsed) -> {
                    if (error instanceof InputException) {
                        return complain(command, String.valueOf(error.getMessage()));
                    }
                    if (error instanceof IOException || error instanceof UncheckedIOException) {
                        complain(command, String.valueOf(error.getMessage()));
                        return 1;
                    }
                    throw error;
                });
    }

    private static FileOrUrl fileOrUrl(String text) {
        try {
            return FileOrUrl.parse(text, Path::of);
        } catch (IllegalArgumentException e) {
            throw new CommandLine.TypeConversionException(e.getMessage());
        }
    }

    private static int complain(CommandLine command, String message) {
        command.getErr().println("qwatch: " + message.replaceAll("\\s*\\R\\s*", " "));
        return INPUT_ERROR;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"qwatch " + AlgorithmVersions.PROGRAM};
        }
    }
}
