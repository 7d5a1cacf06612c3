package org.qwatch.store;

import static org.qwatch.store.Repeated.each;

import java.util.List;
import org.qwatch.stage.locate.Associator;
import org.qwatch.stage.locate.Candidate;
import org.qwatch.stage.locate.EventSource;
import org.qwatch.stage.locate.WatermarkAligner;
import org.qwatch.store.proto.LocateStateProto;

/** Writes and reads the records of locate_state.proto. */
final class LocateStateMapping {
    static final EnumMapping<Candidate.Use, LocateStateProto.CandidateUse> CANDIDATE_USE =
            new EnumMapping<>(Candidate.Use.class, LocateStateProto.CandidateUse.class);

    private LocateStateMapping() {}

    static LocateStateProto.WatermarkAlignerLane write(WatermarkAligner.Lane lane) {
        return LocateStateProto.WatermarkAlignerLane.newBuilder()
                .addAllWaiting(each(lane.waiting(), DetectMapping::write))
                .build();
    }

    static WatermarkAligner.Lane read(LocateStateProto.WatermarkAlignerLane stored) {
        return new WatermarkAligner.Lane(each(stored.getWaitingList(), DetectMapping::read));
    }

    static LocateStateProto.CandidateState write(Candidate.State state) {
        return LocateStateProto.CandidateState.newBuilder()
                .setOnset(DetectMapping.write(state.onset()))
                .setUse(CANDIDATE_USE.write(state.use()))
                .build();
    }

    static Candidate.State read(LocateStateProto.CandidateState stored) {
        return new Candidate.State(DetectMapping.read(stored.getOnset()), CANDIDATE_USE.read(stored.getUse()));
    }

    static LocateStateProto.EventSourceFound write(EventSource.Found found) {
        return LocateStateProto.EventSourceFound.newBuilder()
                .setFirstUs(found.firstUs())
                .setObservation(LocateMapping.write(found.observation()))
                .build();
    }

    static EventSource.Found read(LocateStateProto.EventSourceFound stored) {
        return new EventSource.Found(stored.getFirstUs(), LocateMapping.read(stored.getObservation()));
    }

    static LocateStateProto.AssociatorNeighbour write(Associator.Neighbour neighbour) {
        return LocateStateProto.AssociatorNeighbour.newBuilder()
                .setFirstUs(neighbour.firstUs())
                .setEvent(LocateMapping.write(neighbour.event()))
                .build();
    }

    static Associator.Neighbour read(LocateStateProto.AssociatorNeighbour stored) {
        return new Associator.Neighbour(stored.getFirstUs(), LocateMapping.read(stored.getEvent()));
    }

    static LocateStateProto.AssociatorState write(Associator.State state) {
        return LocateStateProto.AssociatorState.newBuilder()
                .setSequence(state.sequence())
                .setCursorUs(state.cursorUs())
                .setReportedUs(state.reportedUs())
                .addAllAligner(each(state.aligner(), LocateStateMapping::write))
                .addAllPool(each(state.pool(), LocateStateMapping::write))
                .addAllHeld(each(state.held(), LocateStateMapping::write))
                .addAllRecent(each(state.recent(), LocateStateMapping::write))
                .addAllPicks(each(state.picks(), DetectMapping::write))
                .addAllLevels(each(state.levels(), DetectMapping::write))
                .build();
    }

    static Associator.State read(LocateStateProto.AssociatorState stored) {
        return new Associator.State(
                stored.getSequence(),
                stored.getCursorUs(),
                stored.getReportedUs(),
                each(stored.getAlignerList(), LocateStateMapping::read),
                each(stored.getPoolList(), LocateStateMapping::read),
                each(stored.getHeldList(), LocateStateMapping::read),
                each(stored.getRecentList(), LocateStateMapping::read),
                each(stored.getPicksList(), DetectMapping::read),
                each(stored.getLevelsList(), DetectMapping::read));
    }

    static LocateStateProto.BacklogSpan write(BacklogSpan backlogSpan) {
        return LocateStateProto.BacklogSpan.newBuilder()
                .setFrom(backlogSpan.from())
                .setTo(backlogSpan.to())
                .build();
    }

    static BacklogSpan read(LocateStateProto.BacklogSpan stored) {
        return new BacklogSpan(stored.getFrom(), stored.getTo());
    }

    static LocateStateProto.LocateStageState write(LocateCheckpoint locateCheckpoint) {
        return LocateStateProto.LocateStageState.newBuilder()
                .setAssociator(write(locateCheckpoint.associator()))
                .addAllBacklogs(each(locateCheckpoint.backlogs(), LocateStateMapping::write))
                .addAllListed(each(locateCheckpoint.listed(), LocateMapping::write))
                .addAllCuts(locateCheckpoint.cuts())
                .build();
    }

    static LocateCheckpoint read(LocateStateProto.LocateStageState stored) {
        return new LocateCheckpoint(
                read(stored.getAssociator()),
                each(stored.getBacklogsList(), LocateStateMapping::read),
                each(stored.getListedList(), LocateMapping::read),
                List.copyOf(stored.getCutsList()));
    }
}
