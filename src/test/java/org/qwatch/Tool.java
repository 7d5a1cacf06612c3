package org.qwatch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** An outside program that a test needs. Without it the test is skipped, or fails where QWATCH_REQUIRE_TOOLS is set. */
public record Tool(Path program) {
    /** Finds the first of a program's names on the PATH. */
    public static Tool find(String... names) {
        Optional<Path> found = Stream.of(names)
                .flatMap(name -> Stream.of(System.getenv("PATH").split(File.pathSeparator))
                        .map(dir -> Path.of(dir, name)))
                .filter(Files::isExecutable)
                .findFirst();
        require(found.isPresent(), names[0] + " is not on the PATH");
        return new Tool(found.orElseThrow());
    }

    /** Makes keys.p12 in a folder, with a certificate that names only 127.0.0.1. */
    public static Path loopbackKeys(Path folder, String password) throws IOException, InterruptedException {
        Path keys = folder.resolve("keys.p12");
        new Tool(Path.of(System.getProperty("java.home"), "bin", "keytool"))
                .run(
                        "",
                        "-genkeypair",
                        "-keyalg",
                        "EC",
                        "-dname",
                        "CN=test",
                        "-ext",
                        "san=ip:127.0.0.1",
                        "-keystore",
                        keys,
                        "-storepass",
                        password);
        return keys;
    }

    public static void require(boolean present, String absence) {
        if (System.getenv("QWATCH_REQUIRE_TOOLS") != null) {
            assertThat(present).as(absence).isTrue();
        }
        assumeTrue(present, "skipped: " + absence);
    }

    /** Runs the program, which must succeed, and returns what it printed. */
    public String run(String input, Object... arguments) throws IOException, InterruptedException {
        Process process = command(arguments).start();
        try (OutputStream in = process.getOutputStream()) {
            in.write(input.getBytes(StandardCharsets.UTF_8));
        }
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }

    /** Starts the program as a server, which the caller ends. */
    public Process start(Path log, Object... arguments) throws IOException {
        return command(arguments).redirectOutput(log.toFile()).start();
    }

    /** Waits for a pattern in a started program's log, and returns its first group. */
    public static String awaitInLog(Path log, String pattern) throws Exception {
        return Web.await(pattern + " in " + log.getFileName(), () -> {
            Matcher found = Pattern.compile(pattern).matcher(Files.readString(log, StandardCharsets.ISO_8859_1));
            return found.find() ? found.group(1) : null;
        });
    }

    /** Asks a started program to stop and waits for it; one that will not is killed. */
    public static void stop(Process process) {
        process.destroy();
        process.onExit().completeOnTimeout(process, 90, TimeUnit.SECONDS).join();
        process.destroyForcibly();
    }

    private ProcessBuilder command(Object... arguments) {
        return new ProcessBuilder(Stream.concat(Stream.of(program), Stream.of(arguments))
                        .map(String::valueOf)
                        .toList())
                .redirectErrorStream(true);
    }
}
