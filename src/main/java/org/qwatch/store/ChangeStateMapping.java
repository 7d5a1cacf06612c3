package org.qwatch.store;

import static org.qwatch.store.Repeated.each;

import java.util.Arrays;
import java.util.List;
import org.qwatch.stage.change.Absolutes;
import org.qwatch.stage.change.Baselines;
import org.qwatch.stage.change.CellMap;
import org.qwatch.stage.change.Contrast;
import org.qwatch.stage.change.Expectation;
import org.qwatch.stage.change.Monitor;
import org.qwatch.stage.change.PathBaseline;
import org.qwatch.stage.change.Roster;
import org.qwatch.stage.change.Scatter;
import org.qwatch.stage.change.Seismicity;
import org.qwatch.stage.change.SourceCells;
import org.qwatch.stage.change.Track;
import org.qwatch.stage.change.Trend;
import org.qwatch.stage.change.Trends;
import org.qwatch.stage.change.ZoneAlarm;
import org.qwatch.store.proto.ChangeStateProto;

/** Writes and reads the records of change_state.proto. */
final class ChangeStateMapping {
    static final EnumMapping<PathBaseline.Standing, ChangeStateProto.PathBaselineStanding> PATH_BASELINE_STANDING =
            new EnumMapping<>(PathBaseline.Standing.class, ChangeStateProto.PathBaselineStanding.class);

    private ChangeStateMapping() {}

    static ChangeStateProto.SourceCellsCell write(SourceCells.Cell cell) {
        return ChangeStateProto.SourceCellsCell.newBuilder()
                .setCentre(WaveformMapping.write(cell.centre()))
                .setEvents(cell.events())
                .build();
    }

    static SourceCells.Cell read(ChangeStateProto.SourceCellsCell stored) {
        return new SourceCells.Cell(WaveformMapping.read(stored.getCentre()), stored.getEvents());
    }

    static ChangeStateProto.PathBaseline write(PathBaseline pathBaseline) {
        return ChangeStateProto.PathBaseline.newBuilder()
                .setInstrument(pathBaseline.instrument())
                .setEvents(pathBaseline.events())
                .setGrownUs(pathBaseline.grownUs())
                .setStanding(PATH_BASELINE_STANDING.write(pathBaseline.standing()))
                .addAllCounts(Arrays.stream(pathBaseline.counts()).boxed().toList())
                .addAllWeights(Arrays.stream(pathBaseline.weights()).boxed().toList())
                .addAllMeans(Arrays.stream(pathBaseline.means()).boxed().toList())
                .setSource(WaveformMapping.write(pathBaseline.source()))
                .addAllSeconds(Arrays.stream(pathBaseline.seconds()).boxed().toList())
                .setOffsetS(pathBaseline.offsetS())
                .setOffsetVariance(pathBaseline.offsetVariance())
                .build();
    }

    static PathBaseline read(ChangeStateProto.PathBaseline stored) {
        return new PathBaseline(
                stored.getInstrument(),
                stored.getEvents(),
                stored.getGrownUs(),
                PATH_BASELINE_STANDING.read(stored.getStanding()),
                Repeated.ints(stored.getCountsList()),
                Repeated.doubles(stored.getWeightsList()),
                Repeated.doubles(stored.getMeansList()),
                WaveformMapping.read(stored.getSource()),
                Repeated.doubles(stored.getSecondsList()),
                stored.getOffsetS(),
                stored.getOffsetVariance());
    }

    static ChangeStateProto.Scatter write(Scatter scatter) {
        return ChangeStateProto.Scatter.newBuilder()
                .setCount(scatter.count())
                .setMean(scatter.mean())
                .build();
    }

    static Scatter read(ChangeStateProto.Scatter stored) {
        return new Scatter(stored.getCount(), stored.getMean());
    }

    static ChangeStateProto.BaselinesPath write(Baselines.Path path) {
        return ChangeStateProto.BaselinesPath.newBuilder()
                .setCell(path.cell())
                .setChannel(WaveformMapping.write(path.channel()))
                .setBaseline(write(path.baseline()))
                .setUsualFactor(path.usualFactor())
                .setScatter(write(path.scatter()))
                .setLastUs(path.lastUs())
                .setLastS(path.lastS())
                .setLastVariance(path.lastVariance())
                .build();
    }

    static Baselines.Path read(ChangeStateProto.BaselinesPath stored) {
        return new Baselines.Path(
                stored.getCell(),
                WaveformMapping.read(stored.getChannel()),
                read(stored.getBaseline()),
                stored.getUsualFactor(),
                read(stored.getScatter()),
                stored.getLastUs(),
                stored.getLastS(),
                stored.getLastVariance());
    }

