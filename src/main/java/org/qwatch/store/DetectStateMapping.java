package org.qwatch.store;

import static org.qwatch.store.Repeated.each;

import java.util.Arrays;
import org.qwatch.stage.detect.BandTrigger;
import org.qwatch.stage.detect.ChannelBuffer;
import org.qwatch.stage.detect.Detector;
import org.qwatch.stage.detect.LevelMeter;
import org.qwatch.stage.detect.OnsetReader;
import org.qwatch.stage.detect.PendingRecord;
import org.qwatch.stage.detect.Sensor;
import org.qwatch.stage.detect.StaLtaTrigger;
import org.qwatch.store.proto.DetectStateProto;

/** Writes and reads the records of detect_state.proto. */
final class DetectStateMapping {

    static final EnumMapping<Sensor.Cause, DetectStateProto.MarkCause> MARK_CAUSE =
            new EnumMapping<>(Sensor.Cause.class, DetectStateProto.MarkCause.class);

    private DetectStateMapping() {}

    static DetectStateProto.PendingRecord write(PendingRecord pendingRecord) {
        DetectStateProto.PendingRecord.Builder stored = DetectStateProto.PendingRecord.newBuilder()
                .setChannel(WaveformMapping.write(pendingRecord.channel()))
                .setStartUs(pendingRecord.startUs())
                .setRateHz(pendingRecord.rateHz())
                .setRank(pendingRecord.rank());
        for (float value : pendingRecord.samples()) {
            stored.addSamples(value);
        }
        return stored.build();
    }

    static PendingRecord read(DetectStateProto.PendingRecord stored) {
        return new PendingRecord(
                WaveformMapping.read(stored.getChannel()),
                stored.getStartUs(),
                stored.getRateHz(),
                Repeated.floats(stored.getSamplesCount(), stored::getSamples),
                stored.getRank());
    }

    static DetectStateProto.ChannelBufferState write(ChannelBuffer.State state) {
        DetectStateProto.ChannelBufferState.Builder stored = DetectStateProto.ChannelBufferState.newBuilder()
                .setChannel(WaveformMapping.write(state.channel()))
                .setRateHz(state.rateHz())
                .setOriginUs(state.originUs())
                .setDropped(state.dropped())
                .setDueUs(state.dueUs())
                .setRank(state.rank())
                .setClipLevels(WaveformMapping.write(state.clipLevels()));
        for (float value : state.samples()) {
            stored.addSamples(value);
        }
        return stored.build();
    }

    static ChannelBuffer.State read(DetectStateProto.ChannelBufferState stored) {
        return new ChannelBuffer.State(
                WaveformMapping.read(stored.getChannel()),
                stored.getRateHz(),
                stored.getOriginUs(),
                stored.getDropped(),
                stored.getDueUs(),
                Repeated.floats(stored.getSamplesCount(), stored::getSamples),
                WaveformMapping.read(stored.getClipLevels()),
                stored.getRank());
    }

    static DetectStateProto.StaLtaTriggerState write(StaLtaTrigger.State state) {
        return DetectStateProto.StaLtaTriggerState.newBuilder()
                .addAllMemory(Arrays.stream(state.memory()).boxed().toList())
                .addAllTotals(Arrays.stream(state.totals()).boxed().toList())
                .setLatest(state.latest())
                .addAllSums(Arrays.stream(state.sums()).boxed().toList())
                .setFilled(state.filled())
                .setBlocks(state.blocks())
                .setOffset(state.offset())
                .setHeld(state.held())
                .setStill(state.still())
                .setMissing(state.missing())
                .setPeak(state.peak())
                .setResting(state.resting())
                .build();
    }

    static StaLtaTrigger.State read(DetectStateProto.StaLtaTriggerState stored) {
        return new StaLtaTrigger.State(
                Repeated.doubles(stored.getMemoryList()),
                Repeated.doubles(stored.getTotalsList()),
                stored.getLatest(),
                Repeated.doubles(stored.getSumsList()),
                stored.getFilled(),
                stored.getBlocks(),
                stored.getOffset(),
                stored.getHeld(),
                stored.getStill(),
                stored.getMissing(),
                stored.getPeak(),
                stored.getResting());
    }

    static DetectStateProto.BandTriggerState write(Sensor.ComponentTrigger trigger) {
        BandTrigger.State state = trigger.state();
        return DetectStateProto.BandTriggerState.newBuilder()
                .setChannel(WaveformMapping.write(trigger.channel()))
                .addAllMemory(Arrays.stream(state.memory()).boxed().toList())
                .addAllEnergies(Arrays.stream(state.energies()).boxed().toList())
                .setFilled(state.filled())
                .setBlocks(state.blocks())
                .setOffset(state.offset())
                .setArmed(state.armed())
                .build();
    }

