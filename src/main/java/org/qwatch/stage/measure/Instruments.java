package org.qwatch.stage.measure;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.network.ChannelEpoch;
import org.qwatch.model.network.Network;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;

/** Evaluates each channel epoch's response once, until the metadata change. Safe to share between threads. */
final class Instruments {
    private record Key(ChannelId channel, long epochStartUs, double rateHz) {}

    private record Cache(Network network, Map<Key, Instrument> instruments) {}

    private final Supplier<Network> network;
    private final MeasureSettings settings;
    private volatile @Nullable Cache cache;

    Instruments(Supplier<Network> network, MeasureSettings settings) {
        this.network = network;
        this.settings = settings;
    }

    Instrument of(ChannelId channel, long timeUs, double rateHz) {
        Network current = network.get();
        Cache known = cache;
        if (known == null || !known.network().equals(current)) {
            known = new Cache(current, new ConcurrentHashMap<>());
            cache = known;
        }
        ChannelEpoch epoch = current.epoch(channel, timeUs);
        return known.instruments()
                .computeIfAbsent(
                        new Key(channel, epoch == null ? Time.END : epoch.startUs(), rateHz),
                        key -> Instrument.of(
                                channel, epoch, current.response(channel, timeUs, rateHz), rateHz, settings));
    }
}
