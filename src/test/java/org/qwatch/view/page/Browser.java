package org.qwatch.view.page;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.qwatch.Tool;
import org.qwatch.Web;

/** Headless Chromium, driven over the WebDriver protocol. */
public final class Browser implements AutoCloseable {
    private static final ObjectMapper JSON = new ObjectMapper();

    private final Process driver;
    private String session = "";

    public Browser(Path folder) throws Exception {
        Path chromium =
                Tool.find("chromium", "chromium-browser", "google-chrome").program();
        Path log = folder.resolve("chromedriver.log");
        driver = Tool.find("chromedriver").start(log, "--port=0");
        try {
            session = "http://127.0.0.1:" + Tool.awaitInLog(log, "successfully on port (\\d+)\\.") + "/session";
            session += "/" + post("", capabilities(chromium)).get("sessionId").asText();
        } catch (Exception | AssertionError e) {
            Tool.stop(driver);
            throw e;
        }
    }

    public void open(String url, int width) throws Exception {
        post("/url", Map.of("url", "about:blank"));
        errors();
        Map<String, Object> screen = Map.of("width", width, "height", 900, "deviceScaleFactor", 1, "mobile", false);
        post("/goog/cdp/execute", Map.of("cmd", "Emulation.setDeviceMetricsOverride", "params", screen));
        post("/url", Map.of("url", url));
    }

    /** Waits until an element shows some text, and returns all that it shows. */
    public String awaitText(String selector, String text) throws Exception {
        return Web.await("'" + text + "' in " + selector, () -> {
            String shown = text(selector);
            return shown.contains(text) ? shown : null;
        });
    }

    public String text(String selector) throws Exception {
        return evaluate("document.querySelector('" + selector + "')?.innerText ?? ''")
                .asText();
    }

    public void click(String selector) throws Exception {
        evaluate("document.querySelector('" + selector + "').click()");
    }

    /** Returns the number of points in each series of the chart in an element. */
    public List<Integer> points(String selector) throws Exception {
        JsonNode counts = evaluate("echarts.getInstanceByDom(document.querySelector('" + selector
                + "')).getOption().series.map(series => series.data.length)");
        return counts.valueStream().map(JsonNode::asInt).toList();
    }

    public JsonNode evaluate(String expression) throws Exception {
        return post("/execute/sync", Map.of("script", "return " + expression, "args", List.of()));
    }

    /** Returns the console's errors and warnings since it was last asked. */
    public List<String> errors() throws Exception {
        return post("/se/log", Map.of("type", "browser")).findValuesAsText("message");
    }

    @Override
    public void close() throws IOException {
        try {
            Web.send("DELETE", session, "");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            Tool.stop(driver);
        }
    }

    private static Object capabilities(Path chromium) {
        List<String> flags = new ArrayList<>(List.of(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--disable-dev-shm-usage",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"));
        if (System.getProperty("user.name").equals("root")) {
            flags.add("--no-sandbox");
        }
        return Map.of(
                "capabilities",
                Map.of(
                        "alwaysMatch",
                        Map.of(
                                "goog:chromeOptions", Map.of("binary", chromium.toString(), "args", flags),
                                "goog:loggingPrefs", Map.of("browser", "WARNING"))));
    }

    private JsonNode post(String path, Object body) throws Exception {
        var response = Web.send("POST", session + path, JSON.writeValueAsString(body));
        assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
        return JSON.readTree(response.body()).get("value");
    }
}
