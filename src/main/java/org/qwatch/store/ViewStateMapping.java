package org.qwatch.store;

import static org.qwatch.store.Repeated.each;

import org.qwatch.model.status.ViewState;
import org.qwatch.store.proto.ViewStateProto;

/** Writes and reads the records of view_state.proto. */
final class ViewStateMapping {

    private ViewStateMapping() {}

    static ViewStateProto.ViewStateCount write(ViewState.Count count) {
        return ViewStateProto.ViewStateCount.newBuilder()
                .setName(count.name())
                .setCount(count.count())
                .build();
    }

    static ViewState.Count read(ViewStateProto.ViewStateCount stored) {
        return new ViewState.Count(stored.getName(), stored.getCount());
    }

    static ViewStateProto.ViewStateTotals write(ViewState.Totals totals) {
        return ViewStateProto.ViewStateTotals.newBuilder()
                .setEvents(totals.events())
                .setPicks(totals.picks())
                .setDisputed(totals.disputed())
                .addAllOutcomes(each(totals.outcomes(), ViewStateMapping::write))
                .addAllClasses(each(totals.classes(), ViewStateMapping::write))
                .addAllQualities(each(totals.qualities(), ViewStateMapping::write))
                .build();
    }

    static ViewState.Totals read(ViewStateProto.ViewStateTotals stored) {
        return new ViewState.Totals(
                stored.getEvents(),
                stored.getPicks(),
                stored.getDisputed(),
                each(stored.getOutcomesList(), ViewStateMapping::read),
                each(stored.getClassesList(), ViewStateMapping::read),
                each(stored.getQualitiesList(), ViewStateMapping::read));
    }

    static ViewStateProto.ViewStateTstar write(ViewState.Tstar tstar) {
        return ViewStateProto.ViewStateTstar.newBuilder()
                .setPhase(WaveformMapping.PHASE.write(tstar.phase()))
                .setOriginUs(tstar.originUs())
                .setTstarS(tstar.tstarS())
                .setSigmaS(tstar.sigmaS())
                .setCalibrated(tstar.calibrated())
                .build();
    }

    static ViewState.Tstar read(ViewStateProto.ViewStateTstar stored) {
        return new ViewState.Tstar(
                WaveformMapping.PHASE.read(stored.getPhase()),
                stored.getOriginUs(),
                stored.getTstarS(),
                stored.getSigmaS(),
                stored.getCalibrated());
    }

    static ViewStateProto.ViewStateStationTally write(ViewState.StationTally stationTally) {
        return ViewStateProto.ViewStateStationTally.newBuilder()
                .setStation(stationTally.station())
                .addAllOutcomes(each(stationTally.outcomes(), ViewStateMapping::write))
                .addAllLatest(each(stationTally.latest(), ViewStateMapping::write))
                .build();
    }

    static ViewState.StationTally read(ViewStateProto.ViewStateStationTally stored) {
        return new ViewState.StationTally(
                stored.getStation(),
                each(stored.getOutcomesList(), ViewStateMapping::read),
                each(stored.getLatestList(), ViewStateMapping::read));
    }

    static ViewStateProto.ViewStateSensorTally write(ViewState.SensorTally sensorTally) {
        return ViewStateProto.ViewStateSensorTally.newBuilder()
                .setLatest(DetectMapping.write(sensorTally.latest()))
                .setClipped(sensorTally.clipped())
                .setSpikes(sensorTally.spikes())
                .setFlatSeconds(sensorTally.flatSeconds())
                .build();
    }

    static ViewState.SensorTally read(ViewStateProto.ViewStateSensorTally stored) {
        return new ViewState.SensorTally(
                DetectMapping.read(stored.getLatest()),
                stored.getClipped(),
                stored.getSpikes(),
                stored.getFlatSeconds());
    }

    static ViewStateProto.ViewStateZonePoint write(ViewState.ZonePoint zonePoint) {
        return ViewStateProto.ViewStateZonePoint.newBuilder()
                .setZone(zonePoint.zone())
                .setReason(SnapshotMapping.ZONE_STATUS_REASON.write(zonePoint.reason()))
                .setChange(zonePoint.change())
                .setSigma(zonePoint.sigma())
                .setDetectable(zonePoint.detectable())
                .setScore(zonePoint.score())
                .build();
    }

