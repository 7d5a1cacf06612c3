package org.qwatch.store;

import static org.qwatch.store.Repeated.each;

import com.google.protobuf.ByteString;
import java.util.Arrays;
import java.util.List;
import org.qwatch.store.proto.IngestProto;
import org.qwatch.store.proto.KafkaProto;

/** Writes and reads the records of ingest.proto and kafka.proto. */
final class IngestMapping {

    private IngestMapping() {}

    static IngestProto.ArrivalData write(Arrival.Data data) {
        return IngestProto.ArrivalData.newBuilder()
                .setArrivalUs(data.arrivalUs())
                .setMiniseed(ByteString.copyFrom(data.miniseed()))
                .build();
    }

    static Arrival.Data read(IngestProto.ArrivalData stored) {
        return new Arrival.Data(stored.getArrivalUs(), stored.getMiniseed().toByteArray());
    }

    static IngestProto.ArrivalMark write(Arrival.Mark mark) {
        return IngestProto.ArrivalMark.newBuilder()
                .setWatermark(WaveformMapping.write(mark.watermark()))
                .build();
    }

    static Arrival.Mark read(IngestProto.ArrivalMark stored) {
        return new Arrival.Mark(WaveformMapping.read(stored.getWatermark()));
    }

    static IngestProto.Arrival write(Arrival arrival) {
        IngestProto.Arrival.Builder stored = IngestProto.Arrival.newBuilder();
        if (arrival instanceof Arrival.Data data) {
            stored.setData(write(data));
        } else if (arrival instanceof Arrival.Listed listed) {
            stored.setListed(
                    IngestProto.ArrivalListed.newBuilder().addAllEvents(each(listed.events(), LocateMapping::write)));
        } else {
            stored.setMark(write((Arrival.Mark) arrival));
        }
        return stored.build();
    }

    static Arrival read(IngestProto.Arrival stored) {
        return switch (stored.getKindCase()) {
            case DATA -> read(stored.getData());
            case LISTED -> new Arrival.Listed(each(stored.getListed().getEventsList(), LocateMapping::read));
            case MARK -> read(stored.getMark());
            case KIND_NOT_SET -> throw new IllegalArgumentException("it is of no known kind");
        };
    }

    static IngestProto.PositionClock write(Position.Clock clock) {
        IngestProto.PositionClock.Builder stored = IngestProto.PositionClock.newBuilder()
                .setFeedUs(clock.feedUs())
                .setResting(clock.resting())
                .setPresentUs(clock.presentUs())
                .addAllFrontFeedUs(Arrays.stream(clock.frontFeedUs()).boxed().toList())
                .addAllFrontDataUs(Arrays.stream(clock.frontDataUs()).boxed().toList());
        if (clock.watermark() != null) {
            stored.setWatermark(WaveformMapping.write(clock.watermark()));
        }
        return stored.build();
    }

    static Position.Clock read(IngestProto.PositionClock stored) {
        return new Position.Clock(
                stored.hasWatermark() ? WaveformMapping.read(stored.getWatermark()) : null,
                stored.getFeedUs(),
                stored.getResting(),
                stored.getPresentUs(),
                Repeated.longs(stored.getFrontFeedUsList()),
                Repeated.longs(stored.getFrontDataUsList()));
    }

    static IngestProto.PositionFuture write(Position.Future future) {
        return IngestProto.PositionFuture.newBuilder()
                .setChannel(WaveformMapping.write(future.channel()))
                .setFirstUs(future.firstUs())
                .setLastUs(future.lastUs())
                .build();
    }

    static Position.Future read(IngestProto.PositionFuture stored) {
        return new Position.Future(WaveformMapping.read(stored.getChannel()), stored.getFirstUs(), stored.getLastUs());
    }

    static IngestProto.PositionWhole write(Position.Whole whole) {
        return IngestProto.PositionWhole.newBuilder()
                .setOwner(whole.owner())
                .setClock(write(whole.clock()))
                .addAllBackfilled(whole.backfilled())
                .setDeadLetters(whole.deadLetters())
                .addAllRefused(Arrays.stream(whole.refused()).boxed().toList())
                .addAllFutures(each(whole.futures(), IngestMapping::write))
                .build();
    }

    static Position.Whole read(IngestProto.PositionWhole stored) {
        return new Position.Whole(
                stored.getOwner(),
                read(stored.getClock()),
                List.copyOf(stored.getBackfilledList()),
                stored.getDeadLetters(),
                Repeated.ints(stored.getRefusedList()),
                each(stored.getFuturesList(), IngestMapping::read));
    }

    static IngestProto.StationHealth write(StationHealth stationHealth) {
        return IngestProto.StationHealth.newBuilder()
                .setStation(stationHealth.station())
                .setLastSampleUs(stationHealth.lastSampleUs())
                .setLatencyUs(stationHealth.latencyUs())
                .setRecords(stationHealth.records())
                .setGaps(stationHealth.gaps())
                .setOverlaps(stationHealth.overlaps())
                .setLate(stationHealth.late())
                .setTimingQuality(stationHealth.timingQuality())
                .build();
    }

