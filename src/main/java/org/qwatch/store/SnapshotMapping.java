package org.qwatch.store;

import static org.qwatch.store.Repeated.each;

import java.util.List;
import org.qwatch.model.status.Indicator;
import org.qwatch.model.status.Opinion;
import org.qwatch.model.status.ScanStatus;
import org.qwatch.model.status.Snapshot;
import org.qwatch.model.status.StationStatus;
import org.qwatch.model.status.ZoneStatus;
import org.qwatch.model.waveform.Time;
import org.qwatch.store.proto.MonitorProto;

/** Writes and reads the records of monitor.proto. */
final class SnapshotMapping {
    static final EnumMapping<ZoneStatus.Reason, MonitorProto.ZoneStatusReason> ZONE_STATUS_REASON =
            new EnumMapping<>(ZoneStatus.Reason.class, MonitorProto.ZoneStatusReason.class);
    static final EnumMapping<Opinion.Method, MonitorProto.OpinionMethod> OPINION_METHOD =
            new EnumMapping<>(Opinion.Method.class, MonitorProto.OpinionMethod.class);
    static final EnumMapping<Opinion.Verdict, MonitorProto.OpinionVerdict> OPINION_VERDICT =
            new EnumMapping<>(Opinion.Verdict.class, MonitorProto.OpinionVerdict.class);
    static final EnumMapping<StationStatus.Reason, MonitorProto.StationStatusReason> STATION_STATUS_REASON =
            new EnumMapping<>(StationStatus.Reason.class, MonitorProto.StationStatusReason.class);
    static final EnumMapping<Indicator.Quantity, MonitorProto.IndicatorQuantity> INDICATOR_QUANTITY =
            new EnumMapping<>(Indicator.Quantity.class, MonitorProto.IndicatorQuantity.class);

    private SnapshotMapping() {}

    static MonitorProto.ZoneStatusInverseQ write(ZoneStatus.InverseQ inverseQ) {
        return MonitorProto.ZoneStatusInverseQ.newBuilder()
                .setP(inverseQ.p())
                .setPSigma(inverseQ.pSigma())
                .setS(inverseQ.s())
                .setSSigma(inverseQ.sSigma())
                .build();
    }

    static ZoneStatus.InverseQ read(MonitorProto.ZoneStatusInverseQ stored) {
        return new ZoneStatus.InverseQ(stored.getP(), stored.getPSigma(), stored.getS(), stored.getSSigma());
    }

    static MonitorProto.Opinion write(Opinion opinion) {
        return MonitorProto.Opinion.newBuilder()
                .setMethod(OPINION_METHOD.write(opinion.method()))
                .setVerdict(OPINION_VERDICT.write(opinion.verdict()))
                .setChange(opinion.change())
                .setSigma(opinion.sigma())
                .build();
    }

    static Opinion read(MonitorProto.Opinion stored) {
        return new Opinion(
                OPINION_METHOD.read(stored.getMethod()),
                OPINION_VERDICT.read(stored.getVerdict()),
                stored.getChange(),
                stored.getSigma());
    }

    static MonitorProto.ZoneStatusPathChange write(ZoneStatus.PathChange pathChange) {
        return MonitorProto.ZoneStatusPathChange.newBuilder()
                .setSource(WaveformMapping.write(pathChange.source()))
                .setStation(pathChange.station())
                .setSecondsInZone(pathChange.secondsInZone())
                .setChangeS(pathChange.changeS())
                .setSigmaS(pathChange.sigmaS())
                .setEvents(pathChange.events())
                .addAllEventIds(pathChange.eventIds())
                .setBeforeS(pathChange.beforeS())
                .setBeforeSigmaS(pathChange.beforeSigmaS())
                .build();
    }

