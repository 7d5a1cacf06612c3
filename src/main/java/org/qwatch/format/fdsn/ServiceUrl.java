package org.qwatch.format.fdsn;

import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.qwatch.format.text.TextFile;
import org.qwatch.model.waveform.Time;

/** The URL of an FDSN web service, such as {@code http://HOST/fdsnws/station/1}, with or without a query. Immutable. */
public final class ServiceUrl implements FileOrUrl {
    private static final Pattern SERVICE = Pattern.compile(".*/(station|dataselect|event)/1/?");
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern(
                    "uuuu-MM-dd'T'HH:mm:ss.SSSSSS", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    private final String base;
    /** Each is {@code key=value}, encoded. */
    private final List<String> parameters;

    private ServiceUrl(String base, List<String> parameters) {
        this.base = base;
        this.parameters = parameters;
    }

    /** Parses a URL, or throws an {@link IllegalArgumentException} with the cure. */
    public static ServiceUrl parse(String text) {
        if (text.matches("[^/]*//[^/]*@.*")) {
            throw new IllegalArgumentException(
                    "has a login in its URL, which qwatch does not send; use an address that needs none");
        }
        try {
            URI uri = new URI(text.strip());
            if (uri.getHost() != null
                    && uri.getPort() <= 65_535
                    && String.valueOf(uri.getScheme()).matches("(?i)https?")) {
                return new ServiceUrl(
                        uri.getScheme().toLowerCase(Locale.ROOT) + "://" + uri.getRawAuthority() + uri.getRawPath(),
                        uri.getRawQuery() == null
                                ? List.of()
                                : Stream.of(uri.getRawQuery().split("&", -1))
                                        .filter(part -> !part.isEmpty())
                                        .toList());
            }
        } catch (URISyntaxException refusedBelow) {
            // The message is the same as for a URL of another kind.
        }
        throw new IllegalArgumentException(
                TextFile.quote(text) + " is no web address; write it like http://HOST:8080/fdsnws/station/1");
    }

    /** Whether the path is that of a service: {@code station}, {@code dataselect} or {@code event}. */
    public boolean names(String service) {
        return base.matches(".*/" + service + "/1(/|/query/?)?");
    }

    /** Whether any of these spellings of a parameter is given. */
    boolean has(String... keys) {
        return Stream.of(keys).anyMatch(key -> parameters.stream().anyMatch(given -> isOf(given, key)));
    }

    /** Sets a parameter, in place of any value under its name or a short one. */
    ServiceUrl with(String key, String value, String... shortKeys) {
        Stream<String> kept = parameters.stream()
                .filter(given -> !isOf(given, key) && Stream.of(shortKeys).noneMatch(other -> isOf(given, other)));
        String encoded = URLEncoder.encode(value, StandardCharsets.UTF_8)
                .replace("%3A", ":")
                .replace("%2C", ",");
        return new ServiceUrl(
                base, Stream.concat(kept, Stream.of(key + "=" + encoded)).toList());
    }

    /** Asks for a span, either end of which may be open. */
    ServiceUrl during(long fromUs, long toUs) {
        ServiceUrl from =
                fromUs == Time.BEGINNING ? this : with("starttime", TIME.format(Time.instant(fromUs)), "start");
        return toUs == Time.END ? from : from.with("endtime", TIME.format(Time.instant(toUs)), "end");
    }

    URI query() {
        return URI.create(spelt(SERVICE.matcher(base).matches() ? base.replaceFirst("/?$", "/query") : base));
    }

    /** Returns a name for a file that holds the answer. */
    String digest() {
        return UUID.nameUUIDFromBytes(query().toString().getBytes(StandardCharsets.UTF_8))
                .toString()
                .replace("-", "")
                .substring(0, 16);
    }

    private static boolean isOf(String parameter, String key) {
        return parameter.toLowerCase(Locale.ROOT).startsWith(key + "=");
    }

    private String spelt(String path) {
        return parameters.isEmpty() ? path : path + "?" + String.join("&", parameters);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof ServiceUrl url && toString().equals(url.toString());
    }

    @Override
    public int hashCode() {
        return toString().hashCode();
    }

    @Override
    public String toString() {
        return spelt(base);
    }
}