    static ChangeStateProto.BaselinesStationScatter write(Baselines.StationScatter stationScatter) {
        return ChangeStateProto.BaselinesStationScatter.newBuilder()
                .setStation(stationScatter.station())
                .setScatter(write(stationScatter.scatter()))
                .build();
    }

    static Baselines.StationScatter read(ChangeStateProto.BaselinesStationScatter stored) {
        return new Baselines.StationScatter(stored.getStation(), read(stored.getScatter()));
    }

    static ChangeStateProto.BaselinesCommon write(Baselines.Common common) {
        return ChangeStateProto.BaselinesCommon.newBuilder()
                .setCell(common.cell())
                .setEvents(common.events())
                .setMeanS(common.meanS())
                .build();
    }

    static Baselines.Common read(ChangeStateProto.BaselinesCommon stored) {
        return new Baselines.Common(stored.getCell(), stored.getEvents(), stored.getMeanS());
    }

    static ChangeStateProto.BaselinesState write(Baselines.State state) {
        return ChangeStateProto.BaselinesState.newBuilder()
                .addAllPaths(each(state.paths(), ChangeStateMapping::write))
                .addAllStations(each(state.stations(), ChangeStateMapping::write))
                .setNetwork(write(state.network()))
                .addAllCommons(each(state.commons(), ChangeStateMapping::write))
                .build();
    }

    static Baselines.State read(ChangeStateProto.BaselinesState stored) {
        return new Baselines.State(
                each(stored.getPathsList(), ChangeStateMapping::read),
                each(stored.getStationsList(), ChangeStateMapping::read),
                read(stored.getNetwork()),
                each(stored.getCommonsList(), ChangeStateMapping::read));
    }

    static ChangeStateProto.ContrastLeg write(Contrast.Leg leg) {
        return ChangeStateProto.ContrastLeg.newBuilder()
                .setStation(leg.station())
                .setChangeS(leg.changeS())
                .setVariance(leg.variance())
                .setBaselineVariance(leg.baselineVariance())
                .setLate(leg.late())
                .setShift(WaveformMapping.write(leg.shift()))
                .addAllSeconds(Arrays.stream(leg.seconds()).boxed().toList())
                .addAllExtraSeconds(Arrays.stream(leg.extraSeconds()).boxed().toList())
                .build();
    }

    static Contrast.Leg read(ChangeStateProto.ContrastLeg stored) {
        return new Contrast.Leg(
                stored.getStation(),
                stored.getChangeS(),
                stored.getVariance(),
                stored.getBaselineVariance(),
                stored.getLate(),
                WaveformMapping.read(stored.getShift()),
                Repeated.doubles(stored.getSecondsList()),
                Repeated.doubles(stored.getExtraSecondsList()));
    }

    static ChangeStateProto.Contrast write(Contrast contrast) {
        return ChangeStateProto.Contrast.newBuilder()
                .setEventId(contrast.eventId())
                .setTimeUs(contrast.timeUs())
                .setCell(contrast.cell())
                .setCommonS(contrast.commonS())
                .addAllLegs(each(contrast.legs(), ChangeStateMapping::write))
                .build();
    }

    static Contrast read(ChangeStateProto.Contrast stored) {
        return new Contrast(
                stored.getEventId(),
                stored.getTimeUs(),
                stored.getCell(),
                stored.getCommonS(),
                each(stored.getLegsList(), ChangeStateMapping::read));
    }

    static ChangeStateProto.Expectation write(Expectation expectation) {
        return ChangeStateProto.Expectation.newBuilder()
                .addAllChanges(Arrays.stream(expectation.changes()).boxed().toList())
                .addAllSigmas(Arrays.stream(expectation.sigmas()).boxed().toList())
                .addAllOdd(expectation.odd())
                .build();
    }

    static Expectation read(ChangeStateProto.Expectation stored) {
        return new Expectation(
                Repeated.doubles(stored.getChangesList()),
                Repeated.doubles(stored.getSigmasList()),
                List.copyOf(stored.getOddList()));
    }

    static ChangeStateProto.TrackState write(Track.State state) {
        return ChangeStateProto.TrackState.newBuilder()
                .setBaselines(write(state.baselines()))
                .addAllWindow(each(state.window(), ChangeStateMapping::write))
                .setExpected(write(state.expected()))
                .build();
    }

