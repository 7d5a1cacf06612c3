package org.qwatch.format.config;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.qwatch.format.text.InputException;

/** Client settings with their secrets filled in from the environment and from files, and kept out of messages. */
public final class Secrets {
    private static final Pattern REFERENCE = Pattern.compile("\\$\\{(env|file):([^}]+)}");
    private static final Pattern QUOTED = Pattern.compile("\"([^\"]+)\"|'([^']+)'");

    private final Map<String, String> properties = new TreeMap<>();
    private final List<String> hidden = new ArrayList<>();

    /** Takes the keys of one section of the configuration. Files are relative to {@code folder}. */
    public Secrets(String section, Map<String, String> written, Path folder, Map<String, String> environment) {
        written.forEach((key, text) -> {
            String value = REFERENCE.matcher(text).replaceAll(reference -> {
                String secret =
                        lookUp(section + "." + key, reference.group(1), reference.group(2), folder, environment);
                hidden.add(secret);
                return Matcher.quoteReplacement(secret);
            });
            if (key.matches(".*(password|secret|token$|jaas|\\.key$).*")) {
                hidden.add(value);
                QUOTED.matcher(value)
                        .results()
                        .forEach(quoted -> hidden.add(quoted.group(quoted.group(1) != null ? 1 : 2)));
            }
            properties.put(
                    key, key.endsWith(".location") ? folder.resolve(value).toString() : value);
        });
        hidden.removeIf(String::isEmpty);
        hidden.sort(Comparator.comparingInt(String::length).reversed());
    }

    public Map<String, String> properties() {
        return Collections.unmodifiableMap(properties);
    }

    public String scrub(String message) {
        String clean = message;
        for (String secret : hidden) {
            clean = clean.replace(secret, "[hidden]");
        }
        // The JAAS parser quotes whichever word it stumbles on, which may be part of a password.
        return clean.matches("(?s).*JAAS config.*|.*not specified for key.*")
                ? "sasl.jaas.config is malformed; quote each value and end it with ;"
                : clean;
    }

    private static String lookUp(String key, String source, String name, Path folder, Map<String, String> environment) {
        if (source.equals("env")) {
            String value = environment.get(name);
            if (value == null) {
                throw new InputException(key + ": the environment variable " + name + " is not set; set it");
            }
            return value;
        }
        try {
            return Files.readString(folder.resolve(name)).strip();
        } catch (IOException e) {
            throw new InputException(
                    key + ": " + folder.resolve(name) + " cannot be read; check its path and permissions", e);
        }
    }
}
