package org.qwatch.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.qwatch.Samples;

/** Inputs that pass a limit, each with the words of its refusal. A {@code ~} in the text stands for the filler, repeated. */
enum Oversized {
    XML_VALUE("a.xml", Samples.STATION_XML.replace("<Latitude>10.03", "<Latitude>~"), "1", "characters in one"),
    XML_VALUE_IN_PARTS(
            "a.xml",
            Samples.STATION_XML.replace("<Latitude>10.03", "<Latitude>~"),
            "11<x/>",
            "characters in one value"),
    XML_ATTRIBUTE("a.xml", Samples.STATION_XML.replace("HHZ", "~"), "Z", "limit|characters in one"),
    XML_NAME("a.xml", Samples.STATION_XML.replace("<Depth>", "<~/><Depth>"), "n", "characters in one row, tag"),
    XML_COMMENT("a.xml", Samples.STATION_XML.replace("<Depth>", "<!--~--><Depth>"), "c", "characters in one row, tag"),
    XML_NESTING("a.xml", Samples.STATION_XML.replace("<Depth>", "~<Depth>"), "<a>", "levels of elements"),
    QUAKEML_VALUE("a.xml", Samples.CATALOGUE.replace("10.01", "<![CDATA[~]]>"), "1", "characters in one"),
    TABLE_CELL(
            "a.csv",
            "latitude,longitude,depth_km,vp_km_s,vs_km_s\n1,1,0,4,2\n1,1,~,4,2\n",
            "1",
            "characters in one row"),
    YAML_VALUE("a.yaml", "volcano: {latitude: ~}", "1", "characters in one value"),
    YAML_NESTING("a.yaml", "zones: ~", "[", "levels of sections"),
    YAML_SELF_MERGE("a.yaml", "a: &a\n  <<: *a\n  b: 1\n#~", " ", "levels of sections"),
    YAML_ALIASES("a.yaml", "a: &a [1]\nb: [~]", "*a,", "aliases"),
    YAML_ALIASES_OF_ALIASES("a.yaml", aliasesOfAliases(), " ", "every alias spelt out"),
    YAML_INCLUDES("a.yaml", "include: [~]", "b.yaml,", "included files");

    private static final int YAML_CHARACTERS = 500_000;

    private final String name;
    private final String text;
    private final String filler;
    private final String refusal;

    Oversized(String name, String text, String filler, String refusal) {
        this.name = name;
        this.text = text;
        this.filler = filler;
        this.refusal = refusal;
    }

    private static String aliasesOfAliases() {
        StringBuilder text = new StringBuilder("k0: &k0 [a]\n");
        for (int level = 1; level < 15; level++) {
            text.append("k%d: &k%d [%s]\n".formatted(level, level, ("*k" + (level - 1) + ",").repeat(9)));
        }
        return text + "#~";
    }

    /** Writes the input, of about that size unless it is a configuration, and returns the command that reads it. */
    List<String> write(Path folder, int megabytes) throws IOException {
        boolean yaml = name.endsWith("yaml");
        Files.writeString(folder.resolve("b.yaml"), "");
        try (Writer out = Files.newBufferedWriter(folder.resolve(name))) {
            out.write(text.substring(0, text.indexOf('~')));
            String block = filler.repeat(YAML_CHARACTERS / filler.length());
            for (int i = 0; i < (yaml ? 1 : 2 * megabytes); i++) {
                out.write(block);
            }
            out.write(text.substring(text.indexOf('~') + 1));
        }
        return List.of(yaml ? "check" : "inspect", folder.resolve(name).toString());
    }

    void assertRefusal(int exit, String message) {
        assertThat(message).as(name()).hasLineCount(1).contains(name + " line ").containsPattern(refusal);
        assertThat(exit).isEqualTo(2);
    }
}
