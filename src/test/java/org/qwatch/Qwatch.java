package org.qwatch;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.stream.Stream;
import org.qwatch.cli.Main;

/** Runs a command in this JVM as a user would type it. */
public record Qwatch(int exit, String out, String err) {
    public static Qwatch run(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        String[] words = Stream.of(arguments).map(String::valueOf).toArray(String[]::new);
        int exit = Main.commandLine(words)
                .setOut(new PrintWriter(out, true))
                .setErr(new PrintWriter(err, true))
                .execute(words);
        return new Qwatch(exit, out.toString(), err.toString());
    }

    /** Runs a command that must succeed. */
    public static Qwatch succeed(Object... arguments) {
        Qwatch result = run(arguments);
        assertThat(result.exit()).as(result.err()).isZero();
        return result;
    }
}