    static Sensor.ComponentTrigger read(DetectStateProto.BandTriggerState stored) {
        return new Sensor.ComponentTrigger(
                WaveformMapping.read(stored.getChannel()),
                new BandTrigger.State(
                        Repeated.doubles(stored.getMemoryList()),
                        Repeated.doubles(stored.getEnergiesList()),
                        stored.getFilled(),
                        stored.getBlocks(),
                        stored.getOffset(),
                        stored.getArmed()));
    }

    static DetectStateProto.SensorMark write(Sensor.Mark mark) {
        return DetectStateProto.SensorMark.newBuilder()
                .setTimeUs(mark.timeUs())
                .setCause(MARK_CAUSE.write(mark.cause()))
                .build();
    }

    static Sensor.Mark read(DetectStateProto.SensorMark stored) {
        return new Sensor.Mark(stored.getTimeUs(), MARK_CAUSE.read(stored.getCause()));
    }

    static DetectStateProto.OnsetReaderState write(OnsetReader.State state) {
        return DetectStateProto.OnsetReaderState.newBuilder()
                .setLastUs(state.lastUs())
                .setClearSnr(state.clearSnr())
                .setSWaveUs(state.sWaveUs())
                .setLoneSUs(state.loneSUs())
                .build();
    }

    static OnsetReader.State read(DetectStateProto.OnsetReaderState stored) {
        return new OnsetReader.State(
                stored.getLastUs(), stored.getClearSnr(), stored.getSWaveUs(), stored.getLoneSUs());
    }

    static DetectStateProto.LevelMeterState write(LevelMeter.State state) {
        return DetectStateProto.LevelMeterState.newBuilder()
                .setEndUs(state.endUs())
                .setSeconds(state.seconds())
                .setAmplitude(state.amplitude())
                .setStretchSeconds(state.stretchSeconds())
                .setStretchPower(state.stretchPower())
                .addAllNoise(Arrays.stream(state.noise()).boxed().toList())
                .addAllRatios(Arrays.stream(state.ratios()).boxed().toList())
                .setClipped(state.clipped())
                .setSpikes(state.spikes())
                .setFlatSeconds(state.flatSeconds())
                .build();
    }

    static LevelMeter.State read(DetectStateProto.LevelMeterState stored) {
        return new LevelMeter.State(
                stored.getEndUs(),
                stored.getSeconds(),
                stored.getAmplitude(),
                stored.getStretchSeconds(),
                stored.getStretchPower(),
                Repeated.doubles(stored.getNoiseList()),
                Repeated.doubles(stored.getRatiosList()),
                stored.getClipped(),
                stored.getSpikes(),
                stored.getFlatSeconds());
    }

    static DetectStateProto.SensorState write(Sensor.State state) {
        DetectStateProto.SensorState.Builder stored = DetectStateProto.SensorState.newBuilder()
                .setId(WaveformMapping.write(state.id()))
                .setClockUs(state.clockUs())
                .addAllWaiting(each(state.waiting(), DetectStateMapping::write))
                .addAllBuffers(each(state.buffers(), DetectStateMapping::write))
                .addAllMarks(each(state.marks(), DetectStateMapping::write))
                .setReader(write(state.reader()))
                .addAllBandTriggers(each(state.bandTriggers(), DetectStateMapping::write))
                .addAllMeters(each(state.meters(), DetectStateMapping::write));
        if (state.trigger() != null) {
            stored.setTrigger(write(state.trigger()));
        }
        return stored.build();
    }

    static Sensor.State read(DetectStateProto.SensorState stored) {
        return new Sensor.State(
                WaveformMapping.read(stored.getId()),
                stored.getClockUs(),
                each(stored.getWaitingList(), DetectStateMapping::read),
                each(stored.getBuffersList(), DetectStateMapping::read),
                stored.hasTrigger() ? read(stored.getTrigger()) : null,
                each(stored.getMarksList(), DetectStateMapping::read),
                read(stored.getReader()),
                each(stored.getMetersList(), DetectStateMapping::read),
                each(stored.getBandTriggersList(), DetectStateMapping::read));
    }

    static DetectStateProto.DetectorState write(DetectCheckpoint checkpoint) {
        return DetectStateProto.DetectorState.newBuilder()
                .addAllSensors(each(checkpoint.detector().sensors(), DetectStateMapping::write))
                .addAllListed(each(checkpoint.listed(), LocateMapping::write))
                .build();
    }

    static DetectCheckpoint read(DetectStateProto.DetectorState stored) {
        return new DetectCheckpoint(
                new Detector.State(each(stored.getSensorsList(), DetectStateMapping::read)),
                each(stored.getListedList(), LocateMapping::read));
    }
}
