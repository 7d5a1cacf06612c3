package org.qwatch.live.http;

import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;

/** An HTTP response whose body is streamed. */
record Reply(int status, String type, Body body) {
    /** Writes a body. */
    interface Body {
        void writeTo(OutputStream out) throws IOException;
    }

    static Reply of(String type, String body) {
        return new Reply(200, type, out -> out.write(body.getBytes(StandardCharsets.UTF_8)));
    }

    static Reply text(int status, String line) {
        String type = "text/plain; charset=utf-8";
        return new Reply(status, type, of(type, line + "\n").body());
    }

    static Reply json(String body) {
        return of("application/json", body);
    }

    /** Sends the reply. If the body fails, the exchange is left open, so that a part never looks like the whole. */
    void send(HttpExchange exchange) throws IOException {
        String accepted = exchange.getRequestHeaders().getFirst("Accept-Encoding");
        boolean gzip = accepted != null && accepted.contains("gzip");
        exchange.getResponseHeaders().set("Content-Type", type);
        exchange.getResponseHeaders().set("Cache-Control", "no-store");
        exchange.getResponseHeaders().set("X-Content-Type-Options", "nosniff");
        if (exchange.getRequestMethod().equals("HEAD")) {
            exchange.sendResponseHeaders(status, -1);
        } else {
            if (gzip) {
                exchange.getResponseHeaders().set("Content-Encoding", "gzip");
            }
            exchange.sendResponseHeaders(status, 0);
            OutputStream out = gzip ? new FastGzip(exchange.getResponseBody()) : exchange.getResponseBody();
            body.writeTo(out);
            out.close();
        }
        exchange.close();
    }

    private static final class FastGzip extends GZIPOutputStream {
        FastGzip(OutputStream out) throws IOException {
            super(out, 1 << 14);
            def.setLevel(Deflater.BEST_SPEED);
        }
    }
}
