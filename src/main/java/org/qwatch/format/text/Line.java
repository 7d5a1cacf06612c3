package org.qwatch.format.text;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/** A line of a text file that is no table. What is wrong in it throws an {@link InputException} with its number. */
public record Line(Path file, int number, String text) {
    /** Hands each line of a file in turn to {@code lines}. */
    public static void read(Path file, Consumer<Line> lines) {
        Limit.LEGACY_BYTES.checkSize(file, "split it into a folder of files");
        try (BufferedReader reader = TextFile.open(file)) {
            int number = 0;
            for (String text = reader.readLine(); text != null; text = reader.readLine()) {
                Line line = new Line(file, ++number, text.replace('\u00A0', ' ').replace("\u001A", ""));
                if (text.length() > Limit.PIECE_CHARACTERS.most()) {
                    throw Limit.PIECE_CHARACTERS.exceeded(line.place(), "export the file again");
                }
                lines.accept(line);
            }
        } catch (IOException e) {
            throw TextFile.unreadable(file, e);
        }
    }

    public List<String> words() {
        return text.isBlank() ? List.of() : List.of(TextFile.trim(text).split("\\s+", -1));
    }

    /** Returns the trimmed text from one column through another, counted from 1. */
    public String columns(int first, int last) {
        return text.substring(Math.min(first - 1, text.length()), Math.min(last, text.length()))
                .strip();
    }

    /** Returns a word as a number, counting from 0. */
    public double value(int word) {
        List<String> words = words();
        if (word >= words.size()) {
            throw error("a number is missing; complete the line");
        }
        return parse(words.get(word));
    }

    /** Parses a part of this line. Fortran's D may stand for E. */
    public double parse(String part) {
        try {
            return DecimalMark.POINT.parse(part.replaceFirst("(?<=[\\d.])[dD](?=[-+\\d])", "E"));
        } catch (IllegalArgumentException e) {
            throw error(String.valueOf(e.getMessage()));
        }
    }

    public String place() {
        return file + " line " + number;
    }

    public InputException error(String problemAndCure) {
        return new InputException(place() + ": " + problemAndCure);
    }
}