    static Track.State read(ChangeStateProto.TrackState stored) {
        return new Track.State(
                read(stored.getBaselines()),
                each(stored.getWindowList(), ChangeStateMapping::read),
                read(stored.getExpected()));
    }

    static ChangeStateProto.ZoneAlarmState write(ZoneAlarm.State state) {
        return ChangeStateProto.ZoneAlarmState.newBuilder()
                .setAlarming(state.alarming())
                .setUnresolved(state.unresolved())
                .setStreak(state.streak())
                .setCountedUs(state.countedUs())
                .setSign(state.sign())
                .setSampledUs(state.sampledUs())
                .build();
    }

    static ZoneAlarm.State read(ChangeStateProto.ZoneAlarmState stored) {
        return new ZoneAlarm.State(
                stored.getAlarming(),
                stored.getUnresolved(),
                stored.getStreak(),
                stored.getCountedUs(),
                stored.getSign(),
                stored.getSampledUs());
    }

    static ChangeStateProto.RosterEntry write(Roster.Entry entry) {
        return ChangeStateProto.RosterEntry.newBuilder()
                .setStation(entry.station())
                .setHeardUs(entry.heardUs())
                .setOddSteps(entry.oddSteps())
                .setCountedUs(entry.countedUs())
                .build();
    }

    static Roster.Entry read(ChangeStateProto.RosterEntry stored) {
        return new Roster.Entry(stored.getStation(), stored.getHeardUs(), stored.getOddSteps(), stored.getCountedUs());
    }

    static ChangeStateProto.AbsolutesValue write(Absolutes.Value value) {
        return ChangeStateProto.AbsolutesValue.newBuilder()
                .setTimeUs(value.timeUs())
                .setCell(value.cell())
                .setStation(value.station())
                .setTstarS(value.tstarS())
                .setSigmaS(value.sigmaS())
                .addAllSeconds(Arrays.stream(value.seconds()).boxed().toList())
                .build();
    }

    static Absolutes.Value read(ChangeStateProto.AbsolutesValue stored) {
        return new Absolutes.Value(
                stored.getTimeUs(),
                stored.getCell(),
                stored.getStation(),
                stored.getTstarS(),
                stored.getSigmaS(),
                Repeated.doubles(stored.getSecondsList()));
    }

    static ChangeStateProto.CellMapReceiver write(CellMap.Receiver receiver) {
        return ChangeStateProto.CellMapReceiver.newBuilder()
                .setStation(receiver.station())
                .setPoint(WaveformMapping.write(receiver.point()))
                .build();
    }

    static CellMap.Receiver read(ChangeStateProto.CellMapReceiver stored) {
        return new CellMap.Receiver(stored.getStation(), WaveformMapping.read(stored.getPoint()));
    }

    static ChangeStateProto.CellMapState write(CellMap.State state) {
        return ChangeStateProto.CellMapState.newBuilder()
                .addAllReceivers(each(state.receivers(), ChangeStateMapping::write))
                .addAllLast(each(state.last(), SnapshotMapping::write))
                .build();
    }

    static CellMap.State read(ChangeStateProto.CellMapState stored) {
        return new CellMap.State(
                each(stored.getReceiversList(), ChangeStateMapping::read),
                each(stored.getLastList(), SnapshotMapping::read));
    }

    static ChangeStateProto.TrendKey write(Trend.Key key) {
        return ChangeStateProto.TrendKey.newBuilder()
                .setQuantity(SnapshotMapping.INDICATOR_QUANTITY.write(key.quantity()))
                .setStation(key.station())
                .setCentreHz(key.centreHz())
                .build();
    }

    static Trend.Key read(ChangeStateProto.TrendKey stored) {
        return new Trend.Key(
                SnapshotMapping.INDICATOR_QUANTITY.read(stored.getQuantity()),
                stored.getStation(),
                stored.getCentreHz());
    }

    static ChangeStateProto.TrendStep write(Trend.Step step) {
        return ChangeStateProto.TrendStep.newBuilder()
                .setTimeUs(step.timeUs())
                .setMean(step.mean())
                .setInBaseline(step.inBaseline())
                .build();
    }

    static Trend.Step read(ChangeStateProto.TrendStep stored) {
        return new Trend.Step(stored.getTimeUs(), stored.getMean(), stored.getInBaseline());
    }

    static ChangeStateProto.TrendState write(Trend.State state) {
        return ChangeStateProto.TrendState.newBuilder()
                .setKey(write(state.key()))
                .setInstrument(state.instrument())
                .setCount(state.count())
                .setSum(state.sum())
                .setSteps(state.steps())
                .setMean(state.mean())
                .setSquares(state.squares())
                .addAllWindow(each(state.window(), ChangeStateMapping::write))
                .build();
    }

