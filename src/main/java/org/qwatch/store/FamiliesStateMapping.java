package org.qwatch.store;

import static org.qwatch.store.Repeated.each;

import org.qwatch.stage.change.family.FamiliesState;
import org.qwatch.stage.change.family.MeanSpectrum;
import org.qwatch.store.proto.FamiliesStateProto;

/** Writes and reads the records of families_state.proto. */
final class FamiliesStateMapping {
    private FamiliesStateMapping() {}

    static FamiliesStateProto.FamiliesState write(FamiliesState value) {
        return FamiliesStateProto.FamiliesState.newBuilder()
                .setEvents(value.events())
                .setStacks(value.stacks())
                .addAllFamilies(each(value.families(), FamiliesStateMapping::write))
                .addAllEnded(each(value.ended(), RepeatingMapping::write))
                .addAllRepeats(each(value.repeats(), RepeatingMapping::write))
                .build();
    }

    static FamiliesState read(FamiliesStateProto.FamiliesState stored) {
        return new FamiliesState(
                stored.getEvents(),
                stored.getStacks(),
                each(stored.getFamiliesList(), FamiliesStateMapping::read),
                each(stored.getEndedList(), RepeatingMapping::read),
                each(stored.getRepeatsList(), RepeatingMapping::read));
    }

    static FamiliesStateProto.FamilyState write(FamiliesState.FamilyState value) {
        return FamiliesStateProto.FamilyState.newBuilder()
                .setSummary(RepeatingMapping.write(value.summary()))
                .setLocated(value.located())
                .setLastEvent(value.lastEvent())
                .addAllStacks(each(value.stacks(), FamiliesStateMapping::write))
                .addAllLikenesses(each(value.likenesses(), RepeatingMapping::write))
                .build();
    }

    static FamiliesState.FamilyState read(FamiliesStateProto.FamilyState stored) {
        return new FamiliesState.FamilyState(
                RepeatingMapping.read(stored.getSummary()),
                stored.getLocated(),
                stored.getLastEvent(),
                each(stored.getStacksList(), FamiliesStateMapping::read),
                each(stored.getLikenessesList(), RepeatingMapping::read));
    }

    static FamiliesStateProto.StackState write(FamiliesState.StackState value) {
        return FamiliesStateProto.StackState.newBuilder()
                .setId(value.id())
                .setStation(value.station())
                .setSensor(value.sensor())
                .setSDelayS(value.sDelayS())
                .setMembers(value.members())
                .setWaveform(Repeated.bytes(value.waveform()))
                .setDirect(write(value.direct()))
                .setWhole(write(value.whole()))
                .setCoherence(write(value.coherence()))
                .setLongS(write(value.longS()))
                .setDvOverV(write(value.dvOverV()))
                .build();
    }

    static FamiliesState.StackState read(FamiliesStateProto.StackState stored) {
        return new FamiliesState.StackState(
                stored.getId(),
                stored.getStation(),
                stored.getSensor(),
                stored.getSDelayS(),
                stored.getMembers(),
                Repeated.doubles(stored.getWaveform()),
                read(stored.getDirect()),
                read(stored.getWhole()),
                read(stored.getCoherence()),
                read(stored.getLongS()),
                read(stored.getDvOverV()));
    }

    static FamiliesStateProto.MeanSpectrum write(MeanSpectrum value) {
        return FamiliesStateProto.MeanSpectrum.newBuilder()
                .setValues(Repeated.bytes(value.values()))
                .setCounts(Repeated.bytes(value.counts()))
                .build();
    }

    static MeanSpectrum read(FamiliesStateProto.MeanSpectrum stored) {
        return new MeanSpectrum(Repeated.doubles(stored.getValues()), Repeated.doubles(stored.getCounts()));
    }

    static FamiliesStateProto.StackCoherence write(FamiliesState.Coherence value) {
        return FamiliesStateProto.StackCoherence.newBuilder()
                .setCorrelation(value.correlation())
                .setLost(value.lost())
                .setLeast(value.least())
                .setWander(value.wander())
                .build();
    }

    static FamiliesState.Coherence read(FamiliesStateProto.StackCoherence stored) {
        return new FamiliesState.Coherence(
                stored.getCorrelation(), stored.getLost(), stored.getLeast(), stored.getWander());
    }

    static FamiliesStateProto.StackMeans write(FamiliesState.Means value) {
        return FamiliesStateProto.StackMeans.newBuilder()
                .setFromBaseline(value.fromBaseline())
                .setEarlyEvents(value.earlyEvents())
                .setEarlyWeight(value.earlyWeight())
                .setEarlySum(value.earlySum())
                .setLateWeight(value.lateWeight())
                .setLateSum(value.lateSum())
                .setLateUs(value.lateUs())
                .build();
    }

    static FamiliesState.Means read(FamiliesStateProto.StackMeans stored) {
        return new FamiliesState.Means(
                stored.getFromBaseline(),
                stored.getEarlyEvents(),
                stored.getEarlyWeight(),
                stored.getEarlySum(),
                stored.getLateWeight(),
                stored.getLateSum(),
                stored.getLateUs());
    }
}
