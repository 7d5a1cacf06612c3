package org.qwatch.live;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.text.InputException;
import org.qwatch.live.kafka.Warnings;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs one role on its own thread, and after a fault runs it again from what it had committed. */
final class Worker {
    /** Runs until interrupted, and says when it is at work. */
    interface Task {
        void run(Runnable started) throws InterruptedException, ExecutionException, IOException;
    }

    private static final Logger LOG = LoggerFactory.getLogger(Worker.class);
    private static final long PAUSE_MS = 2000;
    private static final long STOPPING_MS = 15_000;

    private final String name;
    private final Thread thread;
    private final Warnings warnings = new Warnings(LOG);
    private volatile boolean stopping;
    private volatile boolean working;
    private volatile @Nullable String fault;

    /**
     * Starts the task.
     *
     * @param describe puts a fault in one line
     * @param fatal takes a fault that only the user can mend
     */
    Worker(String name, Task task, Function<Throwable, String> describe, Consumer<InputException> fatal) {
        this.name = name;
        thread = new Thread(() -> repeat(task, describe, fatal), name);
        thread.setDaemon(true);
        thread.start();
    }

    private void repeat(Task task, Function<Throwable, String> describe, Consumer<InputException> fatal) {
        try {
            while (!stopping) {
                try {
                    task.run(this::started);
                } catch (ExecutionException | IOException | RuntimeException e) {
                    if (stopping) {
                        return;
                    }
                    working = false;
                    List<Throwable> causes = Stream.<Throwable>iterate(e, Objects::nonNull, Throwable::getCause)
                            .toList();
                    Optional<InputException> input = causes.stream()
                            .filter(InputException.class::isInstance)
                            .map(InputException.class::cast)
                            .findFirst();
                    if (input.isPresent()) {
                        fatal.accept(input.get());
                        return;
                    }
                    report(describe.apply(e), causes.get(causes.size() - 1));
                    Thread.sleep(PAUSE_MS);
                }
            }
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
        }
    }

    private void started() {
        if (fault != null && warnings.isDue("at work again")) {
            LOG.info("{} is at work again", name);
        }
        fault = null;
        working = true;
    }

    private void report(String line, Throwable cause) {
        fault = line;
        if (warnings.isDue(cause.getClass().getName())) {
            boolean inOwnCode = cause instanceof RuntimeException
                    && !(cause instanceof KafkaException)
                    && Stream.of(cause.getStackTrace())
                            .limit(4)
                            .anyMatch(frame -> frame.getClassName().startsWith("org.qwatch."));
            LOG.error("{} has stopped, and will go on from its last commit: {}", name, line, inOwnCode ? cause : null);
        }
    }

    boolean isWorking() {
        return working;
    }

    /** Returns why the role is not running, or null if it is running or starting. */
    @Nullable
    String trouble() {
        String line = fault;
        return !thread.isAlive() ? name + " has died" : line == null ? null : name + " has stopped: " + line;
    }

    void stop() {
        stopping = true;
        thread.interrupt();
    }

    void awaitStop() throws InterruptedException {
        thread.join(STOPPING_MS);
    }
}
