package org.qwatch.format.archive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import edu.sc.seis.seisFile.sac.SacHeader;
import edu.sc.seis.seisFile.sac.SacTimeSeries;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qwatch.format.miniseed.MiniSeedWriter;
import org.qwatch.format.text.InputException;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;

class ArchiveTest {
    private static final long START = Time.micros(Instant.parse("2020-01-01T00:00:00Z"));

    @TempDir
    Path folder;

    private final List<String> warnings = new ArrayList<>();

    private static List<byte[]> records(String station, long startUs, int samples, int size) {
        double[] counts =
                new Random(1).ints(samples, -5000, 5000).asDoubleStream().toArray();
        return MiniSeedWriter.pack(new Trace(new ChannelId("XX", station, "", "HHZ"), startUs, 100, counts), size);
    }

    private static byte[] joined(List<byte[]> records) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        records.forEach(bytes::writeBytes);
        return bytes.toByteArray();
    }

    private static List<Entry> drain(Archive archive) {
        List<Entry> entries = new ArrayList<>();
        for (Entry entry = archive.next(); entry != null; entry = archive.next()) {
            entries.add(entry);
        }
        return entries;
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 1 << 30})
    void recordsComeInTimeOrderHoweverFilesAreOrderedAndHoweverFewBytesMayBeHeld(long holdLimit) throws Exception {
        List<byte[]> shuffled = new ArrayList<>(records("A", START, 60_000, 512));
        shuffled.addAll(records("B", START + 7, 60_000, 4096));
        Collections.shuffle(shuffled, new Random(3));
        List<byte[]> inTurn = new ArrayList<>(records("C", START + 5, 60_000, 256));
        inTurn.addAll(records("D", START - 5, 60_000, 512));
        Files.write(folder.resolve("one"), joined(shuffled));
        Files.write(Files.createDirectories(folder.resolve("2020/XX")).resolve("two"), joined(inTurn));

        Archive archive = Archive.open(List.of(folder, folder.resolve("one")), warnings::add, holdLimit);
        List<Entry> entries = drain(archive);

        assertThat(entries.stream().map(Entry::startUs))
                .hasSize(shuffled.size() + inTurn.size())
                .isSorted();
        int samples = 0;
        for (Entry entry : entries) {
            samples += entry.decode().samples().length;
        }
        assertThat(samples).isEqualTo(240_000);
        assertThat(archive.fractionRead()).isEqualTo(1);
        assertThat(warnings).isEmpty();
    }

    @Test
    void damageForeignFilesAndFutureDatesCostOnlyThemselves() throws IOException {
        List<byte[]> records = new ArrayList<>(records("A", START, 3000, 512));
        int whole = records.size();
        records.set(3, Arrays.copyOf(records.get(3), 200));
        records.add(6, new byte[] {-1, -2, -3});
        records.add(records("A", START + 70_000 * Time.DAY, 10, 512).get(0));
        Files.write(folder.resolve("data"), joined(records));
        Files.writeString(folder.resolve("notes.txt"), "hello");

        assertThat(drain(Archive.open(List.of(folder), warnings::add))).hasSize(whole);
        assertThat(String.join("\n", warnings)).contains("2 damaged", "future, the first XX.A..HHZ", "notes.txt");
    }

    @Test
    void aMissingPathOrAnEmptyFolderIsAnInputError() {
        assertThatThrownBy(() -> Archive.open(List.of(folder.resolve("gone")), warnings::add))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("gone does not exist");
        assertThatThrownBy(() -> Archive.open(List.of(folder), warnings::add))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("no waveform samples");
    }

    private Path sac(boolean littleEndian) throws IOException {
        SacHeader header = SacHeader.createEmptyEvenSampledTimeSeriesHeader();
        header.setDelta(1 / 60f);
        header.setB(1.5f);
        header.setNzyear(2020);
        header.setNzjday(1);
        header.setNzhour(0);
        header.setNzmin(0);
        header.setNzsec(0);
        header.setNzmsec(250);
        header.setKnetwk("XX");
        header.setKstnm("SAC");
        header.setKcmpnm("HHZ");
        header.setByteOrder(!littleEndian);
        float[] samples = new float[20_000];
        Arrays.fill(samples, 0.25f);
        Path file = folder.resolve("trace");
        new SacTimeSeries(header, samples).write(file.toFile());
        return file;
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void sacIsReadInEitherByteOrder(boolean littleEndian) throws IOException {
        Path file = sac(littleEndian);
        assertThat(Files.readAllBytes(file)[304]).isEqualTo((byte) (littleEndian ? 6 : 0));
        WaveformSummary summary = WaveformSummary.of(file, warnings::add).get(0);
        assertThat(summary)
                .isEqualTo(new WaveformSummary(
                        ChannelId.parse("XX.SAC..HHZ"), START + 1_750_000, summary.endUs(), 60, 20_000, 5000));
    }

    @Test
    void aDamagedFileIsReadInPartOrRefusedWithItsName() throws IOException {
        Random random = new Random(4);
        List<byte[]> originals = List.of(Files.readAllBytes(sac(true)), joined(records("A", START, 2000, 512)));
        for (int trial = 0; trial < 600; trial++) {
            byte[] bytes = originals.get(trial % 2).clone();
            for (int i = 0; i < 12; i++) {
                bytes[random.nextInt(1100)] = (byte) random.nextInt();
            }
            Path file = Files.write(folder.resolve("damaged"), bytes);
            try {
                assertThat(WaveformSummary.of(file, warnings::add)).isNotEmpty();
            } catch (InputException e) {
                assertThat(e.getMessage()).contains("damaged");
            }
        }
    }

    @Test
    void aLoneStationYearsBeforeOrAfterTheRestIsSkippedAndNamed() throws Exception {
        Files.write(folder.resolve("1970"), joined(records("A", 0, 400_000, 4096)));
        Files.write(folder.resolve("later"), joined(records("B", START + 900 * Time.DAY, 100, 512)));
        Files.write(folder.resolve("alone"), joined(records("A", START - 20 * Time.DAY, 100, 512)));
        Files.write(folder.resolve("a"), joined(records("A", START, 100, 512)));
        Files.write(folder.resolve("b"), joined(records("B", START, 100, 512)));

        assertThat(drain(Archive.open(List.of(folder), warnings::add)))
                .extracting(Entry::startUs)
                .containsExactly(START - 20 * Time.DAY, START, START);
        assertThat(warnings)
                .satisfiesExactly(
                        first -> assertThat(first).contains("XX.A..HHZ", "1970"),
                        second -> assertThat(second).contains("XX.B..HHZ", "2022"));
        assertThat(drain(Archive.open(List.of(folder.resolve("1970"), folder.resolve("a")), warnings::add)))
                .as("one station is always read whole")
                .anyMatch(entry -> entry.startUs() == 0)
                .anyMatch(entry -> entry.startUs() == START);
    }
}
