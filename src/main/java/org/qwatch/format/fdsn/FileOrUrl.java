package org.qwatch.format.fdsn;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** Where an input comes from: the disk, or a web service. */
public sealed interface FileOrUrl permits FileOrUrl.Local, ServiceUrl {
    /** A file or a folder. */
    record Local(Path path) implements FileOrUrl {
        @Override
        public String toString() {
            return path.toString();
        }
    }

    /** Parses a URL, or else a path, or throws an {@link IllegalArgumentException} with the cure. */
    static FileOrUrl parse(String text, Function<String, Path> toPath) {
        return text.matches("(?s)[A-Za-z]{2,}://.*") ? ServiceUrl.parse(text) : new Local(toPath.apply(text));
    }

    static List<Path> paths(List<FileOrUrl> inputs) {
        return inputs.stream()
                .flatMap(input -> input instanceof Local local ? Stream.of(local.path()) : Stream.empty())
                .toList();
    }

    static List<ServiceUrl> urls(List<FileOrUrl> inputs) {
        return inputs.stream()
                .flatMap(input -> input instanceof ServiceUrl url ? Stream.of(url) : Stream.empty())
                .toList();
    }
}
