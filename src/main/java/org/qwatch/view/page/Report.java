package org.qwatch.view.page;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.qwatch.view.MonitorView;

/** The status page as one file with its data inside, for a replay. */
public final class Report {
    private Report() {}

    public static void write(Path file, MonitorView monitorView) throws IOException {
        Files.writeString(file, new StatusPage(monitorView, "").htmlWithData());
    }
}
