package org.qwatch.stage.measure;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.RecordComponent;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MeasureSettingsTest {
    @Test
    void theDigestThatIsStoredNeverChanges() {
        MeasureSettings released = new MeasureSettings(
                1, 0.5, 0.3, 2, 2.5, 2, 40, 8, false, true, 2, 2, 0, 1, 60, 0.3, MeasureSettings.Corner.JOINT);
        // zlib's CRC-32 of the version and the values, as little-endian 64-bit millionths.
        assertThat(released.digest(1)).isEqualTo("ab64116b").isNotEqualTo(released.digest(2));
    }

    @Test
    void everySettingChangesTheDigest() throws ReflectiveOperationException {
        RecordComponent[] parts = MeasureSettings.class.getRecordComponents();
        Class<?>[] types = Stream.of(parts).map(RecordComponent::getType).toArray(Class<?>[]::new);
        for (int changed = 0; changed < parts.length; changed++) {
            Object[] values = new Object[parts.length];
            for (int i = 0; i < parts.length; i++) {
                Object value = parts[i].getAccessor().invoke(MeasureSettings.DEFAULTS);
                values[i] = i == changed ? another(value) : value;
            }
            assertThat(MeasureSettings.class
                            .getConstructor(types)
                            .newInstance(values)
                            .digest(1))
                    .as(parts[changed].getName())
                    .isNotEqualTo(MeasureSettings.DEFAULTS.digest(1));
        }
    }

    private static Object another(Object value) {
        if (value instanceof Double number) {
            return number + 0.01;
        } else if (value instanceof Integer number) {
            return number + 1;
        }
        return value instanceof Boolean flag ? (Object) !flag : MeasureSettings.Corner.ITERATIVE;
    }
}
