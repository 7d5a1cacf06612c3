package org.qwatch.stage.change;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.qwatch.model.waveform.Time;
import org.qwatch.stage.change.ChangeState.TrialOnset;

class ChangeTimesTest {
    @Test
    void afterAYearTheyReachFromTheFirstEventToTheLastWithOneAboutAWindowOld() {
        ChangeTimes onsets = new ChangeTimes(10 * Time.DAY, List.of());
        long nowUs = 0;
        for (int event = 0; event < 1825; event++) {
            nowUs = event * Time.DAY / 5;
            onsets.open(nowUs, event, Set.of());
        }

        assertThat(onsets.all())
                .extracting(TrialOnset::slot)
                .hasSize(ChangeTimes.SLOTS)
                .doesNotHaveDuplicates();
        assertThat(onsets.all())
                .extracting(TrialOnset::event)
                .startsWith(0L)
                .endsWith(1824L)
                .isSorted();
        assertThat(nowUs - onsets.window(nowUs).timeUs()).isBetween(7 * Time.DAY, 13 * Time.DAY);
    }
}