    static ZoneStatus.PathChange read(MonitorProto.ZoneStatusPathChange stored) {
        return new ZoneStatus.PathChange(
                WaveformMapping.read(stored.getSource()),
                stored.getStation(),
                stored.getSecondsInZone(),
                stored.getChangeS(),
                stored.getSigmaS(),
                stored.getEvents(),
                List.copyOf(stored.getEventIdsList()),
                stored.hasBeforeS() ? stored.getBeforeS() : Double.NaN,
                stored.hasBeforeSigmaS() ? stored.getBeforeSigmaS() : Double.NaN);
    }

    static MonitorProto.ZoneStatusScore write(ZoneStatus.Score score) {
        var builder =
                MonitorProto.ZoneStatusScore.newBuilder().setPeak(score.peak()).setThreshold(score.threshold());
        return (score.onsetUs() == Time.BEGINNING ? builder : builder.setOnsetUs(score.onsetUs())).build();
    }

    static ZoneStatus.Score read(MonitorProto.ZoneStatusScore stored) {
        return new ZoneStatus.Score(
                stored.getPeak(), stored.getThreshold(), stored.hasOnsetUs() ? stored.getOnsetUs() : Time.BEGINNING);
    }

    static MonitorProto.ScanStatus write(ScanStatus scan) {
        var builder = MonitorProto.ScanStatus.newBuilder()
                .setStatus(write(scan.status()))
                .setRadiusKm(scan.radiusKm())
                .setRegions(scan.regions())
                .setWatched(scan.watched());
        return (scan.centre() == null ? builder : builder.setCentre(WaveformMapping.write(scan.centre()))).build();
    }

    static ScanStatus read(MonitorProto.ScanStatus stored) {
        return new ScanStatus(
                read(stored.getStatus()),
                stored.hasCentre() ? WaveformMapping.read(stored.getCentre()) : null,
                stored.getRadiusKm(),
                stored.getRegions(),
                stored.getWatched());
    }

    static MonitorProto.ZoneStatus write(ZoneStatus zoneStatus) {
        return MonitorProto.ZoneStatus.newBuilder()
                .setZone(zoneStatus.zone())
                .setReason(ZONE_STATUS_REASON.write(zoneStatus.reason()))
                .setUnresolved(zoneStatus.unresolved())
                .setChange(zoneStatus.change())
                .setSigma(zoneStatus.sigma())
                .setDetectableChange(zoneStatus.detectableChange())
                .setEvents(zoneStatus.events())
                .addAllStations(zoneStatus.stations())
                .setNewestEventAgeS(zoneStatus.newestEventAgeS())
                .setLateBaselineShare(zoneStatus.lateBaselineShare())
                .setInverseQ(write(zoneStatus.inverseQ()))
                .addAllOpinions(each(zoneStatus.opinions(), SnapshotMapping::write))
                .addAllPaths(each(zoneStatus.paths(), SnapshotMapping::write))
                .setScore(write(zoneStatus.score()))
                .build();
    }

    static ZoneStatus read(MonitorProto.ZoneStatus stored) {
        return new ZoneStatus(
                stored.getZone(),
                ZONE_STATUS_REASON.read(stored.getReason()),
                stored.getUnresolved(),
                stored.getChange(),
                stored.getSigma(),
                stored.getDetectableChange(),
                stored.getEvents(),
                List.copyOf(stored.getStationsList()),
                stored.getNewestEventAgeS(),
                stored.getLateBaselineShare(),
                read(stored.getInverseQ()),
                each(stored.getOpinionsList(), SnapshotMapping::read),
                each(stored.getPathsList(), SnapshotMapping::read),
                stored.hasScore() ? read(stored.getScore()) : ZoneStatus.Score.UNKNOWN);
    }

    static MonitorProto.StationStatus write(StationStatus stationStatus) {
        return MonitorProto.StationStatus.newBuilder()
                .setStation(stationStatus.station())
                .setReason(STATION_STATUS_REASON.write(stationStatus.reason()))
                .setChangeS(stationStatus.changeS())
                .setSigmaS(stationStatus.sigmaS())
                .setSWaveChangeS(stationStatus.sWaveChangeS())
                .setSWaveSigmaS(stationStatus.sWaveSigmaS())
                .setEvents(stationStatus.events())
                .build();
    }

