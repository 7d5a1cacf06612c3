package org.qwatch.format.text;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Decodes a text file by what it says of itself: a byte-order mark, the zeros of UTF-16, or an XML declaration; else as
 * UTF-8. A code page is never guessed. Its letters do no harm in comments and unused columns, and a value that holds
 * one is refused: see {@link #isGarbled}.
 */
public final class TextFile {
    /** What to tell the user of a garbled value. */
    public static final String NOT_UTF_8 = "is in an encoding other than UTF-8 or UTF-16; save the file as UTF-8";

    private static final int HEAD = 1 << 16;
    private static final Pattern DECLARED = Pattern.compile("^<\\?xml[^>]*encoding=[\"']([A-Za-z][\\w.-]*)[\"']");

    private TextFile() {}

    /** Opens a file, past its byte-order mark. */
    public static BufferedReader open(Path file) {
        if (Files.isDirectory(file)) {
            throw new InputException(file + ": this is a folder; name a file");
        }
        try {
            InputStream bytes = Gzip.open(file);
            try {
                bytes.mark(256);
                Charset charset = charset(bytes.readNBytes(200));
                bytes.reset();
                BufferedReader text = new BufferedReader(new InputStreamReader(bytes, charset), HEAD);
                do {
                    text.mark(1);
                } while (text.read() == '\uFEFF');
                text.reset();
                return text;
            } catch (IOException e) {
                bytes.close();
                throw e;
            }
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    /** Returns the beginning of a file, enough to recognise it by. */
    public static String head(Path file) {
        try (Reader text = open(file)) {
            char[] head = new char[HEAD];
            int filled = 0;
            while (filled < HEAD) {
                int read = text.read(head, filled, HEAD - filled);
                if (read < 0) {
                    break;
                }
                filled += read;
            }
            return new String(head, 0, filled);
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    /** Whether text held bytes that could not be decoded. */
    public static boolean isGarbled(String text) {
        return text.indexOf('\uFFFD') >= 0;
    }

    /** Trims text of spaces, also the no-break and zero-width ones that come with pasting. */
    public static String trim(String text) {
        int from = 0;
        int to = text.length();
        while (from < to && isSpace(text.charAt(from))) {
            from++;
        }
        while (to > from && isSpace(text.charAt(to - 1))) {
            to--;
        }
        return text.substring(from, to);
    }

    /** Quotes a value for a message: short, on one line, and without control characters. */
    public static String quote(String value) {
        String shown = value.length() > 60 ? value.substring(0, 60) + "..." : value;
        return "'" + shown.replaceAll("\\p{Cc}", "?") + "'";
    }

    /** Returns the error to throw for a file that cannot be opened or read. */
    public static InputException unreadable(Path file, IOException cause) {
        String why = cause instanceof NoSuchFileException
                ? "no such file; check the path"
                : cause instanceof AccessDeniedException
                        ? "permission denied; let this user read it"
                        : "cannot be read (" + cause.getMessage() + "); check the path and the disk";
        return new InputException(file + ": " + why, cause);
    }

    private static boolean isSpace(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\u200B' || c == '\uFEFF' || c == 0x1A;
    }

    private static Charset charset(byte[] head) {
        String raw = new String(head, StandardCharsets.ISO_8859_1);
        if (raw.startsWith("\u00FF\u00FE\0\0")) {
            return Charset.forName("UTF-32LE");
        }
        if (raw.startsWith("\0\0\u00FE\u00FF")) {
            return Charset.forName("UTF-32BE");
        }
        if (raw.startsWith("\u00FF\u00FE") || raw.matches("(?s)[^\0]\0[^\0]\0.*")) {
            return StandardCharsets.UTF_16LE;
        }
        if (raw.startsWith("\u00FE\u00FF") || raw.matches("(?s)\0[^\0]\0[^\0].*")) {
            return StandardCharsets.UTF_16BE;
        }
        Matcher declared = DECLARED.matcher(raw);
        // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
        if (declared.find()
                && !declared.group(1).toUpperCase(Locale.ROOT).startsWith("UTF")
                && Charset.isSupported(declared.group(1))) {
            return Charset.forName(declared.group(1));
        }
        return StandardCharsets.UTF_8;
    }
}
