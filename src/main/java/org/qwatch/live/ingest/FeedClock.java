package org.qwatch.live.ingest;

import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.qwatch.model.waveform.Time;

/**
 * The time by which a feed's patience is measured. It runs only between signs of life from a server that come close
 * together, so stalls, kills and outages do not move it. It also stands while the feed rests, and for a while when one
 * server of several is down, which is then asked for what it missed.
 */
final class FeedClock {

    /** How long one server of several is waited for: enough for a reboot, and short of the silence that blanks the zones. */
    private static final long OUTAGE_US = 5 * Time.MINUTE;

    private final long longestPauseUs;
    private final Map<String, Long> silentUs = new TreeMap<>();
    private long nowUs;
    private boolean resting;
    private long restedUs;
    private long lastSignUs = Time.BEGINNING;

    FeedClock(long longestPauseUs, long nowUs, boolean resting) {
        this.longestPauseUs = longestPauseUs;
        this.nowUs = nowUs;
        this.resting = resting;
    }

    void expect(String server) {
        silentUs.putIfAbsent(server, 0L);
    }

    /** {@code isMissed} says whether a silent server was the last to bring some channel that is still live. */
    void signOfLife(String server, long steadyUs, Predicate<String> isMissed) {
        long passedUs = steadyUs - lastSignUs <= longestPauseUs ? Math.max(0, steadyUs - lastSignUs) : 0;
        silentUs.replaceAll((other, us) -> other.equals(server) ? 0 : us + passedUs);
        boolean stands = resting
                || silentUs.entrySet().stream()
                        .anyMatch(silence -> silence.getValue() > longestPauseUs
                                && silence.getValue() <= OUTAGE_US
                                && isMissed.test(silence.getKey()));
        nowUs += stands ? 0 : passedUs;
        restedUs = resting ? restedUs + passedUs : 0;
        lastSignUs = Math.max(lastSignUs, steadyUs);
    }

    void rest() {
        resting = true;
        restedUs = 0;
    }

    void resume() {
        resting = false;
    }

    long nowUs() {
        return nowUs;
    }

    boolean isResting() {
        return resting;
    }

    /** Returns how long the servers have answered since the rest began. */
    long restedUs() {
        return restedUs;
    }

    /** Returns the time of the last sign of life, on the steady clock. */
    long lastSignUs() {
        return lastSignUs;
    }
}
