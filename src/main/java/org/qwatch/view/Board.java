package org.qwatch.view;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.measurement.Finding;
import org.qwatch.model.status.Snapshot;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Watermark;
import org.qwatch.stage.Science;

/**
 * Gathers findings and snapshots for the metrics and the page.
 *
 * <pre>{@code
 * Board board = Board.live(science, config.http().silenceAfter(), Clock.systemUTC());
 * board.restore(checkpoint);
 * board.accept(finding);
 * BoardView now = board.view();
 * }</pre>
 *
 * The science knows only data time, so it cannot notice that nothing arrives. A live board does, by the wall clock: it
 * is <em>silent</em> from its start or restore until data time advances, and again once that, or the making of
 * estimates, has stood still for too long. Any thread may call it.
 */
public final class Board {
    private static final BoardState EMPTY = new BoardState(
            null,
            null,
            new BoardState.Totals(0, 0, 0, List.of(), List.of(), List.of()),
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

    private final Science science;
    private final @Nullable Watch watch;
    private Counters counters = new Counters(EMPTY);
    private History history = new History(EMPTY);
    private Evidence evidence = new Evidence(EMPTY);
    private @Nullable Watermark progress;
    private @Nullable Snapshot snapshot;
    private @Nullable BoardState cached;
    private @Nullable Instant advancedAt;
    private @Nullable Instant overdueSince;

    private Board(Science science, @Nullable Watch watch) {
        this.science = science;
        this.watch = watch;
    }

    public static Board live(Science science, Duration silenceAfter, Clock clock) {
        return new Board(science, new Watch(silenceAfter, clock));
    }

    /** Returns a board for recorded data, which the wall clock never silences. */
    public static Board ofReplay(Science science) {
        return new Board(science, null);
    }

    public Science science() {
        return science;
    }

    public void accept(Finding finding) {
        accept(finding, null);
    }

    /** Takes a finding that was made at some earlier time, or just now if that is null. */
    public synchronized void accept(Finding finding, @Nullable Instant made) {
        cached = null;
        counters.add(finding);
        if (finding.measurement() != null) {
            evidence.add(finding.measurement());
        }
        Watermark next = finding.progress();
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

    /** Returns all that is needed to carry on after a restart. */
    public synchronized BoardState state() {
        if (cached == null) {
            cached = new BoardState(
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

    /** Replaces the contents by a checkpoint. That proves nothing about the present, so a live board falls silent. */
    public synchronized void restore(BoardState state) {
        cached = null;
        counters = new Counters(state);
        history = new History(state);
        evidence = new Evidence(state);
        progress = state.progress();
        snapshot = state.snapshot();
        advancedAt = null;
        overdueSince = null;
        keepEvidence();
    }

    /** Returns what may be said at this moment. */
    public synchronized BoardView view() {
        boolean silent = watch != null
                && (advancedAt == null
                        || watch.longAgo(advancedAt)
                        || (overdueSince != null && watch.longAgo(overdueSince)));
        return new BoardView(science, state(), silent);
    }

    private boolean estimateIsOverdue() {
        return progress != null
                && snapshot != null
                && progress.throughUs() - snapshot.timeUs()
                        > 2 * Time.micros(science.monitor().step());
    }

    private void keepEvidence() {
        evidence.keepFor(Stream.concat(
                snapshot == null ? Stream.empty() : snapshot.zones().stream(),
                history.alarms().stream().map(BoardState.Alarm::peak)));
    }
}