    static Trend.State read(ChangeStateProto.TrendState stored) {
        return new Trend.State(
                read(stored.getKey()),
                stored.getInstrument(),
                stored.getCount(),
                stored.getSum(),
                stored.getSteps(),
                stored.getMean(),
                stored.getSquares(),
                each(stored.getWindowList(), ChangeStateMapping::read));
    }

    static ChangeStateProto.TrendsLead write(Trends.Lead lead) {
        return ChangeStateProto.TrendsLead.newBuilder()
                .setChannel(WaveformMapping.write(lead.channel()))
                .setHeardUs(lead.heardUs())
                .build();
    }

    static Trends.Lead read(ChangeStateProto.TrendsLead stored) {
        return new Trends.Lead(WaveformMapping.read(stored.getChannel()), stored.getHeardUs());
    }

    static ChangeStateProto.TrendsState write(Trends.State state) {
        return ChangeStateProto.TrendsState.newBuilder()
                .addAllTrends(each(state.trends(), ChangeStateMapping::write))
                .addAllLeads(each(state.leads(), ChangeStateMapping::write))
                .build();
    }

    static Trends.State read(ChangeStateProto.TrendsState stored) {
        return new Trends.State(
                each(stored.getTrendsList(), ChangeStateMapping::read),
                each(stored.getLeadsList(), ChangeStateMapping::read));
    }

    static ChangeStateProto.SeismicityQuake write(Seismicity.Quake quake) {
        return ChangeStateProto.SeismicityQuake.newBuilder()
                .setTimeUs(quake.timeUs())
                .setSource(WaveformMapping.write(quake.source()))
                .setCornerHz(quake.cornerHz())
                .build();
    }

    static Seismicity.Quake read(ChangeStateProto.SeismicityQuake stored) {
        return new Seismicity.Quake(stored.getTimeUs(), WaveformMapping.read(stored.getSource()), stored.getCornerHz());
    }

    static ChangeStateProto.SeismicityState write(Seismicity.State state) {
        return ChangeStateProto.SeismicityState.newBuilder()
                .setEvents(state.events())
                .setCentroid(WaveformMapping.write(state.centroid()))
                .addAllCorners(Arrays.stream(state.corners()).boxed().toList())
                .addAllWindow(each(state.window(), ChangeStateMapping::write))
                .build();
    }

    static Seismicity.State read(ChangeStateProto.SeismicityState stored) {
        return new Seismicity.State(
                stored.getEvents(),
                WaveformMapping.read(stored.getCentroid()),
                Repeated.ints(stored.getCornersList()),
                each(stored.getWindowList(), ChangeStateMapping::read));
    }

    static ChangeStateProto.MonitorState write(Monitor.State state) {
        return ChangeStateProto.MonitorState.newBuilder()
                .setSequence(state.sequence())
                .addAllEarly(each(state.early(), MeasureMapping::write))
                .setStartUs(state.startUs())
                .setStepUs(state.stepUs())
                .addAllSources(each(state.sources(), ChangeStateMapping::write))
                .addAllTracks(each(state.tracks(), ChangeStateMapping::write))
                .addAllAlarms(each(state.alarms(), ChangeStateMapping::write))
                .addAllRoster(each(state.roster(), ChangeStateMapping::write))
                .addAllPWaves(each(state.pWaves(), ChangeStateMapping::write))
                .addAllSWaves(each(state.sWaves(), ChangeStateMapping::write))
                .setMap(write(state.map()))
                .setTrends(write(state.trends()))
                .setSeismicity(write(state.seismicity()))
                .build();
    }

    static Monitor.State read(ChangeStateProto.MonitorState stored) {
        return new Monitor.State(
                stored.getSequence(),
                each(stored.getEarlyList(), MeasureMapping::read),
                stored.getStartUs(),
                stored.getStepUs(),
                each(stored.getSourcesList(), ChangeStateMapping::read),
                each(stored.getTracksList(), ChangeStateMapping::read),
                each(stored.getAlarmsList(), ChangeStateMapping::read),
                each(stored.getRosterList(), ChangeStateMapping::read),
                each(stored.getPWavesList(), ChangeStateMapping::read),
                each(stored.getSWavesList(), ChangeStateMapping::read),
                read(stored.getMap()),
                read(stored.getTrends()),
                read(stored.getSeismicity()));
    }
}
