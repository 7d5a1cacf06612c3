package org.qwatch.replay;

import java.io.PrintWriter;
import org.qwatch.numerics.Stats;

/** Shows how far a long job has come: a bar redrawn in place on a terminal, and a line for each tenth in a log. */
public final class ProgressBar {
    private static final int WIDTH = 40;

    private final PrintWriter out;
    private final String label;
    // Java 17 has no better test. Where a console always exists, a log only gets the bar's carriage returns.
    @SuppressWarnings("SystemConsoleNull")
    private final boolean terminal = System.console() != null;

    private int shown = -1;

    public ProgressBar(PrintWriter out, String label) {
        this.out = out;
        this.label = label;
    }

    public synchronized void show(double fraction) {
        int percent = (int) (100 * Stats.clamp(fraction, 0, 1));
        if (percent <= shown || (!terminal && percent / 10 == Math.max(shown, 0) / 10)) {
            return;
        }
        shown = percent;
        int filled = WIDTH * percent / 100;
        out.printf(
                "%s%s [%s%s] %3d%%%s",
                terminal ? "\r" : "",
                label,
                "#".repeat(filled),
                ".".repeat(WIDTH - filled),
                percent,
                terminal && percent < 100 ? "" : "\n");
        out.flush();
    }
}
