package org.qwatch.format.archive;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.archive.WaveformFile.Block;
import org.qwatch.format.miniseed.BadRecordException;
import org.qwatch.format.text.FileFormat;
import org.qwatch.format.text.InputException;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;

/**
 * The records of files and folders in order of start time, however each file is ordered inside.
 *
 * <p>Opening surveys every header once. After that a file waits as a name and a time, and a block of it as an offset
 * and a time, until the merge reaches that time. So memory follows the channels being read, not the archive's length,
 * and no file stays open. The same files always give the same order.
 */
public final class Archive implements AutoCloseable {
    /** The largest file that is read. */
    public static final long MAX_FILE_BYTES = 16L << 30;

    private static final long HELD_BYTES = 128L << 20;
    private static final int REMEMBERED_BLOCKS = 100_000;

    /** A file not yet begun, a block not yet loaded, or a block being read: whichever comes first is advanced. */
    private static final class Pending implements Comparable<Pending> {
        final WaveformFile file;
        final int fileNumber;
        final @Nullable Block block;
        long timeUs;

        @Nullable
        List<Block> blocks;

        @Nullable
        BlockCursor cursor;

        Pending(WaveformFile file, int fileNumber, @Nullable Block block, long timeUs) {
            this.file = file;
            this.fileNumber = fileNumber;
            this.block = block;
            this.timeUs = timeUs;
        }

        @Override
        public int compareTo(Pending other) {
            if (timeUs != other.timeUs) {
                return Long.compare(timeUs, other.timeUs);
            }
            return fileNumber != other.fileNumber
                    ? Integer.compare(fileNumber, other.fileNumber)
                    : Long.compare(
                            block == null ? -1 : block.offset(), other.block == null ? -1 : other.block.offset());
        }
    }

    private final PriorityQueue<Pending> queue = new PriorityQueue<>();
    private final Unpacked unpacked = new Unpacked();
    private final Consumer<String> warnings;
    private final long latestUs = Time.micros(Instant.now());
    private final long holdLimit;
    private final ClocklessRecords strays;
    private final Map<ChannelId, Long> starts = new HashMap<>();
    private int rememberedBlocks;
    private long totalBytes;
    private long doneBytes;
    private long heldBytes;

    private Archive(Consumer<String> warnings, long holdLimit) {
        this.warnings = warnings;
        this.holdLimit = holdLimit;
        strays = new ClocklessRecords(warnings);
    }

    /**
     * Opens files, folders and SDS trees. Foreign files in a folder, damaged stretches, {@link ClocklessRecords} and records
     * dated in the future are skipped with a warning; logs and other records without samples are passed over.
     *
     * @throws InputException if a path is missing, a named file is not a waveform file, or nothing can be read
     */
    public static Archive open(List<Path> filesOrFolders, Consumer<String> warnings) {
        return open(filesOrFolders, warnings, HELD_BYTES);
    }

    static Archive open(List<Path> filesOrFolders, Consumer<String> warnings, long holdLimit) {
        Archive archive = new Archive(warnings, holdLimit);
        List<Path> foreign = new ArrayList<>();
        for (Path path : files(filesOrFolders, warnings)) {
            try {
                WaveformFile file = WaveformFile.recognise(archive.unpacked.of(path));
                if (file != null) {
                    archive.add(file);
                } else if (filesOrFolders.equals(List.of(path))) {
                    FileFormat.refuseIfKnown(path, "waveforms");
                    throw new InputException(
                            path + " is neither miniSEED nor SAC; name a waveform file or a folder of them");
                } else {
                    foreign.add(path);
                }
            } catch (IOException e) {
                warnings.accept(path + ": skipped, " + cause(e));
            }
        }
        if (!foreign.isEmpty()) {
            warnings.accept("skipped " + foreign.size() + " file(s) that are neither miniSEED nor SAC, the first "
                    + foreign.get(0));
        }
        if (archive.queue.isEmpty()) {
            throw new InputException("no waveform samples in "
                    + filesOrFolders.stream().limit(3).map(Path::toString).collect(Collectors.joining(", "))
                    + "; name miniSEED or SAC files, or folders of them");
        }
        archive.strays.decide();
        return archive;
    }

