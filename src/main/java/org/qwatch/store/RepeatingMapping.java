package org.qwatch.store;

import static org.qwatch.store.Repeated.each;

import com.google.protobuf.ByteString;
import org.qwatch.model.status.Repeating;
import org.qwatch.store.proto.RepeatingProto;

/** Writes and reads the records of repeating.proto. */
final class RepeatingMapping {
    private RepeatingMapping() {}

    static RepeatingProto.Repeating write(Repeating value) {
        return RepeatingProto.Repeating.newBuilder()
                .addAllLiving(each(value.living(), RepeatingMapping::write))
                .addAllEnded(each(value.ended(), RepeatingMapping::write))
                .addAllRepeats(each(value.repeats(), RepeatingMapping::write))
                .addAllPortraits(each(value.portraits(), RepeatingMapping::write))
                .build();
    }

    static Repeating read(RepeatingProto.Repeating stored) {
        return new Repeating(
                each(stored.getLivingList(), RepeatingMapping::read),
                each(stored.getEndedList(), RepeatingMapping::read),
                each(stored.getRepeatsList(), RepeatingMapping::read),
                each(stored.getPortraitsList(), RepeatingMapping::read));
    }

    static RepeatingProto.RepeatingFamily write(Repeating.Family value) {
        return RepeatingProto.RepeatingFamily.newBuilder()
                .setId(value.id())
                .setFirstUs(value.firstUs())
                .setLastUs(value.lastUs())
                .setEvents(value.events())
                .setLocation(WaveformMapping.write(value.location()))
                .setResonant(value.resonant())
                .build();
    }

    static Repeating.Family read(RepeatingProto.RepeatingFamily stored) {
        return new Repeating.Family(
                stored.getId(),
                stored.getFirstUs(),
                stored.getLastUs(),
                stored.getEvents(),
                WaveformMapping.read(stored.getLocation()),
                stored.getResonant());
    }

    static RepeatingProto.RepeatingChange write(Repeating.Change value) {
        return RepeatingProto.RepeatingChange.newBuilder()
                .setValue(value.value())
                .setSigma(value.sigma())
                .build();
    }

    static Repeating.Change read(RepeatingProto.RepeatingChange stored) {
        return new Repeating.Change(stored.getValue(), stored.getSigma());
    }

    static RepeatingProto.RepeatingRepeat write(Repeating.Repeat value) {
        return RepeatingProto.RepeatingRepeat.newBuilder()
                .setEventId(value.eventId())
                .setOriginUs(value.originUs())
                .setFamilyId(value.familyId())
                .setStation(value.station())
                .setCorrelation(value.correlation())
                .setDirectS(write(value.directS()))
                .setLongS(write(value.longS()))
                .setDvOverV(write(value.dvOverV()))
                .build();
    }

    static Repeating.Repeat read(RepeatingProto.RepeatingRepeat stored) {
        return new Repeating.Repeat(
                stored.getEventId(),
                stored.getOriginUs(),
                stored.getFamilyId(),
                stored.getStation(),
                stored.getCorrelation(),
                read(stored.getDirectS()),
                read(stored.getLongS()),
                read(stored.getDvOverV()));
    }

    static RepeatingProto.RepeatingPortrait write(Repeating.Portrait value) {
        return RepeatingProto.RepeatingPortrait.newBuilder()
                .setFamilyId(value.familyId())
                .setStation(value.station())
                .addAllEvents(each(value.events(), RepeatingMapping::write))
                .build();
    }

    static Repeating.Portrait read(RepeatingProto.RepeatingPortrait stored) {
        return new Repeating.Portrait(
                stored.getFamilyId(), stored.getStation(), each(stored.getEventsList(), RepeatingMapping::read));
    }

    static RepeatingProto.RepeatingLikeness write(Repeating.Likeness value) {
        return RepeatingProto.RepeatingLikeness.newBuilder()
                .setOriginUs(value.originUs())
                .setWaveform(ByteString.copyFrom(value.waveform()))
                .setLongS(write(value.longS()))
                .setDvOverV(write(value.dvOverV()))
                .build();
    }

    static Repeating.Likeness read(RepeatingProto.RepeatingLikeness stored) {
        return new Repeating.Likeness(
                stored.getOriginUs(),
                stored.getWaveform().toByteArray(),
                read(stored.getLongS()),
                read(stored.getDvOverV()));
    }
}
