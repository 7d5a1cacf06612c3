package org.qwatch.live.ingest;

import java.util.ArrayList;
import java.util.List;
import org.qwatch.format.miniseed.RecordHeader;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.store.Position;
import org.qwatch.store.Position.Span;

/** The stretches of data time that have been received of one channel, in order and never touching. */
final class Coverage {
    /** How a record lies against what was there before. */
    enum Fit {
        NEW,
        OVERLAPPING,
        DUPLICATE
    }

    private static final int SETTLED_SPANS_KEPT = 8;
    private static final int MOST_SPANS = 256;
    private static final long LONGEST_ALLOWANCE_US = 5 * Time.MINUTE;

    private final ChannelId id;
    private final List<Span> spans = new ArrayList<>();
    private double rateHz;
    private long lastStartUs;
    private long lastEndUs;
    private long longestUs;
    private long heardFeedUs;
    private long paceDataUs;
    private long paceFeedUs = Time.BEGINNING;
    private boolean gaining;

    Coverage(ChannelId id) {
        this.id = id;
    }

    Coverage(Position.Channel state) {
        id = state.id();
        spans.addAll(state.spans());
        rateHz = state.rateHz();
        lastStartUs = state.lastStartUs();
        lastEndUs = state.lastEndUs();
        longestUs = state.longestUs();
        heardFeedUs = state.heardFeedUs();
    }

    Position.Channel state() {
        return new Position.Channel(id, rateHz, lastStartUs, lastEndUs, longestUs, heardFeedUs, List.copyOf(spans));
    }

    Fit add(RecordHeader record, long feedUs) {
        long startUs = record.startUs();
        long endUs = record.endUs();
        long slackUs = Time.micros(0.5 / record.rateHz());
        heardFeedUs = feedUs;
        int to = spans.size();
        while (to > 0 && spans.get(to - 1).startUs() > endUs + slackUs) {
            to--;
        }
        int from = to;
        Fit fit = Fit.NEW;
        Span merged = new Span(startUs, endUs, feedUs, feedUs, false);
        for (; from > 0 && spans.get(from - 1).endUs() >= startUs - slackUs; from--) {
            Span old = spans.get(from - 1);
            if (old.startUs() <= startUs + slackUs && endUs <= old.endUs() + slackUs) {
                return Fit.DUPLICATE;
            }
            if (Math.min(endUs, old.endUs()) - Math.max(startUs, old.startUs()) > slackUs) {
                fit = Fit.OVERLAPPING;
            }
            merged = union(old, merged);
        }
        spans.subList(from, to).clear();
        spans.add(from, merged);
        rateHz = record.rateHz();
        lastStartUs = startUs;
        lastEndUs = endUs;
        longestUs = Math.min(LONGEST_ALLOWANCE_US, Math.max(longestUs, endUs - startUs));
        return fit;
    }

    private static Span union(Span a, Span b) {
        Span first = a.startUs() <= b.startUs() ? a : b;
        Span last = a.endUs() >= b.endUs() ? a : b;
        return new Span(
                first.startUs(), last.endUs(), first.openedFeedUs(), last.grownFeedUs(), a.settled() || b.settled());
    }

    /**
     * Returns the time up to which nothing more is awaited: the start of the first hole that is still open, or else
     * the end of the data.
     *
     * @param patientSinceFeedUs a hole that has not shrunk since then is given up
     * @param vouchedUs spans that start after this are not believed
     */
    long throughUs(long watermarkUs, long patientSinceFeedUs, long vouchedUs) {
        long throughUs = Time.BEGINNING;
        for (int i = 0; i < spans.size() && spans.get(i).startUs() <= vouchedUs; i++) {
            Span span = spans.get(i);
            boolean awaited = i > 0
                    && span.startUs() > watermarkUs
                    && spans.size() - i < MOST_SPANS / 2
                    && Math.max(span.openedFeedUs(), spans.get(i - 1).grownFeedUs()) > patientSinceFeedUs;
            if (awaited) {
                break;
            }
            throughUs = span.endUs();
        }
        return throughUs;
    }

    /** Notes the channel's pace, and returns whether it has lately run at least half again as fast as the feed clock. */
    boolean isGaining(long throughUs, long feedUs, long patienceUs) {
        boolean slow = feedUs - paceFeedUs > patienceUs;
        if (slow || throughUs - paceDataUs > patienceUs * 3 / 2 + longestUs) {
            gaining = !slow;
            paceDataUs = throughUs;
            paceFeedUs = feedUs;
        }
        return gaining;
    }

    /** Forgets what the watermark has left far behind, and returns the number of gaps that it has newly passed. */
    int settle(long watermarkUs) {
        int gaps = 0;
        int passed = 0;
        for (; passed < spans.size() && spans.get(passed).startUs() < watermarkUs; passed++) {
            Span span = spans.get(passed);
            if (!span.settled()) {
                spans.set(
                        passed, new Span(span.startUs(), span.endUs(), span.openedFeedUs(), span.grownFeedUs(), true));
                gaps += passed > 0 ? 1 : 0;
            }
        }
        spans.subList(0, Math.max(0, Math.max(passed - SETTLED_SPANS_KEPT, spans.size() - MOST_SPANS)))
                .clear();
        return gaps;
    }

    /** Returns the number of believed samples after a time. */
    double samplesAfter(long timeUs, long vouchedUs) {
        long us = 0;
        for (Span span : spans) {
            us += span.startUs() <= vouchedUs ? Math.max(0, span.endUs() - Math.max(timeUs, span.startUs())) : 0;
        }
        return Time.seconds(us) * rateHz;
    }

    /** Returns the start of the first span that does not start before {@code notBeforeUs}. */
    long firstUs(long notBeforeUs) {
        return spans.stream()
                .mapToLong(Span::startUs)
                .filter(us -> us >= notBeforeUs)
                .findFirst()
                .orElse(Time.END);
    }

    void expectFrom(long feedUs) {
        heardFeedUs = feedUs;
    }

    long heardFeedUs() {
        return heardFeedUs;
    }

    long lastStartUs() {
        return lastStartUs;
    }

    long lastEndUs() {
        return lastEndUs;
    }

    /** Returns the longest time that one record has spanned: how long the next may take to fill. */
    long longestUs() {
        return longestUs;
    }
}