    static StationStatus read(MonitorProto.StationStatus stored) {
        return new StationStatus(
                stored.getStation(),
                STATION_STATUS_REASON.read(stored.getReason()),
                stored.getChangeS(),
                stored.getSigmaS(),
                stored.getSWaveChangeS(),
                stored.getSWaveSigmaS(),
                stored.getEvents());
    }

    static MonitorProto.Indicator write(Indicator indicator) {
        return MonitorProto.Indicator.newBuilder()
                .setQuantity(INDICATOR_QUANTITY.write(indicator.quantity()))
                .setStation(indicator.station())
                .setCentreHz(indicator.centreHz())
                .setBaseline(indicator.baseline())
                .setCurrent(indicator.current())
                .setChange(indicator.change())
                .setSigma(indicator.sigma())
                .build();
    }

    static Indicator read(MonitorProto.Indicator stored) {
        return new Indicator(
                INDICATOR_QUANTITY.read(stored.getQuantity()),
                stored.getStation(),
                stored.getCentreHz(),
                stored.getBaseline(),
                stored.getCurrent(),
                stored.getChange(),
                stored.getSigma());
    }

    static MonitorProto.SnapshotCell write(Snapshot.Cell cell) {
        return MonitorProto.SnapshotCell.newBuilder()
                .setIndex(cell.index())
                .setRays(cell.rays())
                .setInverseQ(cell.inverseQ())
                .setInverseQChange(cell.inverseQChange())
                .build();
    }

    static Snapshot.Cell read(MonitorProto.SnapshotCell stored) {
        return new Snapshot.Cell(stored.getIndex(), stored.getRays(), stored.getInverseQ(), stored.getInverseQChange());
    }

    static MonitorProto.Snapshot write(Snapshot snapshot) {
        var builder = MonitorProto.Snapshot.newBuilder()
                .setTimeUs(snapshot.timeUs())
                .setProvisional(snapshot.provisional())
                .setBaselineFromUs(snapshot.baselineFromUs())
                .setBaselineToUs(snapshot.baselineToUs())
                .addAllZones(each(snapshot.zones(), SnapshotMapping::write))
                .addAllStations(each(snapshot.stations(), SnapshotMapping::write))
                .addAllIndicators(each(snapshot.indicators(), SnapshotMapping::write))
                .addAllCells(each(snapshot.cells(), SnapshotMapping::write))
                .setRepeating(RepeatingMapping.write(snapshot.repeating()));
        return (snapshot.scan() == null ? builder : builder.setScan(write(snapshot.scan()))).build();
    }

    static Snapshot read(MonitorProto.Snapshot stored) {
        return new Snapshot(
                stored.getTimeUs(),
                stored.getProvisional(),
                stored.getBaselineFromUs(),
                stored.getBaselineToUs(),
                each(stored.getZonesList(), SnapshotMapping::read),
                each(stored.getStationsList(), SnapshotMapping::read),
                each(stored.getIndicatorsList(), SnapshotMapping::read),
                each(stored.getCellsList(), SnapshotMapping::read),
                stored.hasScan() ? read(stored.getScan()) : null,
                RepeatingMapping.read(stored.getRepeating()));
    }

    static MonitorProto.Revision write(Revision revision) {
        return MonitorProto.Revision.newBuilder()
                .setFingerprint(revision.fingerprint())
                .setAlgorithmVersion(revision.algorithmVersion())
                .setSnapshot(write(revision.snapshot()))
                .build();
    }

    static Revision read(MonitorProto.Revision stored) {
        return new Revision(
                stored.getFingerprint(), Math.max(1, stored.getAlgorithmVersion()), read(stored.getSnapshot()));
    }
}
