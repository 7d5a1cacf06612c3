package org.qwatch.view.page;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.report.HtmlDocument;
import org.qwatch.format.report.Json;
import org.qwatch.model.measurement.Measurement;
import org.qwatch.view.MonitorView;
import org.qwatch.view.ViewMoment;

/** The duty scientist's page. Live, it asks for its JSON every few seconds; as a report, it holds it. */
public final class StatusPage {
    private static final List<String> SCRIPTS = List.of(
            "status/route.js",
            "status/past.js",
            "status/history.js",
            "status/residuals.js",
            "status/zones.js",
            "status/suspects.js",
            "status/where.js",
            "status/traces.js",
            "status/evidence.js",
            "status/families.js",
            "status/stations.js",
            "status/main.js");

    private record Whole(Status status, List<Measurement> evidence) {}

    private final MonitorView monitorView;
    private final String notice;
    private final Json json;

    /** A notice that is not empty heads the page. */
    public StatusPage(MonitorView monitorView, String notice) {
        this.monitorView = monitorView;
        this.notice = notice;
        json = new Json(monitorView.pipeline().volcano().frame());
    }

    public String html() {
        return html("null");
    }

    public String statusJson() {
        return json.write(Status.of(monitorView.view(), notice));
    }

    /** Returns an event with its waveforms and spectra, or null if the view does not hold it. */
    public @Nullable String eventJson(String id) {
        return monitorView.state().evidence().stream()
                .filter(measurement -> measurement.event().id().equals(id))
                .findFirst()
                .map(json::write)
                .orElse(null);
    }

    String htmlWithData() {
        ViewMoment view = monitorView.view();
        return html(json.write(new Whole(Status.of(view, notice), view.state().evidence())));
    }

    private String html(String dataJson) {
        return HtmlDocument.html(
                "qwatch: " + monitorView.pipeline().volcano().name(), "status/body.html", SCRIPTS, dataJson);
    }
}
