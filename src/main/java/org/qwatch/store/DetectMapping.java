package org.qwatch.store;

import org.qwatch.model.onset.Detection;
import org.qwatch.model.onset.Level;
import org.qwatch.model.onset.Onset;
import org.qwatch.model.onset.Pick;
import org.qwatch.model.onset.Progress;
import org.qwatch.store.proto.DetectProto;

/** Writes and reads the records of detect.proto. */
final class DetectMapping {
    static final EnumMapping<Onset.Kind, DetectProto.OnsetKind> ONSET_KIND =
            new EnumMapping<>(Onset.Kind.class, DetectProto.OnsetKind.class);

    private DetectMapping() {}

    static DetectProto.Pick write(Pick pick) {
        return DetectProto.Pick.newBuilder()
                .setChannel(WaveformMapping.write(pick.channel()))
                .setPhase(WaveformMapping.PHASE.write(pick.phase()))
                .setTimeUs(pick.timeUs())
                .setErrorS(pick.errorS())
                .setSnr(pick.snr())
                .setEventId(pick.eventId())
                .build();
    }

    static Pick read(DetectProto.Pick stored) {
        return new Pick(
                WaveformMapping.read(stored.getChannel()),
                WaveformMapping.PHASE.read(stored.getPhase()),
                stored.getTimeUs(),
                stored.getErrorS(),
                stored.getSnr(),
                stored.getEventId());
    }

    static DetectProto.Onset write(Onset onset) {
        DetectProto.Onset.Builder stored = DetectProto.Onset.newBuilder()
                .setPick(write(onset.pick()))
                .setKind(ONSET_KIND.write(onset.kind()))
                .setCut(WaveformMapping.write(onset.cut()));
        if (onset.sPick() != null) {
            stored.setSPick(write(onset.sPick()));
        }
        return stored.build();
    }

    static Onset read(DetectProto.Onset stored) {
        return new Onset(
                read(stored.getPick()),
                ONSET_KIND.read(stored.getKind()),
                stored.hasSPick() ? read(stored.getSPick()) : null,
                WaveformMapping.read(stored.getCut()));
    }

    static DetectProto.Level write(Level level) {
        return DetectProto.Level.newBuilder()
                .setChannel(WaveformMapping.write(level.channel()))
                .setEndUs(level.endUs())
                .setSeconds(level.seconds())
                .setRsamCounts(level.rsamCounts())
                .setNoiseCounts(level.noiseCounts())
                .setDsar(level.dsar())
                .setClipped(level.clipped())
                .setSpikes(level.spikes())
                .setFlatSeconds(level.flatSeconds())
                .build();
    }

    static Level read(DetectProto.Level stored) {
        return new Level(
                WaveformMapping.read(stored.getChannel()),
                stored.getEndUs(),
                stored.getSeconds(),
                stored.getRsamCounts(),
                stored.getNoiseCounts(),
                stored.getDsar(),
                stored.getClipped(),
                stored.getSpikes(),
                stored.getFlatSeconds());
    }

    static DetectProto.Progress write(Progress progress) {
        return DetectProto.Progress.newBuilder()
                .setWatermark(WaveformMapping.write(progress.watermark()))
                .build();
    }

    static Progress read(DetectProto.Progress stored) {
        return new Progress(WaveformMapping.read(stored.getWatermark()));
    }

    static DetectProto.Detection write(Detection detection) {
        DetectProto.Detection.Builder stored = DetectProto.Detection.newBuilder();
        if (detection instanceof Onset onset) {
            stored.setOnset(write(onset));
        } else if (detection instanceof Level level) {
            stored.setLevel(write(level));
        } else {
            stored.setProgress(write((Progress) detection));
        }
        return stored.build();
    }

    static Detection read(DetectProto.Detection stored) {
        return switch (stored.getKindCase()) {
            case ONSET -> read(stored.getOnset());
            case LEVEL -> read(stored.getLevel());
            case PROGRESS -> read(stored.getProgress());
            case KIND_NOT_SET -> throw new IllegalArgumentException("it is of no known kind");
        };
    }
}
