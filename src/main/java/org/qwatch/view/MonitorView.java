package org.qwatch.view;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.measurement.MeasuredEvent;
import org.qwatch.model.status.Snapshot;
import org.qwatch.model.status.ViewState;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Watermark;
import org.qwatch.stage.Pipeline;

/**
 * Gathers measured events and snapshots for the metrics and the page.
 *
 * <pre>{@code
 * MonitorView monitorView = MonitorView.live(pipeline, config.http().silenceAfter(), Clock.systemUTC());
 * monitorView.restore(checkpoint);
 * monitorView.accept(measuredEvent);
 * ViewMoment now = monitorView.view();
 * }</pre>
 *
 * The science knows only data time, so it cannot notice that nothing arrives. A live view does, by the wall clock: it
 * is <em>silent</em> from its start or restore until data time advances, and again once that, or the making of
 * estimates, has stood still for too long. Any thread may call it.
 */
public final class MonitorView {
    private static final ViewState EMPTY = new ViewState(
            null,
            null,
            new ViewState.Totals(0, 0, 0, List.of(), List.of(), List.of()),
            List.of(),
            List.of(),
            List.of(),
            List.of(),
            List.of(),
            List.of());

    private record Watch(Duration silenceAfter, Clock clock) {
        boolean longAgo(Instant then) {
            return clock.instant().isAfter(then.plus(silenceAfter));
        }
    }

    private final Pipeline pipeline;
    private final @Nullable Watch watch;
    private Counters counters = new Counters(EMPTY);
    private History history = new History(EMPTY);
    private RecentEvents evidence = new RecentEvents(EMPTY);
    private @Nullable Watermark progress;
    private @Nullable Snapshot snapshot;
    private @Nullable ViewState cached;
    private @Nullable Instant advancedAt;
    private @Nullable Instant overdueSince;
    private @Nullable Instant estimatingAt;

    private MonitorView(Pipeline pipeline, @Nullable Watch watch) {
        this.pipeline = pipeline;
        this.watch = watch;
    }

    public static MonitorView live(Pipeline pipeline, Duration silenceAfter, Clock clock) {
        return new MonitorView(pipeline, new Watch(silenceAfter, clock));
    }

    /** Returns a view for recorded data, which the wall clock never silences. */
    public static MonitorView ofReplay(Pipeline pipeline) {
        return new MonitorView(pipeline, null);
    }

    public Pipeline pipeline() {
        return pipeline;
    }

    public void accept(MeasuredEvent measuredEvent) {
        accept(measuredEvent, null);
    }

    /** Takes a measured event that was made at some earlier time, or just now if that is null. */
    public synchronized void accept(MeasuredEvent measuredEvent, @Nullable Instant made) {
        cached = null;
        counters.add(measuredEvent);
        if (measuredEvent.measurement() != null) {
            evidence.add(measuredEvent.measurement());
        }
        Watermark next = measuredEvent.progress();
        if (next.throughUs() > (progress == null ? Time.BEGINNING : progress.throughUs())) {
            progress = next;
            if (watch != null) {
                Instant now = watch.clock().instant();
                advancedAt = made != null && made.isBefore(now) ? made : now;
                if (overdueSince == null && estimateIsOverdue()) {
                    overdueSince = advancedAt;
                }
            }
        }
    }

    public synchronized void accept(Snapshot next) {
        cached = null;
        snapshot = next;
        if (!estimateIsOverdue()) {
            overdueSince = null;
        }
        if (!next.provisional()) {
            history.add(next);
        }
        keepEvidence();
    }

    /** Notes when the making of estimates last moved, or had nothing left to do. */
    public synchronized void noteEstimating(Instant at) {
        estimatingAt = at;
    }

    /** Returns all that is needed to carry on after a restart. */
    public synchronized ViewState state() {
        if (cached == null) {
            cached = new ViewState(
                    progress,
                    snapshot,
                    counters.totals(),
                    counters.stations(),
                    counters.sensors(),
                    history.steps(),
                    history.alarms(),
                    evidence.briefs(),
                    evidence.whole());
        }
        return cached;
    }

    /** Replaces the contents by a checkpoint. That proves nothing about the present, so a live view falls silent. */
    public synchronized void restore(ViewState state) {
        cached = null;
        counters = new Counters(state);
        history = new History(state);
        evidence = new RecentEvents(state);
        progress = state.progress();
        snapshot = state.snapshot();
        advancedAt = null;
        overdueSince = null;
        keepEvidence();
    }

    /** Returns what may be said at this moment. */
    public synchronized ViewMoment view() {
        boolean silent = watch != null
                && (advancedAt == null
                        || watch.longAgo(advancedAt)
                        || (estimatingAt != null && watch.longAgo(estimatingAt))
                        || (overdueSince != null && watch.longAgo(overdueSince)));
        return new ViewMoment(pipeline, state(), silent);
    }

    private boolean estimateIsOverdue() {
        long stepUs = Time.micros(pipeline.monitor().step());
        return progress != null
                && snapshot != null
                && progress.throughUs() > Time.floor(snapshot.timeUs(), stepUs) + stepUs;
    }

    private void keepEvidence() {
        evidence.keepFor(Stream.concat(
                snapshot == null ? Stream.empty() : snapshot.zonesAndScan().stream(),
                history.alarms().stream().map(ViewState.Alarm::peak)));
    }
}