    /** Returns the next record, or null at the end. */
    public @Nullable Entry next() {
        for (Pending first = queue.poll(); first != null; first = queue.poll()) {
            try {
                if (first.block == null) {
                    begin(first);
                } else if (first.cursor == null) {
                    load(first, first.block);
                } else {
                    Entry entry = take(first, first.block, first.cursor);
                    if (!strays.holds(entry)) {
                        return entry;
                    }
                }
            } catch (IOException | BadRecordException e) {
                warnings.accept(first.file.path() + ": changed while being read, so part is skipped: " + cause(e));
            }
        }
        return null;
    }

    /** Returns every channel, with the start of its first record. */
    public Map<ChannelId, Long> starts() {
        return Map.copyOf(starts);
    }

    /** Returns the share of the archive's bytes that has been read, from 0 to 1. */
    public double fractionRead() {
        return queue.isEmpty() ? 1 : Math.min(1, doneBytes / (double) totalBytes);
    }

    @Override
    public void close() {
        queue.clear();
        unpacked.close();
    }

    private void add(WaveformFile file) throws IOException {
        if (Files.size(file.path()) > MAX_FILE_BYTES) {
            throw new InputException(
                    file.path() + " is over " + (MAX_FILE_BYTES >> 30) + " GiB; split it, for example by day");
        }
        List<Block> blocks = file.survey(latestUs, this::see, warnings);
        if (blocks.isEmpty()) {
            return;
        }
        totalBytes += blocks.stream().mapToLong(Block::length).sum();
        long firstUs = blocks.stream().mapToLong(Block::firstUs).min().orElseThrow();
        Pending pending = new Pending(file, queue.size(), null, firstUs);
        if (rememberedBlocks + blocks.size() <= REMEMBERED_BLOCKS) {
            rememberedBlocks += blocks.size();
            pending.blocks = blocks;
        }
        queue.add(pending);
    }

    private void see(ChannelId channel, long startUs) {
        strays.see(channel, startUs);
        if (starts.size() < ChannelId.MOST) {
            starts.merge(channel, startUs, Math::min);
        }
    }

    private void begin(Pending file) throws IOException {
        for (Block block : file.blocks != null
                ? file.blocks
                : file.file.survey(latestUs, (channel, startUs) -> {}, repeated -> {})) {
            queue.add(new Pending(file.file, file.fileNumber, block, block.firstUs()));
        }
    }

    private void load(Pending pending, Block block) throws IOException, BadRecordException {
        BlockCursor cursor = new BlockCursor(pending.file, block);
        if (heldBytes + cursor.heldBytes() > holdLimit) {
            cursor.release();
        }
        heldBytes += cursor.heldBytes();
        pending.cursor = cursor;
        queue.add(pending);
    }

    private Entry take(Pending pending, Block block, BlockCursor cursor) throws IOException, BadRecordException {
        Entry entry = cursor.next();
        if (cursor.hasNext()) {
            pending.timeUs = cursor.nextStartUs();
            queue.add(pending);
        } else {
            heldBytes -= cursor.heldBytes();
            doneBytes += block.length();
        }
        return entry;
    }

    /** Lists each file once, however many links and arguments lead to it. */
    private static Collection<Path> files(List<Path> filesOrFolders, Consumer<String> warnings) {
        Map<Path, Path> byRealPath = new TreeMap<>();
        for (Path root : filesOrFolders) {
            if (!Files.exists(root)) {
                throw new InputException(root + " does not exist; name a waveform file or a folder of them");
            }
            try {
                Files.walkFileTree(
                        root, EnumSet.of(FileVisitOption.FOLLOW_LINKS), Integer.MAX_VALUE, new SimpleFileVisitor<>() {
                            @Override
                            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes)
                                    throws IOException {
                                if (attributes.isRegularFile()) {
                                    byRealPath.putIfAbsent(file.toRealPath(), file);
                                }
                                return FileVisitResult.CONTINUE;
                            }

                            @Override
                            public FileVisitResult visitFileFailed(Path file, IOException e) {
                                warnings.accept(file + ": skipped, " + cause(e));
                                return FileVisitResult.CONTINUE;
                            }
                        });
            } catch (IOException e) {
                throw new InputException(root + " cannot be listed: " + cause(e), e);
            }
        }
        return byRealPath.values();
    }

    static String cause(Exception e) {
        if (e instanceof AccessDeniedException) {
            return "permission denied";
        }
        return e instanceof FileSystemException || e.getMessage() == null ? "it cannot be read" : e.getMessage();
    }
}
