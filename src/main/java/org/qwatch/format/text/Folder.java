package org.qwatch.format.text;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Lists a folder of input files. */
public final class Folder {
    private Folder() {}

    /** Returns the files at any depth in order of name, without hidden ones and editors' backups. */
    public static List<Path> files(Path folder) {
        try (Stream<Path> all = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
            return all.filter(Files::isRegularFile)
                    .filter(file -> !folder.relativize(file).toString().matches("(.*[/\\\\])?\\..*|.*(~|\\.bak)"))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw TextFile.unreadable(folder, e);
        } catch (UncheckedIOException e) {
            throw new InputException(folder + ": cannot be listed (" + e.getMessage() + "); check its permissions", e);
        }
    }
}