    static ViewState.ZonePoint read(ViewStateProto.ViewStateZonePoint stored) {
        return new ViewState.ZonePoint(
                stored.getZone(),
                SnapshotMapping.ZONE_STATUS_REASON.read(stored.getReason()),
                stored.getChange(),
                stored.getSigma(),
                stored.getDetectable(),
                stored.hasScore() ? stored.getScore() : Double.NaN);
    }

    static ViewStateProto.ViewStateStep write(ViewState.Step step) {
        var builder = ViewStateProto.ViewStateStep.newBuilder()
                .setTimeUs(step.timeUs())
                .addAllZones(each(step.zones(), ViewStateMapping::write))
                .setRegionRadiusKm(step.regionRadiusKm());
        return (step.region() == null ? builder : builder.setRegion(WaveformMapping.write(step.region()))).build();
    }

    static ViewState.Step read(ViewStateProto.ViewStateStep stored) {
        return new ViewState.Step(
                stored.getTimeUs(),
                each(stored.getZonesList(), ViewStateMapping::read),
                stored.hasRegion() ? WaveformMapping.read(stored.getRegion()) : null,
                stored.getRegionRadiusKm());
    }

    static ViewStateProto.ViewStateAlarm write(ViewState.Alarm alarm) {
        return ViewStateProto.ViewStateAlarm.newBuilder()
                .setRaisedUs(alarm.raisedUs())
                .setPeakUs(alarm.peakUs())
                .setPeak(SnapshotMapping.write(alarm.peak()))
                .setEnded(alarm.ended())
                .build();
    }

    static ViewState.Alarm read(ViewStateProto.ViewStateAlarm stored) {
        return new ViewState.Alarm(
                stored.getRaisedUs(), stored.getPeakUs(), SnapshotMapping.read(stored.getPeak()), stored.getEnded());
    }

    static ViewStateProto.ViewStateEventBrief write(ViewState.EventBrief eventBrief) {
        return ViewStateProto.ViewStateEventBrief.newBuilder()
                .setId(eventBrief.id())
                .setOriginUs(eventBrief.originUs())
                .setLocation(WaveformMapping.write(eventBrief.location()))
                .setQuality(LocateMapping.EVENT_QUALITY.write(eventBrief.quality()))
                .setKind(MeasureMapping.EVENT_CLASS.write(eventBrief.kind()))
                .setMagnitude(eventBrief.magnitude())
                .setAccepted(eventBrief.accepted())
                .build();
    }

    static ViewState.EventBrief read(ViewStateProto.ViewStateEventBrief stored) {
        return new ViewState.EventBrief(
                stored.getId(),
                stored.getOriginUs(),
                WaveformMapping.read(stored.getLocation()),
                LocateMapping.EVENT_QUALITY.read(stored.getQuality()),
                MeasureMapping.EVENT_CLASS.read(stored.getKind()),
                stored.getMagnitude(),
                stored.getAccepted());
    }

    static ViewStateProto.ViewState write(ViewState viewState) {
        ViewStateProto.ViewState.Builder stored = ViewStateProto.ViewState.newBuilder()
                .setTotals(write(viewState.totals()))
                .addAllStations(each(viewState.stations(), ViewStateMapping::write))
                .addAllSensors(each(viewState.sensors(), ViewStateMapping::write))
                .addAllHistory(each(viewState.history(), ViewStateMapping::write))
                .addAllAlarms(each(viewState.alarms(), ViewStateMapping::write))
                .addAllEvents(each(viewState.events(), ViewStateMapping::write))
                .addAllEvidence(each(viewState.evidence(), MeasureMapping::write));
        if (viewState.progress() != null) {
            stored.setProgress(WaveformMapping.write(viewState.progress()));
        }
        if (viewState.snapshot() != null) {
            stored.setSnapshot(SnapshotMapping.write(viewState.snapshot()));
        }
        return stored.build();
    }

    static ViewState read(ViewStateProto.ViewState stored) {
        return new ViewState(
                stored.hasProgress() ? WaveformMapping.read(stored.getProgress()) : null,
                stored.hasSnapshot() ? SnapshotMapping.read(stored.getSnapshot()) : null,
                read(stored.getTotals()),
                each(stored.getStationsList(), ViewStateMapping::read),
                each(stored.getSensorsList(), ViewStateMapping::read),
                each(stored.getHistoryList(), ViewStateMapping::read),
                each(stored.getAlarmsList(), ViewStateMapping::read),
                each(stored.getEventsList(), ViewStateMapping::read),
                each(stored.getEvidenceList(), MeasureMapping::read));
    }
}
