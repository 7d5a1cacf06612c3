package org.qwatch.cli;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns Ctrl-C and SIGTERM into an orderly stop with exit 0. Open it first and close it last. */
final class Shutdown implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Shutdown.class);
    private static final long LONGEST_S = 60;

    private final CompletableFuture<Runnable> stop = new CompletableFuture<>();
    private final CountDownLatch closed = new CountDownLatch(1);
    private final Thread hook = new Thread(this::onSignal, "shutdown");

    Shutdown() {
        Runtime.getRuntime().addShutdownHook(hook);
    }

    /** Names what makes the command return. */
    void stops(Runnable action) {
        stop.complete(action);
    }

    private void onSignal() {
        Runnable action = stop.getNow(null);
        if (action == null) {
            return;
        }
        LOG.info("Stopping");
        action.run();
        try {
            Runtime.getRuntime().halt(closed.await(LONGEST_S, TimeUnit.SECONDS) ? 0 : 1);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() {
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException alreadyStopping) {
            LOG.info("Stopped");
        }
        closed.countDown();
    }
}
