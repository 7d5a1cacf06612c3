package org.qwatch.format.text;

import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The formats that are known by their first bytes: those that we read, and those that we can only name. */
public enum FileFormat {
    SEED("dataless SEED", "\\A\\d{6}V[ *]0(05|08|10|11)"),
    STATION_XML("StationXML", root("FDSNStationXML")),
    QUAKEML("QuakeML", root("quakeml")),
    SEISCOMP_INVENTORY("a SeisComP inventory", root("seiscomp") + "(?s:.*?)<(\\w+:)?Inventory\\b"),
    SEISCOMP_EVENTS("a SeisComP catalogue", root("seiscomp") + "(?s:.*?)<(\\w+:)?EventParameters\\b"),
    RESP("RESP", "(?m)^ *B05[02]F0[34]\\s"),
    SAC_POLES_ZEROS("SAC poles and zeros", "(?im)^[ \\t]*(ZEROS|POLES)[ \\t]+\\d+[ \\t]*$"),
    NORDIC("a Nordic catalogue", "\\A\\s*? \\d{4} [ \\d]\\d[ \\d]\\d.[ \\d]{4} [ \\d.]{4}.[LRD ]"),
    NONLINLOC_MODEL("a NonLinLoc model", "(?m)^[ \\t]*LAYER[ \\t]+[-+.\\d]"),
    VELEST_MODEL(
            "a VELEST model",
            "\\A[^\\r\\n]*\\R\\s*\\d{1,3}(?:[ \\t]+[^\\d\\s.-][^\\r\\n]*)?[ \\t]*\\R\\s*\\d+\\.\\d*[ \\t]+-?\\d*\\.\\d*[ \\t]+\\d*\\.\\d*"),
    TIFF("TIFF", "\\A(II\\*\\x00|MM\\x00\\*)"),
    ESRI_GRID("an ESRI ASCII grid", "(?i)\\A\\s*n(cols|rows)\\s"),

    BIG_TIFF("BigTIFF", "\\A(II\\+\\x00|MM\\x00\\+)", "convert it with gdal_translate -co BIGTIFF=NO"),
    ZIP("a zip archive or a spreadsheet", "\\APK\\x03\\x04", "unpack it, or save it as CSV"),
    BZIP2("packed with bzip2", "\\ABZh\\d1AY", "unpack it, or use gzip"),
    XZ("packed with xz", "\\A.7zXZ\\x00", "unpack it, or use gzip"),
    TAR("a tar archive", "(?s)\\A.{257}ustar", "unpack it"),
    HDF5("HDF5 (ASDF, PH5 or NetCDF 4)", "\\A.HDF\\r\\n", "export it as miniSEED, StationXML, CSV or GeoTIFF"),
    NETCDF("NetCDF", "\\ACDF[\\x01\\x02]", "export it as CSV or GeoTIFF"),
    HTML("a web page", "(?i)\\A\\s*<(!DOCTYPE html|html)", "fetch the file itself"),
    XML_SEED("XML-SEED", root("xseed"), "convert it to dataless SEED or StationXML"),
    ARCLINK("an ArcLink inventory", root("inventory"), "convert it to StationXML"),
    GSE(
            "GSE2 or IMS",
            "(?m)^(WID2 |CAL2 |DATA_TYPE |BEGIN (GSE|IMS))",
            "convert it to miniSEED, StationXML or QuakeML"),
    SEISAN_WAVEFORM("a SEISAN waveform file", "\\A(P\\x00\\x00\\x00|\\x00\\x00\\x00P|KP) ", "convert it to miniSEED"),
    SEISAN_STATIONS("SEISAN's STATION0.HYP", "(?m)^RESET TEST\\(", "write its stations and its model as CSV"),
    NONLINLOC_EVENTS("a NonLinLoc hypocentre file", "(?m)^NLLOC \"", "convert it to QuakeML"),
    EVENT_TEXT("FDSN event text", "(?i)\\A#\\s*EventID\\s*\\|", "ask for format=xml"),
    GEOJSON("GeoJSON", "\\A\\s*\\{\\s*\"type\"\\s*:\\s*\"Feature", "export it as QuakeML or CSV"),
    OTHER("", "\\A");

    private final String title;
    private final Pattern sign;
    private final String cure;

    FileFormat(String title, String sign) {
        this(title, sign, "");
    }

    FileFormat(String title, String sign, String cure) {
        this.title = title;
        this.sign = Pattern.compile(sign);
        this.cure = cure;
    }

    private static String root(String name) {
        return "\\A\\s*+(?:<\\?[^>]*+>\\s*+|<!--(?s:.*?)-->\\s*+|<![^>]*+>[\\]>\\s]*+){0,50}+<([\\w.-]+:)?" + name
                + "\\b";
    }

    public static FileFormat of(Path file) {
        String head = TextFile.head(file);
        return Stream.of(values())
                .filter(format -> format.sign.matcher(head).find())
                .findFirst()
                .orElseThrow();
    }

    /** Refuses a file of a known format by naming that, given what was wanted in its place. */
    public static void refuseIfKnown(Path file, String wanted) {
        FileFormat format = of(file);
        if (format != OTHER) {
            throw new InputException(file + ": this is " + format.title
                    + (format.cure.isEmpty()
                            ? "; give " + wanted + " here"
                            : ", which qwatch does not read; " + format.cure));
        }
    }
}
