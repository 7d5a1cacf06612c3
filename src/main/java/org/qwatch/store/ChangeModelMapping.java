package org.qwatch.store;

import static org.qwatch.store.Repeated.each;

import java.util.Arrays;
import org.qwatch.stage.change.ChangeState;
import org.qwatch.store.proto.ChangeStateProto;

/** Writes and reads the records of change_state.proto that belong to the model and its alarms. */
final class ChangeModelMapping {
    private static final EnumMapping<ChangeState.Term.Kind, ChangeStateProto.ChangeTermKind> TERM_KIND =
            new EnumMapping<>(ChangeState.Term.Kind.class, ChangeStateProto.ChangeTermKind.class);

    private ChangeModelMapping() {}

    static ChangeStateProto.ChangeWatchState write(ChangeState.WatchState value) {
        return ChangeStateProto.ChangeWatchState.newBuilder()
                .setGeometry(write(value.geometry()))
                .addAllSites(each(value.sites(), ChangeModelMapping::write))
                .setEvents(value.events())
                .addAllOnsets(each(value.onsets(), ChangeModelMapping::write))
                .addAllModels(each(value.models(), ChangeModelMapping::write))
                .addAllAlarms(each(value.alarms(), ChangeModelMapping::write))
                .build();
    }

    static ChangeState.WatchState read(ChangeStateProto.ChangeWatchState stored) {
        return new ChangeState.WatchState(
                read(stored.getGeometry()),
                each(stored.getSitesList(), ChangeModelMapping::read),
                stored.getEvents(),
                each(stored.getOnsetsList(), ChangeModelMapping::read),
                each(stored.getModelsList(), ChangeModelMapping::read),
                each(stored.getAlarmsList(), ChangeModelMapping::read));
    }

    static ChangeStateProto.ChangeGeometry write(ChangeState.Geometry value) {
        return ChangeStateProto.ChangeGeometry.newBuilder()
                .setCentre(WaveformMapping.write(value.centre()))
                .setSpacingKm(value.spacingKm())
                .setMiddleKm(value.middleKm())
                .setReliefKm(value.reliefKm())
                .addAllRegions(each(value.regions(), ChangeModelMapping::write))
                .build();
    }

    static ChangeState.Geometry read(ChangeStateProto.ChangeGeometry stored) {
        return new ChangeState.Geometry(
                WaveformMapping.read(stored.getCentre()),
                stored.getSpacingKm(),
                stored.getMiddleKm(),
                stored.getReliefKm(),
                each(stored.getRegionsList(), ChangeModelMapping::read));
    }

    static ChangeStateProto.ChangeRegion write(ChangeState.Region value) {
        return ChangeStateProto.ChangeRegion.newBuilder()
                .setCentre(WaveformMapping.write(value.centre()))
                .setRadiusKm(value.radiusKm())
                .build();
    }

    static ChangeState.Region read(ChangeStateProto.ChangeRegion stored) {
        return new ChangeState.Region(WaveformMapping.read(stored.getCentre()), stored.getRadiusKm());
    }

    static ChangeStateProto.ChangeSite write(ChangeState.Site value) {
        return ChangeStateProto.ChangeSite.newBuilder()
                .setSensor(ChangeStateMapping.write(value.sensor()))
                .setSerial(value.serial())
                .setPlace(value.place())
                .setMethod(value.method())
                .setLastUs(value.lastUs())
                .build();
    }

    static ChangeState.Site read(ChangeStateProto.ChangeSite stored) {
        return new ChangeState.Site(
                ChangeStateMapping.read(stored.getSensor()),
                stored.getSerial(),
                stored.getPlace(),
                stored.getMethod(),
                stored.getLastUs());
    }

    static ChangeStateProto.ChangeTrialOnset write(ChangeState.TrialOnset value) {
        return ChangeStateProto.ChangeTrialOnset.newBuilder()
                .setSlot(value.slot())
                .setTimeUs(value.timeUs())
                .setEvent(value.event())
                .build();
    }

    static ChangeState.TrialOnset read(ChangeStateProto.ChangeTrialOnset stored) {
        return new ChangeState.TrialOnset(stored.getSlot(), stored.getTimeUs(), stored.getEvent());
    }

    static ChangeStateProto.ChangeModel write(ChangeState.Model value) {
        return ChangeStateProto.ChangeModel.newBuilder()
                .setPriors(write(value.priors()))
                .addAllSites(each(value.sites(), ChangeModelMapping::write))
                .setEvents(value.events())
                .addAllTerms(each(value.terms(), ChangeModelMapping::write))
                .addAllCovariance(each(value.covariance(), Repeated::bytes))
                .addAllResponses(each(value.responses(), Repeated::bytes))
                .addAllSums(each(value.sums(), ChangeModelMapping::write))
                .build();
    }

