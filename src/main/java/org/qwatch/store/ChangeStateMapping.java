package org.qwatch.store;

import static org.qwatch.store.Repeated.each;

import java.util.Arrays;
import java.util.List;
import org.qwatch.stage.change.ChangeState;
import org.qwatch.stage.change.family.Families;
import org.qwatch.store.proto.ChangeStateProto;

/** Writes and reads the records of change_state.proto that surround the model. */
final class ChangeStateMapping {

    private ChangeStateMapping() {}

    static ChangeStateProto.ChangeState write(ChangeState value) {
        var builder = ChangeStateProto.ChangeState.newBuilder()
                .setSequence(value.sequence())
                .addAllEarly(each(value.early(), MeasureMapping::write))
                .setStartUs(value.startUs())
                .setStepUs(value.stepUs())
                .setPublishedUs(value.publishedUs())
                .addAllBaseline(each(value.baseline(), ChangeStateMapping::write))
                .addAllWindow(each(value.window(), ChangeStateMapping::write))
                .addAllRoster(each(value.roster(), ChangeStateMapping::write))
                .addAllClocks(each(value.clocks(), ChangeStateMapping::write))
                .addAllTrends(each(value.trends(), ChangeStateMapping::write))
                .addAllLeads(each(value.leads(), ChangeStateMapping::write))
                .setSeismicity(write(value.seismicity()))
                .setFamilies(FamiliesStateMapping.write(value.families()));
        if (value.watch() != null) {
            builder.setWatch(ChangeModelMapping.write(value.watch()));
        }
        return builder.build();
    }

    static ChangeState read(ChangeStateProto.ChangeState stored) {
        return new ChangeState(
                stored.getSequence(),
                each(stored.getEarlyList(), MeasureMapping::read),
                stored.getStartUs(),
                stored.getStepUs(),
                stored.getPublishedUs(),
                each(stored.getBaselineList(), ChangeStateMapping::read),
                stored.hasWatch() ? ChangeModelMapping.read(stored.getWatch()) : null,
                each(stored.getWindowList(), ChangeStateMapping::read),
                each(stored.getRosterList(), ChangeStateMapping::read),
                each(stored.getClocksList(), ChangeStateMapping::read),
                each(stored.getTrendsList(), ChangeStateMapping::read),
                each(stored.getLeadsList(), ChangeStateMapping::read),
                read(stored.getSeismicity()),
                FamiliesStateMapping.read(stored.getFamilies()));
    }

    static ChangeStateProto.ChangeSample write(ChangeState.Sample value) {
        return ChangeStateProto.ChangeSample.newBuilder()
                .setTimeUs(value.timeUs())
                .setSource(WaveformMapping.write(value.source()))
                .addAllReadings(each(value.readings(), ChangeStateMapping::write))
                .build();
    }

    static ChangeState.Sample read(ChangeStateProto.ChangeSample stored) {
        return new ChangeState.Sample(
                stored.getTimeUs(),
                WaveformMapping.read(stored.getSource()),
                each(stored.getReadingsList(), ChangeStateMapping::read));
    }

    static ChangeStateProto.ChangeReading write(ChangeState.Reading value) {
        var builder = ChangeStateProto.ChangeReading.newBuilder()
                .setSensor(write(value.sensor()))
                .setPhase(WaveformMapping.PHASE.write(value.phase()))
                .addAllSpectrum(Repeated.boxed(value.spectrum()))
                .addAllWeights(Repeated.boxed(value.weights()))
                .setRatioS(value.ratioS())
                .setWaveformS(value.waveformS())
                .setFamily(value.family());
        return (value.repeat() == null ? builder : builder.setRepeat(write(value.repeat()))).build();
    }

    static ChangeStateProto.ChangeRepeat write(Families.Direct value) {
        return ChangeStateProto.ChangeRepeat.newBuilder()
                .setStack(value.stack())
                .setChangeS(value.changeS())
                .setSigmaS(value.sigmaS())
                .setWander(value.wander())
                .build();
    }

    static Families.Direct read(ChangeStateProto.ChangeRepeat stored) {
        return new Families.Direct(stored.getStack(), stored.getChangeS(), stored.getSigmaS(), stored.getWander());
    }

