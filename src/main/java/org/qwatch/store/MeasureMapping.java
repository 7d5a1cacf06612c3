package org.qwatch.store;

import static org.qwatch.store.Repeated.each;

import com.google.protobuf.ByteString;
import org.qwatch.model.measurement.EventClass;
import org.qwatch.model.measurement.MeasuredEvent;
import org.qwatch.model.measurement.Measurement;
import org.qwatch.model.measurement.Outcome;
import org.qwatch.model.measurement.PathMeasurement;
import org.qwatch.model.measurement.Snippet;
import org.qwatch.store.proto.MeasureProto;

/** Writes and reads the records of measure.proto. */
final class MeasureMapping {
    static final EnumMapping<EventClass, MeasureProto.EventClass> EVENT_CLASS =
            new EnumMapping<>(EventClass.class, MeasureProto.EventClass.class);
    static final EnumMapping<Outcome, MeasureProto.Outcome> OUTCOME =
            new EnumMapping<>(Outcome.class, MeasureProto.Outcome.class);

    private MeasureMapping() {}

    static MeasureProto.MeasurementSource write(Measurement.Source source) {
        return MeasureProto.MeasurementSource.newBuilder()
                .setCornerHz(source.cornerHz())
                .setCornerSigmaHz(source.cornerSigmaHz())
                .setCornerAtBound(source.cornerAtBound())
                .setMomentNm(source.momentNm())
                .build();
    }

    static Measurement.Source read(MeasureProto.MeasurementSource stored) {
        return new Measurement.Source(
                stored.getCornerHz(), stored.getCornerSigmaHz(), stored.getCornerAtBound(), stored.getMomentNm());
    }

    static MeasureProto.PathMeasurementView write(PathMeasurement.View view) {
        return MeasureProto.PathMeasurementView.newBuilder()
                .setStartUs(view.startUs())
                .setRateHz(view.rateHz())
                .setSamples(ByteString.copyFrom(view.samples()))
                .setPickUs(view.pickUs())
                .setNoiseStartUs(view.noiseStartUs())
                .setSignalStartUs(view.signalStartUs())
                .setWindowS(view.windowS())
                .build();
    }

    static PathMeasurement.View read(MeasureProto.PathMeasurementView stored) {
        return new PathMeasurement.View(
                stored.getStartUs(),
                stored.getRateHz(),
                stored.getSamples().toByteArray(),
                stored.getPickUs(),
                stored.getNoiseStartUs(),
                stored.getSignalStartUs(),
                stored.getWindowS());
    }

    static MeasureProto.PathMeasurementSpectra write(PathMeasurement.Spectra spectra) {
        MeasureProto.PathMeasurementSpectra.Builder stored = MeasureProto.PathMeasurementSpectra.newBuilder();
        for (float value : spectra.signal()) {
            stored.addSignal(value);
        }
        for (float value : spectra.noise()) {
            stored.addNoise(value);
        }
        for (float value : spectra.fitted()) {
            stored.addFitted(value);
        }
        for (float value : spectra.path()) {
            stored.addPath(value);
        }
        return stored.build();
    }

    static PathMeasurement.Spectra read(MeasureProto.PathMeasurementSpectra stored) {
        return new PathMeasurement.Spectra(
                Repeated.floats(stored.getSignalCount(), stored::getSignal),
                Repeated.floats(stored.getNoiseCount(), stored::getNoise),
                Repeated.floats(stored.getFittedCount(), stored::getFitted),
                Repeated.floats(stored.getPathCount(), stored::getPath));
    }

    static MeasureProto.PathMeasurementFit write(PathMeasurement.Fit fit) {
        return MeasureProto.PathMeasurementFit.newBuilder()
                .setTstarS(fit.tstarS())
                .setSigmaS(fit.sigmaS())
                .setAtBound(fit.atBound())
                .setCornerHz(fit.cornerHz())
                .setCornerAtBound(fit.cornerAtBound())
                .setLowHz(fit.lowHz())
                .setHighHz(fit.highHz())
                .setSnr(fit.snr())
                .setMisfit(fit.misfit())
                .setRelativeS(fit.relativeS())
                .setRatioS(fit.ratioS())
                .setWaveformS(fit.waveformS())
                .setDisputed(fit.disputed())
                .build();
    }

    static PathMeasurement.Fit read(MeasureProto.PathMeasurementFit stored) {
        return new PathMeasurement.Fit(
                stored.getTstarS(),
                stored.getSigmaS(),
                stored.getAtBound(),
                stored.getCornerHz(),
                stored.getCornerAtBound(),
                stored.getLowHz(),
                stored.getHighHz(),
                stored.getSnr(),
                stored.getMisfit(),
                stored.getRelativeS(),
                stored.getRatioS(),
                stored.getWaveformS(),
                stored.getDisputed());
    }

