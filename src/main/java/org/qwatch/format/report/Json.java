package org.qwatch.format.report;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.table.Cells;
import org.qwatch.model.earth.LocalFrame;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Surface;
import org.qwatch.model.status.StationStatus;
import org.qwatch.model.status.ZoneStatus;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;

/**
 * Writes records as the pages read them: what is not known is null, a location also has its kilometres east and north,
 * an enum constant is in lower case, and a reason comes with its state and its meaning.
 */
public final class Json {
    private static final int DOUBLE_DIGITS = 8;
    private static final int FLOAT_DIGITS = 4;
    private static final int GROUND_NODES = 121;

    private record Placed(double latitude, double longitude, double depthKm, double eastKm, double northKm) {}

    private record Scored(
            double peak, double threshold, @Nullable Long onsetUs) {}

    /** Rows of metres from the south-west corner. */
    private record Ground(double halfWidthKm, List<float[]> elevationsM) {}

    private record Explained(String name, Enum<?> state, String meaning) {}

    private final SimpleModule module = new SimpleModule();
    private final ObjectMapper mapper;

    public Json(LocalFrame frame) {
        as(Double.class, value -> rounded(value, DOUBLE_DIGITS));
        as(double.class, value -> rounded(value, DOUBLE_DIGITS));
        as(double[].class, values -> DoubleStream.of(values).boxed().toList());
        module.addSerializer(float[].class, new JsonSerializer<float[]>() {
            @Override
            public void serialize(float[] values, JsonGenerator out, SerializerProvider provider) throws IOException {
                out.writeStartArray();
                for (float value : values) {
                    out.writeNumber(rounded(value, FLOAT_DIGITS));
                }
                out.writeEndArray();
            }
        });
        as(ChannelId.class, ChannelId::toString);
        as(Surface.class, surface -> new Ground(surface.halfWidthKm(), surface.rows(GROUND_NODES)));
        as(Phase.class, Phase::name);
        as(Enum.class, constant -> Cells.name(constant));
        as(ZoneStatus.Reason.class, reason -> new Explained(Cells.name(reason), reason.state(), reason.meaning()));
        as(StationStatus.Reason.class, reason -> new Explained(Cells.name(reason), reason.state(), reason.meaning()));
        as(
                ZoneStatus.Score.class,
                score -> new Scored(
                        score.peak(), score.threshold(), score.onsetUs() == Time.BEGINNING ? null : score.onsetUs()));
        as(Location.class, at -> {
            Point point = frame.point(at);
            return new Placed(at.latitude(), at.longitude(), at.depthKm(), point.eastKm(), point.northKm());
        });
        mapper = new ObjectMapper().registerModule(module);
    }

    public String write(Object value) {
        try {
            return mapper.writeValueAsString(value);
        } catch (JsonProcessingException e) {
            throw new IllegalStateException(e);
        }
    }

    private <T> void as(Class<T> type, Function<T, @Nullable Object> shown) {
        module.addSerializer(type, new JsonSerializer<T>() {
            @Override
            public void serialize(T value, JsonGenerator out, SerializerProvider provider) throws IOException {
                provider.defaultSerializeValue(shown.apply(value), out);
            }
        });
    }

    private static @Nullable BigDecimal rounded(double value, int digits) {
        if (!Double.isFinite(value)) {
            return null;
        }
        if (Math.abs(value) < 1e-200) {
            return BigDecimal.ZERO;
        }
        int decimals = digits - 1 - (int) Math.floor(Math.log10(Math.abs(value)));
        return BigDecimal.valueOf(Math.round(value * Math.pow(10, decimals)), decimals)
                .stripTrailingZeros();
    }
}
