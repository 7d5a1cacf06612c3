package org.qwatch.live.http;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qwatch.format.text.InputException;
import org.qwatch.format.text.TextFile;
import org.qwatch.view.MonitorView;
import org.qwatch.view.metrics.Metrics;
import org.qwatch.view.page.StatusPage;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The read-only HTTP server. It starts with {@code /metrics}, {@code /health} and {@code /ready}, early enough for a
 * busy port to stop the program before anything slow; the page and the tables are added when they exist.
 */
public final class StatusServer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(StatusServer.class);
    private static final int THREADS = 16;

    /** Copies a named table as CSV. */
    public interface TableSource {
        void copyTo(String name, OutputStream out) throws IOException;
    }

    private final Map<String, Function<URI, Reply>> routes = new ConcurrentSkipListMap<>();
    private final HttpServer server;
    private final String host;
    private final ExecutorService threads = Executors.newFixedThreadPool(THREADS, task -> {
        Thread thread = new Thread(task, "http");
        thread.setDaemon(true);
        return thread;
    });

    /** Starts to listen, or throws an {@link InputException} that says why it cannot. */
    public StatusServer(String host, int port, Metrics metrics, Supplier<Probe> health, Supplier<Probe> ready) {
        this.host = host;
        routes.put("/metrics", uri -> Reply.of(Metrics.CONTENT_TYPE, metrics.scrape()));
        routes.put("/health", uri -> reply(health.get()));
        routes.put("/ready", uri -> reply(ready.get()));
        server = listen(host, port);
        server.createContext("/", this::handle);
        server.setExecutor(threads);
        server.start();
    }

    /** Adds the page and its JSON. A notice that is not empty, such as that this is a simulation, heads the page. */
    public void show(MonitorView monitorView, String notice) {
        StatusPage page = new StatusPage(monitorView, notice);
        routes.put("/", uri -> Reply.of("text/html; charset=utf-8", page.html()));
        routes.put("/api/status.json", uri -> Reply.json(page.statusJson()));
        routes.put("/api/event.json", uri -> {
            String json = page.eventJson(parameter(uri, "id"));
            return json == null ? Reply.text(404, "give ?id= one of 'held' in status.json") : Reply.json(json);
        });
        addIndex();
    }

    /** Adds {@code /api/NAME.csv} for each name, which may or may not end in {@code .csv}. */
    public void serve(Collection<String> names, TableSource tables) {
        for (String name : names) {
            routes.put(
                    "/api/" + name.replaceFirst("\\.csv$", "") + ".csv",
                    uri -> new Reply(200, "text/csv; charset=utf-8", out -> tables.copyTo(name, out)));
        }
        addIndex();
    }

    public int port() {
        return server.getAddress().getPort();
    }

    /** Returns the page's address, with its closing slash. */
    public String url() {
        return "http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + port() + "/";
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }

    private static HttpServer listen(String host, int port) {
        // Without this, a client that never ends its request holds a thread for good.
        System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "20");
        InetSocketAddress address = new InetSocketAddress(host, port);
        if (address.isUnresolved()) {
            throw new InputException("http.host " + TextFile.quote(host) + " is not known; use 127.0.0.1");
        }
        try {
            return HttpServer.create(address, 0);
        } catch (IOException e) {
            throw new InputException(
                    "cannot listen on " + host + " port " + port + " (" + e.getMessage()
                            + "); stop what uses it, or choose another with --set http.port=NUMBER",
                    e);
        }
    }

    private void addIndex() {
        Function<URI, Reply> index = uri -> Reply.text(
                200, routes.keySet().stream().filter(path -> path.contains(".")).collect(Collectors.joining("\n")));
        routes.put("/api/", index);
        routes.put("/api", index);
    }

    private void handle(HttpExchange exchange) throws IOException {
        if (!List.of("GET", "HEAD").contains(exchange.getRequestMethod())) {
            exchange.getResponseHeaders().set("Allow", "GET, HEAD");
            Reply.text(405, "this server is read-only").send(exchange);
            return;
        }
        URI uri = exchange.getRequestURI();
        Function<URI, Reply> route = routes.get(uri.getPath());
        Reply reply;
        try {
            reply = route != null
                    ? route.apply(uri)
                    : Reply.text(404, "not found; there are " + String.join(" ", routes.keySet()));
        } catch (RuntimeException e) {
            LOG.error("Could not answer {}", uri.getPath(), e);
            reply = Reply.text(500, "failed; see the log");
        }
        reply.send(exchange);
    }

    private static Reply reply(Probe probe) {
        return Reply.text(probe.ok() ? 200 : 503, probe.detail());
    }

    private static String parameter(URI uri, String name) {
        return Stream.of(Objects.requireNonNullElse(uri.getRawQuery(), "").split("&"))
                .filter(pair -> pair.startsWith(name + "="))
                .map(pair -> URLDecoder.decode(pair.substring(name.length() + 1), StandardCharsets.UTF_8))
                .findFirst()
                .orElse("");
    }
}
