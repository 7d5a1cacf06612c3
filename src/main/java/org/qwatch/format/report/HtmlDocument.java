package org.qwatch.format.report;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Makes one HTML file that needs no other: the styles, the plotting library, the shared plotting code, a page's own
 * scripts and its data. Its content policy lets only those scripts run, and lets it reach no other host.
 */
public final class HtmlDocument {
    private static final String LIBRARY = "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";
    private static final List<String> SHARED = List.of("dom.js", "format.js", "charts.js", "scales.js", "slices.js");

    private HtmlDocument() {}

    /**
     * Returns the HTML.
     *
     * @param body a resource in {@code page/}, as are the scripts, which run in order after the shared ones
     * @param dataJson what the scripts find in the element {@code data}
     */
    public static String html(String title, String body, List<String> scripts, String dataJson) {
        String library = resource(LIBRARY);
        String code = Stream.concat(SHARED.stream(), scripts.stream())
                .map(name -> resource("/page/" + name))
                .collect(Collectors.joining("\n", "'use strict';\n", ""));
        return """
                <!DOCTYPE html>
                <html lang="en">
                <head>
                <meta charset="utf-8">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <meta http-equiv="Content-Security-Policy" content="default-src 'none'; connect-src 'self'; \
                img-src data:; style-src 'unsafe-inline'; script-src '%s' '%s'">
                <link rel="icon" href="data:,">
                <title>%s</title>
                <style>%s</style>
                </head>
                <body>
                %s
                <script type="application/json" id="data">%s</script>
                <script>%s</script>
                <script>%s</script>
                </body>
                </html>
                """.formatted(
                        hash(library),
                        hash(code),
                        title.replace("&", "&amp;").replace("<", "&lt;"),
                        resource("/page/style.css"),
                        resource("/page/" + body),
                        dataJson.replace("<", "\\u003c"),
                        library,
                        code);
    }

    /** Line ends are made what a browser makes them before it checks the hash. */
    private static String resource(String name) {
        try (InputStream in = requireNonNull(HtmlDocument.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r\n", "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String hash(String script) {
        try {
            byte[] digest = MessageDigest.getInstance("SHA-256").digest(script.getBytes(StandardCharsets.UTF_8));
            return "sha256-" + Base64.getEncoder().encodeToString(digest);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
