package org.qwatch.store;

import static org.qwatch.store.Repeated.each;

import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.ClipLevels;
import org.qwatch.model.waveform.Cut;
import org.qwatch.model.waveform.Watermark;
import org.qwatch.store.proto.EarthProto;
import org.qwatch.store.proto.WaveformProto;

/** Writes and reads the records of earth.proto and waveform.proto, which the others share. */
final class WaveformMapping {
    static final EnumMapping<Phase, EarthProto.Phase> PHASE = new EnumMapping<>(Phase.class, EarthProto.Phase.class);

    private WaveformMapping() {}

    static WaveformProto.Watermark write(Watermark watermark) {
        return WaveformProto.Watermark.newBuilder()
                .setStartUs(watermark.startUs())
                .setThroughUs(watermark.throughUs())
                .setIdle(watermark.idle())
                .build();
    }

    static Watermark read(WaveformProto.Watermark stored) {
        return new Watermark(stored.getStartUs(), stored.getThroughUs(), stored.getIdle());
    }

    static WaveformProto.ChannelId write(ChannelId channelId) {
        return WaveformProto.ChannelId.newBuilder()
                .setNetwork(channelId.network())
                .setStation(channelId.station())
                .setLocation(channelId.location())
                .setCode(channelId.code())
                .build();
    }

    static ChannelId read(WaveformProto.ChannelId stored) {
        return new ChannelId(stored.getNetwork(), stored.getStation(), stored.getLocation(), stored.getCode());
    }

    static WaveformProto.ClipLevels write(ClipLevels clipLevels) {
        return WaveformProto.ClipLevels.newBuilder()
                .setLow(clipLevels.low())
                .setHigh(clipLevels.high())
                .build();
    }

    static ClipLevels read(WaveformProto.ClipLevels stored) {
        return new ClipLevels(stored.getLow(), stored.getHigh());
    }

    static WaveformProto.CutComponent write(Cut.Component component) {
        WaveformProto.CutComponent.Builder stored = WaveformProto.CutComponent.newBuilder()
                .setChannel(write(component.channel()))
                .setClipLevels(write(component.clipLevels()));
        for (float value : component.samples()) {
            stored.addSamples(value);
        }
        return stored.build();
    }

    static Cut.Component read(WaveformProto.CutComponent stored) {
        return new Cut.Component(
                read(stored.getChannel()),
                Repeated.floats(stored.getSamplesCount(), stored::getSamples),
                read(stored.getClipLevels()));
    }

    static WaveformProto.Cut write(Cut cut) {
        return WaveformProto.Cut.newBuilder()
                .setStartUs(cut.startUs())
                .setRateHz(cut.rateHz())
                .setVertical(write(cut.vertical()))
                .addAllHorizontals(each(cut.horizontals(), WaveformMapping::write))
                .build();
    }

    static Cut read(WaveformProto.Cut stored) {
        return new Cut(
                stored.getStartUs(),
                stored.getRateHz(),
                read(stored.getVertical()),
                each(stored.getHorizontalsList(), WaveformMapping::read));
    }

    static EarthProto.Location write(Location location) {
        return EarthProto.Location.newBuilder()
                .setLatitude(location.latitude())
                .setLongitude(location.longitude())
                .setDepthKm(location.depthKm())
                .build();
    }

    static Location read(EarthProto.Location stored) {
        return new Location(stored.getLatitude(), stored.getLongitude(), stored.getDepthKm());
    }

    static EarthProto.Point write(Point point) {
        return EarthProto.Point.newBuilder()
                .setEastKm(point.eastKm())
                .setNorthKm(point.northKm())
                .setDepthKm(point.depthKm())
                .build();
    }

    static Point read(EarthProto.Point stored) {
        return new Point(stored.getEastKm(), stored.getNorthKm(), stored.getDepthKm());
    }
}