    static ChangeState.Reading read(ChangeStateProto.ChangeReading stored) {
        return new ChangeState.Reading(
                read(stored.getSensor()),
                WaveformMapping.PHASE.read(stored.getPhase()),
                Repeated.floats(stored.getSpectrumCount(), stored::getSpectrum),
                Repeated.floats(stored.getWeightsCount(), stored::getWeights),
                stored.getRatioS(),
                stored.getWaveformS(),
                stored.getFamily(),
                stored.hasRepeat() ? read(stored.getRepeat()) : null);
    }

    static ChangeStateProto.ChangeSensor write(ChangeState.Sensor value) {
        return ChangeStateProto.ChangeSensor.newBuilder()
                .setChannel(WaveformMapping.write(value.channel()))
                .setResponse(value.response())
                .setMethod(value.method())
                .setReceiver(WaveformMapping.write(value.receiver()))
                .build();
    }

    static ChangeState.Sensor read(ChangeStateProto.ChangeSensor stored) {
        return new ChangeState.Sensor(
                WaveformMapping.read(stored.getChannel()),
                stored.getResponse(),
                stored.getMethod(),
                WaveformMapping.read(stored.getReceiver()));
    }

    static ChangeStateProto.ChangePathMean write(ChangeState.PathMean value) {
        return ChangeStateProto.ChangePathMean.newBuilder()
                .setSource(WaveformMapping.write(value.source()))
                .setStation(value.station())
                .setReceiver(WaveformMapping.write(value.receiver()))
                .setResidualS(value.residualS())
                .setSigmaS(value.sigmaS())
                .setEvents(value.events())
                .addAllEventIds(value.eventIds())
                .build();
    }

    static ChangeState.PathMean read(ChangeStateProto.ChangePathMean stored) {
        return new ChangeState.PathMean(
                WaveformMapping.read(stored.getSource()),
                stored.getStation(),
                WaveformMapping.read(stored.getReceiver()),
                stored.getResidualS(),
                stored.getSigmaS(),
                stored.getEvents(),
                List.copyOf(stored.getEventIdsList()));
    }

    static ChangeStateProto.ChangeWindowEvent write(ChangeState.WindowEvent value) {
        return ChangeStateProto.ChangeWindowEvent.newBuilder()
                .setId(value.id())
                .setTimeUs(value.timeUs())
                .setInBaseline(value.inBaseline())
                .setSource(WaveformMapping.write(value.source()))
                .setCornerHz(value.cornerHz())
                .setEvents(value.events())
                .addAllCrossing(Arrays.stream(value.crossing()).boxed().toList())
                .addAllLegs(each(value.legs(), ChangeStateMapping::write))
                .build();
    }

    static ChangeState.WindowEvent read(ChangeStateProto.ChangeWindowEvent stored) {
        return new ChangeState.WindowEvent(
                stored.getId(),
                stored.getTimeUs(),
                stored.getInBaseline(),
                WaveformMapping.read(stored.getSource()),
                stored.getCornerHz(),
                stored.getEvents(),
                Repeated.ints(stored.getCrossingList()),
                each(stored.getLegsList(), ChangeStateMapping::read));
    }

    static ChangeStateProto.ChangeLeg write(ChangeState.Leg value) {
        return ChangeStateProto.ChangeLeg.newBuilder()
                .setStation(value.station())
                .setPhase(WaveformMapping.PHASE.write(value.phase()))
                .setReceiver(WaveformMapping.write(value.receiver()))
                .addAllSeconds(Arrays.stream(value.seconds()).boxed().toList())
                .setTstarS(value.tstarS())
                .setSigmaS(value.sigmaS())
                .setResidualS(value.residualS())
                .setResidualSigmaS(value.residualSigmaS())
                .setLate(value.late())
                .build();
    }

    static ChangeState.Leg read(ChangeStateProto.ChangeLeg stored) {
        return new ChangeState.Leg(
                stored.getStation(),
                WaveformMapping.PHASE.read(stored.getPhase()),
                WaveformMapping.read(stored.getReceiver()),
                Repeated.doubles(stored.getSecondsList()),
                stored.getTstarS(),
                stored.getSigmaS(),
                stored.getResidualS(),
                stored.getResidualSigmaS(),
                stored.getLate());
    }