    static ChangeState.Model read(ChangeStateProto.ChangeModel stored) {
        return new ChangeState.Model(
                read(stored.getPriors()),
                each(stored.getSitesList(), ChangeModelMapping::read),
                stored.getEvents(),
                each(stored.getTermsList(), ChangeModelMapping::read),
                each(stored.getCovarianceList(), Repeated::doubles),
                each(stored.getResponsesList(), Repeated::doubles),
                each(stored.getSumsList(), ChangeModelMapping::read));
    }

    static ChangeStateProto.ChangePriors write(ChangeState.Priors value) {
        return ChangeStateProto.ChangePriors.newBuilder()
                .setNoise(value.noise())
                .setLocalS(value.localS())
                .setEventS(value.eventS())
                .setRepeatNoise(value.repeatNoise())
                .build();
    }

    static ChangeState.Priors read(ChangeStateProto.ChangePriors stored) {
        return new ChangeState.Priors(
                stored.getNoise(), stored.getLocalS(), stored.getEventS(), stored.getRepeatNoise());
    }

    static ChangeStateProto.ChangeSiteSpectrum write(ChangeState.SiteSpectrum value) {
        return ChangeStateProto.ChangeSiteSpectrum.newBuilder()
                .addAllCounts(Arrays.stream(value.counts()).boxed().toList())
                .addAllRipple(Arrays.stream(value.ripple()).boxed().toList())
                .setEvents(value.events())
                .setRoughness(value.roughness())
                .setNoise(value.noise())
                .setLastInnovation(value.lastInnovation())
                .build();
    }

    static ChangeState.SiteSpectrum read(ChangeStateProto.ChangeSiteSpectrum stored) {
        return new ChangeState.SiteSpectrum(
                Repeated.ints(stored.getCountsList()),
                Repeated.doubles(stored.getRippleList()),
                stored.getEvents(),
                stored.getRoughness(),
                stored.getNoise(),
                stored.getLastInnovation());
    }

    static ChangeStateProto.ChangeTerm write(ChangeState.Term value) {
        return ChangeStateProto.ChangeTerm.newBuilder()
                .setKind(TERM_KIND.write(value.kind()))
                .setId(value.id())
                .setSource(WaveformMapping.write(value.source()))
                .setLate(value.late())
                .setUses(value.uses())
                .setLastEvent(value.lastEvent())
                .setAnchorS(value.anchorS())
                .setWander(value.wander())
                .build();
    }

    static ChangeState.Term read(ChangeStateProto.ChangeTerm stored) {
        return new ChangeState.Term(
                TERM_KIND.read(stored.getKind()),
                stored.getId(),
                WaveformMapping.read(stored.getSource()),
                stored.getLate(),
                stored.getUses(),
                stored.getLastEvent(),
                stored.getAnchorS(),
                stored.getWander());
    }

    static ChangeStateProto.ChangeSums write(ChangeState.Sums value) {
        return ChangeStateProto.ChangeSums.newBuilder()
                .setEvents(value.events())
                .addAllProducts(each(value.products(), Repeated::bytes))
                .addAllSupporters(Arrays.stream(value.supporters()).boxed().toList())
                .addAllStrongest(Arrays.stream(value.strongest()).boxed().toList())
                .setDifferences(value.differences())
                .setScatter(value.scatter())
                .setPrecision(value.precision())
                .build();
    }

    static ChangeState.Sums read(ChangeStateProto.ChangeSums stored) {
        return new ChangeState.Sums(
                stored.getEvents(),
                each(stored.getProductsList(), Repeated::doubles),
                Repeated.ints(stored.getSupportersList()),
                Repeated.doubles(stored.getStrongestList()),
                stored.getDifferences(),
                stored.getScatter(),
                stored.getPrecision());
    }

    static ChangeStateProto.ChangeAlarmState write(ChangeState.AlarmState value) {
        return ChangeStateProto.ChangeAlarmState.newBuilder()
                .setSign(value.sign())
                .setOnsetUs(value.onsetUs())
                .setUnresolved(value.unresolved())
                .setReason(SnapshotMapping.ZONE_STATUS_REASON.write(value.reason()))
                .setReferenced(value.referenced())
                .setLossCaused(value.lossCaused())
                .setPeak(value.peak())
                .addAllBefore(each(value.before(), ChangeStateMapping::write))
                .build();
    }

    static ChangeState.AlarmState read(ChangeStateProto.ChangeAlarmState stored) {
        return new ChangeState.AlarmState(
                stored.getSign(),
                stored.getOnsetUs(),
                stored.getUnresolved(),
                SnapshotMapping.ZONE_STATUS_REASON.read(stored.getReason()),
                stored.getReferenced(),
                stored.getLossCaused(),
                stored.getPeak(),
                each(stored.getBeforeList(), ChangeStateMapping::read));
    }
}