    static MeasureProto.PathMeasurement write(PathMeasurement pathMeasurement) {
        MeasureProto.PathMeasurement.Builder stored = MeasureProto.PathMeasurement.newBuilder()
                .setChannel(WaveformMapping.write(pathMeasurement.channel()))
                .setPhase(WaveformMapping.PHASE.write(pathMeasurement.phase()))
                .setOutcome(OUTCOME.write(pathMeasurement.outcome()))
                .setReceiver(WaveformMapping.write(pathMeasurement.receiver()))
                .setInstrument(pathMeasurement.instrument())
                .setCalibrated(pathMeasurement.calibrated())
                .setTravelS(pathMeasurement.travelS());
        if (pathMeasurement.view() != null) {
            stored.setView(write(pathMeasurement.view()));
        }
        if (pathMeasurement.spectra() != null) {
            stored.setSpectra(write(pathMeasurement.spectra()));
        }
        if (pathMeasurement.fit() != null) {
            stored.setFit(write(pathMeasurement.fit()));
        }
        return stored.build();
    }

    static PathMeasurement read(MeasureProto.PathMeasurement stored) {
        return new PathMeasurement(
                WaveformMapping.read(stored.getChannel()),
                WaveformMapping.PHASE.read(stored.getPhase()),
                OUTCOME.read(stored.getOutcome()),
                WaveformMapping.read(stored.getReceiver()),
                stored.getInstrument(),
                stored.getCalibrated(),
                stored.getTravelS(),
                stored.hasView() ? read(stored.getView()) : null,
                stored.hasSpectra() ? read(stored.getSpectra()) : null,
                stored.hasFit() ? read(stored.getFit()) : null);
    }

    static MeasureProto.MeasurementCoda write(Measurement.Coda coda) {
        return MeasureProto.MeasurementCoda.newBuilder()
                .setStation(coda.station())
                .setInstrument(coda.instrument())
                .setCentreHz(coda.centreHz())
                .setInverseQ(coda.inverseQ())
                .setLogNormalisedAmplitude(coda.logNormalisedAmplitude())
                .build();
    }

    static Measurement.Coda read(MeasureProto.MeasurementCoda stored) {
        return new Measurement.Coda(
                stored.getStation(),
                stored.getInstrument(),
                stored.getCentreHz(),
                stored.getInverseQ(),
                stored.getLogNormalisedAmplitude());
    }

    static MeasureProto.Measurement write(Measurement measurement) {
        MeasureProto.Measurement.Builder stored = MeasureProto.Measurement.newBuilder()
                .setEvent(LocateMapping.write(measurement.event()))
                .setKind(EVENT_CLASS.write(measurement.kind()))
                .setDominantHz(measurement.dominantHz())
                .setApparentQ(measurement.apparentQ())
                .addAllPaths(each(measurement.paths(), MeasureMapping::write))
                .addAllCoda(each(measurement.coda(), MeasureMapping::write))
                .setMethod(measurement.method())
                .addAllSnippets(each(measurement.snippets(), MeasureMapping::write));
        if (measurement.source() != null) {
            stored.setSource(write(measurement.source()));
        }
        return stored.build();
    }

    static Measurement read(MeasureProto.Measurement stored) {
        return new Measurement(
                LocateMapping.read(stored.getEvent()),
                EVENT_CLASS.read(stored.getKind()),
                stored.hasSource() ? read(stored.getSource()) : null,
                stored.getDominantHz(),
                stored.getApparentQ(),
                each(stored.getPathsList(), MeasureMapping::read),
                each(stored.getCodaList(), MeasureMapping::read),
                stored.getMethod(),
                each(stored.getSnippetsList(), MeasureMapping::read));
    }

    static MeasureProto.Snippet write(Snippet snippet) {
        return MeasureProto.Snippet.newBuilder()
                .setChannel(WaveformMapping.write(snippet.channel()))
                .setInstrument(snippet.instrument())
                .setTopHz(snippet.topHz())
                .setSDelayS(snippet.sDelayS())
                .setSamples(Repeated.bytes(snippet.samples()))
                .build();
    }

    static Snippet read(MeasureProto.Snippet stored) {
        return new Snippet(
                WaveformMapping.read(stored.getChannel()),
                stored.getInstrument(),
                stored.getTopHz(),
                stored.getSDelayS(),
                Repeated.shorts(stored.getSamples()));
    }

    static MeasureProto.Finding write(MeasuredEvent measuredEvent) {
        MeasureProto.Finding.Builder stored = MeasureProto.Finding.newBuilder()
                .setSequence(measuredEvent.sequence())
                .setProgress(WaveformMapping.write(measuredEvent.progress()))
                .addAllPicks(each(measuredEvent.picks(), DetectMapping::write))
                .addAllLevels(each(measuredEvent.levels(), DetectMapping::write));
        if (measuredEvent.measurement() != null) {
            stored.setMeasurement(write(measuredEvent.measurement()));
        }
        return stored.build();
    }

    static MeasuredEvent read(MeasureProto.Finding stored) {
        return new MeasuredEvent(
                stored.getSequence(),
                WaveformMapping.read(stored.getProgress()),
                each(stored.getPicksList(), DetectMapping::read),
                each(stored.getLevelsList(), DetectMapping::read),
                stored.hasMeasurement() ? read(stored.getMeasurement()) : null);
    }
}