    static ChangeStateProto.ChangeHeard write(ChangeState.Heard value) {
        return ChangeStateProto.ChangeHeard.newBuilder()
                .setStation(value.station())
                .setHeardUs(value.heardUs())
                .setMeasuredUs(value.measuredUs())
                .build();
    }

    static ChangeState.Heard read(ChangeStateProto.ChangeHeard stored) {
        return new ChangeState.Heard(stored.getStation(), stored.getHeardUs(), stored.getMeasuredUs());
    }

    static ChangeStateProto.ChangeClock write(ChangeState.Clock value) {
        return ChangeStateProto.ChangeClock.newBuilder()
                .setStation(value.station())
                .addAllPicksUs(Arrays.stream(value.picksUs()).boxed().toList())
                .addAllDueUs(Arrays.stream(value.dueUs()).boxed().toList())
                .addAllTravelsUs(Arrays.stream(value.travelsUs()).boxed().toList())
                .addAllOffsetsS(Arrays.stream(value.offsetsS()).boxed().toList())
                .setUsualS(value.usualS())
                .build();
    }

    static ChangeState.Clock read(ChangeStateProto.ChangeClock stored) {
        return new ChangeState.Clock(
                stored.getStation(),
                Repeated.longs(stored.getPicksUsList()),
                Repeated.longs(stored.getDueUsList()),
                Repeated.longs(stored.getTravelsUsList()),
                Repeated.doubles(stored.getOffsetsSList()),
                stored.getUsualS());
    }

    static ChangeStateProto.ChangeTrendState write(ChangeState.TrendState value) {
        return ChangeStateProto.ChangeTrendState.newBuilder()
                .setQuantity(SnapshotMapping.INDICATOR_QUANTITY.write(value.quantity()))
                .setStation(value.station())
                .setCentreHz(value.centreHz())
                .setInstrument(value.instrument())
                .setCount(value.count())
                .setSum(value.sum())
                .setSteps(value.steps())
                .setMean(value.mean())
                .setSquares(value.squares())
                .addAllWindow(each(value.window(), ChangeStateMapping::write))
                .build();
    }

    static ChangeState.TrendState read(ChangeStateProto.ChangeTrendState stored) {
        return new ChangeState.TrendState(
                SnapshotMapping.INDICATOR_QUANTITY.read(stored.getQuantity()),
                stored.getStation(),
                stored.getCentreHz(),
                stored.getInstrument(),
                stored.getCount(),
                stored.getSum(),
                stored.getSteps(),
                stored.getMean(),
                stored.getSquares(),
                each(stored.getWindowList(), ChangeStateMapping::read));
    }

    static ChangeStateProto.ChangeTrendStep write(ChangeState.TrendStep value) {
        return ChangeStateProto.ChangeTrendStep.newBuilder()
                .setTimeUs(value.timeUs())
                .setMean(value.mean())
                .setInBaseline(value.inBaseline())
                .build();
    }

    static ChangeState.TrendStep read(ChangeStateProto.ChangeTrendStep stored) {
        return new ChangeState.TrendStep(stored.getTimeUs(), stored.getMean(), stored.getInBaseline());
    }

    static ChangeStateProto.ChangeLead write(ChangeState.Lead value) {
        return ChangeStateProto.ChangeLead.newBuilder()
                .setChannel(WaveformMapping.write(value.channel()))
                .setHeardUs(value.heardUs())
                .build();
    }

    static ChangeState.Lead read(ChangeStateProto.ChangeLead stored) {
        return new ChangeState.Lead(WaveformMapping.read(stored.getChannel()), stored.getHeardUs());
    }

    static ChangeStateProto.ChangeSeismicityState write(ChangeState.SeismicityState value) {
        return ChangeStateProto.ChangeSeismicityState.newBuilder()
                .setEvents(value.events())
                .setCentroid(WaveformMapping.write(value.centroid()))
                .addAllCorners(Arrays.stream(value.corners()).boxed().toList())
                .build();
    }

    static ChangeState.SeismicityState read(ChangeStateProto.ChangeSeismicityState stored) {
        return new ChangeState.SeismicityState(
                stored.getEvents(), WaveformMapping.read(stored.getCentroid()), Repeated.ints(stored.getCornersList()));
    }
}
