package org.qwatch.store;

import static org.qwatch.store.Repeated.each;

import java.util.Arrays;
import org.qwatch.model.event.Event;
import org.qwatch.model.event.LocatedEvent;
import org.qwatch.model.event.Observation;
import org.qwatch.model.event.Recording;
import org.qwatch.store.proto.LocateProto;

/** Writes and reads the records of locate.proto. */
final class LocateMapping {
    static final EnumMapping<Event.Quality, LocateProto.EventQuality> EVENT_QUALITY =
            new EnumMapping<>(Event.Quality.class, LocateProto.EventQuality.class);

    private LocateMapping() {}

    static LocateProto.Event write(Event event) {
        return LocateProto.Event.newBuilder()
                .setId(event.id())
                .setOriginUs(event.originUs())
                .setLocation(WaveformMapping.write(event.location()))
                .setHorizontalErrorKm(event.horizontalErrorKm())
                .setDepthErrorKm(event.depthErrorKm())
                .setRmsS(event.rmsS())
                .setGapDeg(event.gapDeg())
                .setQuality(EVENT_QUALITY.write(event.quality()))
                .addAllPicks(each(event.picks(), DetectMapping::write))
                .build();
    }

    static Event read(LocateProto.Event stored) {
        return new Event(
                stored.getId(),
                stored.getOriginUs(),
                WaveformMapping.read(stored.getLocation()),
                stored.getHorizontalErrorKm(),
                stored.getDepthErrorKm(),
                stored.getRmsS(),
                stored.getGapDeg(),
                EVENT_QUALITY.read(stored.getQuality()),
                each(stored.getPicksList(), DetectMapping::read));
    }

    static LocateProto.RecordingTiming write(Recording.Timing timing) {
        return LocateProto.RecordingTiming.newBuilder()
                .setTimeUs(timing.timeUs())
                .setPicked(timing.picked())
                .setTravelS(timing.travelS())
                .build();
    }

    static Recording.Timing read(LocateProto.RecordingTiming stored) {
        return new Recording.Timing(stored.getTimeUs(), stored.getPicked(), stored.getTravelS());
    }

    static LocateProto.Recording write(Recording recording) {
        return LocateProto.Recording.newBuilder()
                .setCut(WaveformMapping.write(recording.cut()))
                .setReceiver(WaveformMapping.write(recording.receiver()))
                .setP(write(recording.p()))
                .setS(write(recording.s()))
                .addAllIntrudersUs(
                        Arrays.stream(recording.intrudersUs()).boxed().toList())
                .build();
    }

    static Recording read(LocateProto.Recording stored) {
        return new Recording(
                WaveformMapping.read(stored.getCut()),
                WaveformMapping.read(stored.getReceiver()),
                read(stored.getP()),
                read(stored.getS()),
                Repeated.longs(stored.getIntrudersUsList()));
    }

    static LocateProto.Observation write(Observation observation) {
        return LocateProto.Observation.newBuilder()
                .setEvent(write(observation.event()))
                .addAllRecordings(each(observation.recordings(), LocateMapping::write))
                .build();
    }

    static Observation read(LocateProto.Observation stored) {
        return new Observation(read(stored.getEvent()), each(stored.getRecordingsList(), LocateMapping::read));
    }

    static LocateProto.Bulletin write(LocatedEvent locatedEvent) {
        LocateProto.Bulletin.Builder stored = LocateProto.Bulletin.newBuilder()
                .setSequence(locatedEvent.sequence())
                .setProgress(WaveformMapping.write(locatedEvent.progress()))
                .addAllPicks(each(locatedEvent.picks(), DetectMapping::write))
                .addAllLevels(each(locatedEvent.levels(), DetectMapping::write));
        if (locatedEvent.observation() != null) {
            stored.setObservation(write(locatedEvent.observation()));
        }
        return stored.build();
    }

    static LocatedEvent read(LocateProto.Bulletin stored) {
        return new LocatedEvent(
                stored.getSequence(),
                WaveformMapping.read(stored.getProgress()),
                each(stored.getPicksList(), DetectMapping::read),
                each(stored.getLevelsList(), DetectMapping::read),
                stored.hasObservation() ? read(stored.getObservation()) : null);
    }
}
