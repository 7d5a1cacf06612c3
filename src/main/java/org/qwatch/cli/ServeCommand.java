package org.qwatch.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.qwatch.format.archive.Archive;
import org.qwatch.format.archive.Entry;
import org.qwatch.format.miniseed.BadRecordException;
import org.qwatch.format.text.InputException;
import org.qwatch.live.seedlink.Playback;
import org.qwatch.live.seedlink.Repacker;
import org.qwatch.live.seedlink.SeedLinkServer;
import org.qwatch.model.waveform.Trace;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "serve",
        description = "Plays waveform files as a SeedLink server on loopback, keeping their time stamps.")
final class ServeCommand implements Callable<Integer> {
    private static final Logger LOG = LoggerFactory.getLogger(ServeCommand.class);

    @Parameters(paramLabel = "PATH", arity = "1..*", description = "miniSEED or SAC files, or folders of them")
    private List<Path> paths;

    @Option(names = "--port", defaultValue = "18000", description = "default: ${DEFAULT-VALUE}")
    private int port;

    @Option(
            names = "--speed",
            defaultValue = "1",
            description = "seconds of data per second; default: ${DEFAULT-VALUE}")
    private double speed;

    @Option(
            names = "--record-bytes",
            defaultValue = "512",
            description = "length of the records sent; default: ${DEFAULT-VALUE}")
    private int recordBytes;

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (port < 0 || port > 65535) {
            throw new InputException("--port is " + port + "; set it between 0 and 65535");
        }
        if (!(speed > 0)) {
            throw new InputException("--speed is " + speed + "; set it above 0");
        }
        if (Integer.bitCount(recordBytes) != 1 || recordBytes < 256 || recordBytes > 65536) {
            throw new InputException(
                    "--record-bytes is " + recordBytes + "; set it to a power of two from 256 to 65536");
        }
        try (Archive archive = Archive.open(paths, LOG::warn);
                SeedLinkServer server = SeedLinkServer.start(
                        port,
                        new Playback(new Repacker(traces(archive), recordBytes), speed).announcing(archive.starts()))) {
            LOG.info("Serving SeedLink on 127.0.0.1:{}; playing starts with the first data request", server.port());
            Thread.currentThread().join();
        }
        return 0;
    }

    private static Iterator<Trace> traces(Archive archive) {
        return Stream.generate(archive::next)
                .takeWhile(Objects::nonNull)
                .flatMap(ServeCommand::decoded)
                .iterator();
    }

    private static Stream<Trace> decoded(Entry entry) {
        try {
            return Stream.of(entry.decode());
        } catch (BadRecordException e) {
            LOG.warn("Not served: {}", e.getMessage());
            return Stream.empty();
        }
    }
}