    static StationHealth read(IngestProto.StationHealth stored) {
        return new StationHealth(
                stored.getStation(),
                stored.getLastSampleUs(),
                stored.getLatencyUs(),
                stored.getRecords(),
                stored.getGaps(),
                stored.getOverlaps(),
                stored.getLate(),
                stored.getTimingQuality());
    }

    static IngestProto.PositionSpan write(Position.Span span) {
        return IngestProto.PositionSpan.newBuilder()
                .setStartUs(span.startUs())
                .setEndUs(span.endUs())
                .setOpenedFeedUs(span.openedFeedUs())
                .setGrownFeedUs(span.grownFeedUs())
                .setSettled(span.settled())
                .build();
    }

    static Position.Span read(IngestProto.PositionSpan stored) {
        return new Position.Span(
                stored.getStartUs(),
                stored.getEndUs(),
                stored.getOpenedFeedUs(),
                stored.getGrownFeedUs(),
                stored.getSettled());
    }

    static IngestProto.PositionChannel write(Position.Channel channel) {
        return IngestProto.PositionChannel.newBuilder()
                .setId(WaveformMapping.write(channel.id()))
                .setRateHz(channel.rateHz())
                .setLastStartUs(channel.lastStartUs())
                .setLastEndUs(channel.lastEndUs())
                .setLongestUs(channel.longestUs())
                .setHeardFeedUs(channel.heardFeedUs())
                .addAllSpans(each(channel.spans(), IngestMapping::write))
                .build();
    }

    static Position.Channel read(IngestProto.PositionChannel stored) {
        return new Position.Channel(
                WaveformMapping.read(stored.getId()),
                stored.getRateHz(),
                stored.getLastStartUs(),
                stored.getLastEndUs(),
                stored.getLongestUs(),
                stored.getHeardFeedUs(),
                each(stored.getSpansList(), IngestMapping::read));
    }

    static IngestProto.PositionOfStation write(Position.OfStation ofStation) {
        return IngestProto.PositionOfStation.newBuilder()
                .setHealth(write(ofStation.health()))
                .addAllChannels(each(ofStation.channels(), IngestMapping::write))
                .setServer(ofStation.server())
                .setSequence(ofStation.sequence())
                .build();
    }

    static Position.OfStation read(IngestProto.PositionOfStation stored) {
        return new Position.OfStation(
                read(stored.getHealth()),
                each(stored.getChannelsList(), IngestMapping::read),
                stored.getServer(),
                stored.getSequence());
    }

    static IngestProto.PositionTakenEvent write(Position.TakenEvent taken) {
        return IngestProto.PositionTakenEvent.newBuilder()
                .setId(taken.id())
                .setOriginUs(taken.originUs())
                .setDeleted(taken.deleted())
                .build();
    }

    static Position.TakenEvent read(IngestProto.PositionTakenEvent stored) {
        return new Position.TakenEvent(stored.getId(), stored.getOriginUs(), stored.getDeleted());
    }

    static IngestProto.PositionRelay write(Position.Relay relay) {
        return IngestProto.PositionRelay.newBuilder()
                .setOffset(relay.offset())
                .setSettledUs(relay.settledUs())
                .addAllTaken(each(relay.taken(), IngestMapping::write))
                .build();
    }

    static Position.Relay read(IngestProto.PositionRelay stored) {
        return new Position.Relay(
                stored.getOffset(), stored.getSettledUs(), each(stored.getTakenList(), IngestMapping::read));
    }

    static IngestProto.Position write(Position position) {
        IngestProto.Position.Builder stored = IngestProto.Position.newBuilder();
        if (position instanceof Position.Whole whole) {
            stored.setWhole(write(whole));
        } else if (position instanceof Position.Relay relay) {
            stored.setRelay(write(relay));
        } else {
            stored.setOfStation(write((Position.OfStation) position));
        }
        return stored.build();
    }

    static Position read(IngestProto.Position stored) {
        return switch (stored.getKindCase()) {
            case RELAY -> read(stored.getRelay());
            case WHOLE -> read(stored.getWhole());
            case OF_STATION -> read(stored.getOfStation());
            case KIND_NOT_SET -> throw new IllegalArgumentException("it is of no known kind");
        };
    }

    static KafkaProto.DeadLetter write(DeadLetter deadLetter) {
        return KafkaProto.DeadLetter.newBuilder()
                .setStage(deadLetter.stage())
                .setSource(deadLetter.source())
                .setReason(deadLetter.reason())
                .setContent(ByteString.copyFrom(deadLetter.content()))
                .build();
    }

    static DeadLetter read(KafkaProto.DeadLetter stored) {
        return new DeadLetter(
                stored.getStage(),
                stored.getSource(),
                stored.getReason(),
                stored.getContent().toByteArray());
    }
}
