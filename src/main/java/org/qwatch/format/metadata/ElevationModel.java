package org.qwatch.format.metadata;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import mil.nga.tiff.FieldTagType;
import mil.nga.tiff.FileDirectory;
import mil.nga.tiff.FileDirectoryEntry;
import mil.nga.tiff.Rasters;
import mil.nga.tiff.TiffReader;
import org.qwatch.format.text.FileFormat;
import org.qwatch.format.text.Gzip;
import org.qwatch.format.text.InputException;
import org.qwatch.format.text.Limit;
import org.qwatch.format.text.Line;
import org.qwatch.format.text.TextFile;
import org.qwatch.model.earth.LocalFrame;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Surface;

/**
 * Elevations in metres on a raster of latitude and longitude, from a GeoTIFF or an ESRI ASCII grid.
 *
 * @param west the longitude of the first column's centre
 * @param north the latitude of the first row's centre
 * @param elevationsM row by row from the north; NaN where there are no data
 */
public record ElevationModel(
        double west, double north, double eastStepDeg, double southStepDeg, int columns, float[] elevationsM) {
    /** Nodes along the grid's side: finer than any location or cell. */
    private static final int NODES = 401;

    private static final String REPROJECT = "convert it with gdalwarp -t_srs EPSG:4326";
    private static final String CROP = "cut it to the volcano with gdal_translate -projwin";

    /** GeoTIFF's keys for the kind of coordinates, and for whether a pixel is an area or a point. */
    private static final int MODEL_TYPE = 1024;

    private static final int RASTER_TYPE = 1025;

    public static boolean recognises(Path file) {
        return Set.of(FileFormat.TIFF, FileFormat.ESRI_GRID).contains(FileFormat.of(file));
    }

    public static ElevationModel read(Path file) {
        if (!recognises(file)) {
            FileFormat.refuseIfKnown(file, "an elevation model");
            throw new InputException(file + ": this is no GeoTIFF or ESRI ASCII grid; convert it with gdal_translate");
        }
        Limit.LEGACY_BYTES.checkSize(file, CROP);
        ElevationModel model = FileFormat.of(file) == FileFormat.TIFF ? geoTiff(file) : esri(file);
        if (!(model.eastStepDeg > 0
                && model.southStepDeg > 0
                && Math.abs(model.west) <= 360
                && model.north <= 90.5
                && model.south() >= -90.5
                && model.east() - model.west <= 360)) {
            throw new InputException(
                    file + ": its coordinates are not degrees of latitude and longitude; " + REPROJECT);
        }
        for (int i = 0; i < model.elevationsM.length; i++) {
            // Whatever marks missing data, it is no height on Earth.
            model.elevationsM[i] = model.elevationsM[i] > -11_000
                            && model.elevationsM[i] < 9000
                            && model.elevationsM[i] != -9999
                    ? model.elevationsM[i]
                    : Float.NaN;
        }
        return model;
    }

    public int rows() {
        return elevationsM.length / columns;
    }

    public double south() {
        return north - (rows() - 1) * southStepDeg;
    }

    public double east() {
        return west + (columns - 1) * eastStepDeg;
    }

    /** Returns the ground around a volcano. */
    public Surface surface(LocalFrame frame, double halfWidthKm) {
        return new Surface(
                halfWidthKm, NODES, (eastKm, northKm) -> elevationM(frame.location(new Point(eastKm, northKm, 0))));
    }

    /** Returns the elevation, linear between the pixels' centres; NaN outside the raster. */
    public double elevationM(Location place) {
        double middle = (west + east()) / 2;
        double x = (middle + Math.IEEEremainder(place.longitude() - middle, 360) - west) / eastStepDeg;
        double y = (north - place.latitude()) / southStepDeg;
        if (x < -0.5 || y < -0.5 || x > columns - 0.5 || y > rows() - 0.5) {
            return Double.NaN;
        }
        int column = (int) Math.floor(x);
        int row = (int) Math.floor(y);
        double upper = at(column, row) + (x - column) * (at(column + 1, row) - at(column, row));
        double lower = at(column, row + 1) + (x - column) * (at(column + 1, row + 1) - at(column, row + 1));
        return upper + (y - row) * (lower - upper);
    }

    private double at(int column, int row) {
        return elevationsM[
                Math.max(0, Math.min(row, rows() - 1)) * columns + Math.max(0, Math.min(column, columns - 1))];
    }

    private static ElevationModel geoTiff(Path file) {
        try (InputStream bytes = Gzip.open(file)) {
            FileDirectory image = TiffReader.readTiff(bytes.readAllBytes()).getFileDirectory();
            double[] scale = numbers(image, FieldTagType.ModelPixelScale);
            double[] tie = numbers(image, FieldTagType.ModelTiepoint);
            double[] keys = numbers(image, FieldTagType.GeoKeyDirectory);
            if (scale.length < 2 || tie.length != 6 || key(keys, MODEL_TYPE, 2) != 2) {
                throw new InputException(file + ": it is not laid out by latitude and longitude; " + REPROJECT);
            } else if (image.getSamplesPerPixel() != 1
                    || image.getBitsPerSample().get(0) < 16) {
                throw new InputException(file + ": this is a picture, not elevations; give one band of metres");
            }
            int columns = image.getImageWidth().intValue();
            Limit.ELEVATION_PIXELS.check(columns * image.getImageHeight().longValue(), file, CROP);
            FileDirectoryEntry marker = image.get(FieldTagType.GDAL_NODATA);
            String spelt =
                    marker == null ? "" : String.valueOf(marker.getValues()).replaceAll("[\\[\\]\\s]", "");
            float missing = spelt.matches("-?\\d+(\\.\\d*)?") ? Float.parseFloat(spelt) : Float.NaN;
            Rasters rasters = image.readRasters();
            float[] elevationsM = new float[columns * rasters.getHeight()];
            for (int i = 0; i < elevationsM.length; i++) {
                float value =
                        rasters.getFirstPixelSample(i % columns, i / columns).floatValue();
                elevationsM[i] = value == missing ? Float.NaN : value;
            }
            double toCentre = key(keys, RASTER_TYPE, 1) == 1 ? 0.5 : 0;
            return new ElevationModel(
                    tie[3] + (toCentre - tie[0]) * scale[0],
                    tie[4] - (toCentre - tie[1]) * scale[1],
                    scale[0],
                    scale[1],
                    columns,
                    elevationsM);
        } catch (IOException e) {
            throw TextFile.unreadable(file, e);
        } catch (InputException e) {
            throw e;
        } catch (RuntimeException e) {
            throw new InputException(
                    file + ": this TIFF cannot be read (" + e.getMessage()
                            + "); write it again with gdal_translate -co COMPRESS=DEFLATE",
                    e);
        }
    }

    private static double[] numbers(FileDirectory image, FieldTagType tag) {
        FileDirectoryEntry entry = image.get(tag);
        return entry != null && entry.getValues() instanceof List<?> values
                ? values.stream()
                        .mapToDouble(value -> ((Number) value).doubleValue())
                        .toArray()
                : new double[0];
    }

    private static double key(double[] keys, int id, int whenAbsent) {
        return IntStream.range(1, keys.length / 4)
                .filter(i -> keys[4 * i] == id)
                .mapToDouble(i -> keys[4 * i + 3])
                .findFirst()
                .orElse(whenAbsent);
    }

    private static ElevationModel esri(Path file) {
        Map<String, Double> header = new HashMap<>();
        DoubleStream.Builder values = DoubleStream.builder();
        long[] count = {0};
        boolean[] commas = {false};
        Line.read(file, line -> {
            List<String> words = line.words();
            ToDoubleFunction<String> number = word ->
                    word.equalsIgnoreCase("nan") ? Double.NaN : line.parse(commas[0] ? word.replace(',', '.') : word);
            if (count[0] == 0 && words.size() == 2 && words.get(0).matches("(?i)(?!nan$)[a-z_]+")) {
                // ArcGIS writes the decimal commas of its computer's language, and never groups thousands.
                commas[0] |= words.get(1).contains(",");
                header.put(words.get(0).toLowerCase(Locale.ROOT), number.applyAsDouble(words.get(1)));
            } else {
                count[0] += words.size();
                Limit.ELEVATION_PIXELS.check(count[0], file, CROP);
                words.forEach(word -> values.add(number.applyAsDouble(word)));
            }
        });
        ToDoubleFunction<String> given = key -> {
            Double value = header.get(key);
            if (value == null) {
                throw new InputException(file + ": its header has no " + key + "; add it");
            }
            return value;
        };
        int columns = (int) given.applyAsDouble("ncols");
        long rows = (long) given.applyAsDouble("nrows");
        if (columns < 1 || rows < 1 || count[0] != columns * rows) {
            throw new InputException(file + ": it has " + count[0] + " values for " + columns + " columns and " + rows
                    + " rows; export it again");
        }
        double dx = given.applyAsDouble(header.containsKey("dx") ? "dx" : "cellsize");
        double dy = given.applyAsDouble(header.containsKey("dy") ? "dy" : "cellsize");
        double missing = header.getOrDefault("nodata_value", Double.NaN);
        float[] elevationsM = new float[(int) count[0]];
        PrimitiveIterator.OfDouble each = values.build().iterator();
        for (int i = 0; i < elevationsM.length; i++) {
            double value = each.nextDouble();
            elevationsM[i] = value == missing ? Float.NaN : (float) value;
        }
        return new ElevationModel(
                header.containsKey("xllcenter")
                        ? given.applyAsDouble("xllcenter")
                        : given.applyAsDouble("xllcorner") + dx / 2,
                (header.containsKey("yllcenter")
                                ? given.applyAsDouble("yllcenter")
                                : given.applyAsDouble("yllcorner") + dy / 2)
                        + (rows - 1) * dy,
                dx,
                dy,
                columns,
                elevationsM);
    }
}
