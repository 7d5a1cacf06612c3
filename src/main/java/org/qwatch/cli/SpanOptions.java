package org.qwatch.cli;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.config.WaveformSources;
import org.qwatch.format.fdsn.FileOrUrl;
import org.qwatch.format.fdsn.ServiceUrl;
import org.qwatch.format.text.Dates;
import org.qwatch.format.text.InputException;
import org.qwatch.model.waveform.Time;
import picocli.CommandLine.Option;

/** {@code --from} and {@code --to}, for every command that can read from a web service. */
final class SpanOptions {
    @Option(names = "--from", paramLabel = "TIME", description = "The start of what web services are asked for.")
    private @Nullable String from;

    @Option(names = "--to", paramLabel = "TIME", description = "Its end. Default: now.")
    private @Nullable String to;

    /** Sorts the inputs. {@code usedElsewhere} says that the span has a use even if none of them is a URL. */
    WaveformSources sources(List<FileOrUrl> inputs, boolean usedElsewhere) {
        WaveformSources sources = new WaveformSources(
                FileOrUrl.paths(inputs),
                FileOrUrl.urls(inputs),
                timeUs("--from", from, Time.BEGINNING),
                timeUs("--to", to, Time.END));
        for (ServiceUrl url : sources.urls()) {
            if (!url.names("dataselect")) {
                throw new InputException(
                        url + " is no dataselect service; give a URL that ends in /fdsnws/dataselect/1");
            } else if (from == null) {
                throw new InputException(url + " needs a span; add --from TIME and --to TIME");
            }
        }
        if (sources.urls().isEmpty() && !usedElsewhere && (from != null || to != null)) {
            throw new InputException("--from and --to are for web services, and files are read whole; remove them");
        } else if (sources.fromUs() >= sources.endUs()) {
            throw new InputException("--from is not before " + (to == null ? "now" : "--to and now") + "; correct it");
        }
        return sources;
    }

    private static long timeUs(String option, @Nullable String text, long whenAbsentUs) {
        try {
            return text == null ? whenAbsentUs : Time.micros(Dates.parse(text));
        } catch (IllegalArgumentException e) {
            throw new InputException(option + " " + e.getMessage(), e);
        }
    }
}
