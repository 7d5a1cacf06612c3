package org.qwatch.view;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.qwatch.model.status.Snapshot;
import org.qwatch.model.status.ViewState;
import org.qwatch.model.status.ViewState.Alarm;
import org.qwatch.model.status.ViewState.Step;
import org.qwatch.model.status.ViewState.ZonePoint;
import org.qwatch.model.status.ZoneStatus;

/**
 * The steps of a whole run, and each zone's latest alarm. Recent steps are all kept. Older ones are thinned to one per
 * equal span, the gravest of that span, so that thinning never makes the past look calmer than it was.
 */
final class History {
    static final int MOST_STEPS = 1200;
    private static final int THIRD = MOST_STEPS / 3;

    private final List<Step> steps;
    private final Map<String, Alarm> alarms = new TreeMap<>();

    History(ViewState start) {
        steps = new ArrayList<>(start.history());
        start.alarms().forEach(alarm -> alarms.put(alarm.peak().zone(), alarm));
    }

    /** Adds a step. One at or before the last means that the past is being rebuilt, and replaces it from there. */
    void add(Snapshot snapshot) {
        long timeUs = snapshot.timeUs();
        while (!steps.isEmpty() && steps.get(steps.size() - 1).timeUs() >= timeUs) {
            steps.remove(steps.size() - 1);
        }
        alarms.values().removeIf(alarm -> alarm.raisedUs() >= timeUs);
        steps.add(Step.of(snapshot));
        if (steps.size() > MOST_STEPS) {
            thin();
        }
        snapshot.zonesAndScan().forEach(zone -> follow(zone, timeUs));
    }

    List<Step> steps() {
        return List.copyOf(steps);
    }

    List<Alarm> alarms() {
        return List.copyOf(alarms.values());
    }

    private void follow(ZoneStatus zone, long timeUs) {
        Alarm last = alarms.get(zone.zone());
        if (zone.state() == ZoneStatus.State.ANOMALOUS) {
            if (last == null || last.ended()) {
                alarms.put(zone.zone(), new Alarm(timeUs, timeUs, zone, false));
            } else if (score(zone) >= score(last.peak())) {
                alarms.put(zone.zone(), new Alarm(last.raisedUs(), timeUs, zone, false));
            }
        } else if (last != null && !zone.unresolved()) {
            alarms.put(zone.zone(), new Alarm(last.raisedUs(), last.peakUs(), last.peak(), true));
        }
    }

    private static double score(ZoneStatus zone) {
        return Math.abs(zone.change() / zone.sigma());
    }

    private void thin() {
        List<Step> older = steps.subList(1, steps.size() - THIRD);
        long spanUs = older.get(older.size() - 1).timeUs() - older.get(0).timeUs();
        long bucketUs = 2 * Long.highestOneBit(Math.max(1, spanUs / THIRD));
        Map<Long, Step> gravest = new TreeMap<>();
        for (Step step : older) {
            gravest.merge(Math.floorDiv(step.timeUs(), bucketUs), step, (a, b) -> gravity(a) > gravity(b) ? a : b);
        }
        older.clear();
        steps.addAll(1, gravest.values());
    }

    private static long gravity(Step step) {
        long gravity = 0;
        for (ZonePoint zone : step.zones()) {
            gravity += switch (zone.reason().state()) {
                case ANOMALOUS -> step.zones().size() + 1;
                case UNKNOWN -> 1;
                case NORMAL -> 0;
            };
        }
        return gravity;
    }
}
