package org.qwatch.live.kafka;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;

/** Logs a recurring fault at most once in ten minutes for each subject, so that a year of it does not fill a disk. */
public final class Warnings {
    private static final long QUIET_NANOS = TimeUnit.MINUTES.toNanos(10);
    private static final int MOST_SUBJECTS = 200;

    private final Logger log;
    private final Map<String, Long> warnedNanos = new HashMap<>();

    public Warnings(Logger log) {
        this.log = log;
    }

    public void warn(String subject, String message) {
        if (isDue(subject)) {
            log.warn("{}", message);
        }
    }

    /** Whether to log about this subject now; if so, it is taken as logged. */
    public synchronized boolean isDue(String subject) {
        long now = System.nanoTime();
        warnedNanos.values().removeIf(then -> now - then > QUIET_NANOS);
        return warnedNanos.size() < MOST_SUBJECTS && warnedNanos.putIfAbsent(subject, now) == null;
    }
}
