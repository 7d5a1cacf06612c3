package org.qwatch.format.text;

import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;

/** Stops a parser that reads too far without finishing a piece, before it has gathered that piece in memory. */
final class PieceLimit extends FilterReader {
    private final Path file;
    private long characters;
    private long pieceLine;

    /** Takes the number of the line that the text begins with. */
    PieceLimit(Reader text, Path file, long firstLine) {
        super(text);
        this.file = file;
        pieceLine = firstLine;
    }

    /** Notes that the parser has finished a piece on a line. */
    void finished(long line) {
        characters = 0;
        pieceLine = line;
    }

    @Override
    public int read() throws IOException {
        count(1);
        return super.read();
    }

    @Override
    public int read(char[] into, int from, int length) throws IOException {
        int read = super.read(into, from, length);
        count(read);
        return read;
    }

    private void count(int read) {
        characters += read;
        if (characters > Limit.PIECE_CHARACTERS.most()) {
            throw Limit.PIECE_CHARACTERS.exceeded(
                    file + " line " + pieceLine,
                    "look for a quotation mark or a tag that is not closed, or export the file again");
        }
    }
}
