package org.qwatch.format.metadata;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import mil.nga.tiff.FieldTagType;
import mil.nga.tiff.FieldType;
import mil.nga.tiff.FileDirectory;
import mil.nga.tiff.FileDirectoryEntry;
import mil.nga.tiff.Rasters;
import mil.nga.tiff.TIFFImage;
import mil.nga.tiff.TiffWriter;
import mil.nga.tiff.util.TiffConstants;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Ray;
import org.qwatch.model.earth.Surface;

/** Three columns and two rows of a tilted plane, whose pixels' centres begin at 10.5° N, 20.5° E. */
class ElevationModelTest {
    private static final String ESRI = """
            ncols 3
            NROWS 2
            xllcorner 20
            yllcorner 9
            cellsize 1
            NODATA_value -1
            100 200 -1
            1100 1200 1300
            """;

    @TempDir
    Path folder;

    private Path tiff(int modelType) throws IOException {
        Rasters rasters = new Rasters(3, 2, 1, FieldType.SSHORT);
        short[] metres = {100, 200, Short.MIN_VALUE, 1100, 1200, 1300};
        IntStream.range(0, 6).forEach(i -> rasters.setFirstPixelSample(i % 3, i / 3, metres[i]));
        FileDirectory image = new FileDirectory();
        image.setImageWidth(3);
        image.setImageHeight(2);
        image.setBitsPerSample(16);
        image.setCompression(TiffConstants.COMPRESSION_DEFLATE);
        image.setPhotometricInterpretation(TiffConstants.PHOTOMETRIC_INTERPRETATION_BLACK_IS_ZERO);
        image.setSamplesPerPixel(1);
        image.setRowsPerStrip(2);
        image.setPlanarConfiguration(TiffConstants.PLANAR_CONFIGURATION_CHUNKY);
        image.setSampleFormat(TiffConstants.SAMPLE_FORMAT_SIGNED_INT);
        image.setModelPixelScale(List.of(1.0, 1.0, 0.0));
        image.setModelTiepoint(List.of(0.0, 0.0, 0.0, 20.0, 11.0, 0.0));
        image.addEntry(new FileDirectoryEntry(
                FieldTagType.GeoKeyDirectory, FieldType.SHORT, 8, List.of(1, 1, 0, 1, 1024, 0, 1, modelType)));
        image.setWriteRasters(rasters);
        return Files.write(folder.resolve("dem.tif"), TiffWriter.writeTiffToBytes(new TIFFImage(image)));
    }

    @Test
    void bothFormatsGiveThePlaneAndNothingWhereDataAreMissing() throws IOException {
        for (Path file : List.of(tiff(2), Files.writeString(folder.resolve("dem.asc"), ESRI))) {
            ElevationModel model = ElevationModel.read(file);

            assertThat(model.elevationM(new Location(10.25, 21, 0))).isCloseTo(400, within(1e-6));
            assertThat(model.elevationM(new Location(10.5, 22.5, 0))).isNaN();
            assertThat(model.elevationM(new Location(12, 21, 0))).isNaN();
        }
    }

    @Test
    void decimalCommasAreReadOnlyWhereTheHeaderHasThem() throws IOException {
        String grid = "nrows 1\nncols 2\nxllcorner 20\nyllcorner 9\ncellsize 0,5\n100,5 1,200\n";
        Path commas = Files.writeString(folder.resolve("commas.asc"), grid);
        Path mixed = Files.writeString(folder.resolve("mixed.asc"), grid.replace("0,5", "0.5"));

        assertThat(ElevationModel.read(commas).elevationsM()).containsExactly(100.5f, 1.2f);
        assertThat(ElevationModel.read(commas).west()).isEqualTo(20.25);
        assertThatThrownBy(() -> ElevationModel.read(mixed)).hasMessageContaining("line 6: '1,200'");
    }

    @Test
    void projectedAndCutFilesAreRefused() throws IOException {
        Path metres = Files.writeString(folder.resolve("utm.asc"), ESRI.replace("xllcorner 20", "xllcorner 366000"));
        Path cut = Files.writeString(folder.resolve("cut.asc"), ESRI.replace(" 1300", ""));

        assertThatThrownBy(() -> ElevationModel.read(tiff(1))).hasMessageContaining("gdalwarp");
        assertThatThrownBy(() -> ElevationModel.read(metres)).hasMessageContaining("gdalwarp");
        assertThatThrownBy(() -> ElevationModel.read(cut)).hasMessageContaining("5 values for 3 columns and 2 rows");
    }

    @Test
    void aRayThroughTheAirCountsForTheRockBelow() {
        // A slope that rises eastward from sea level at the grid's west edge, to 2 km at its east edge.
        Grid grid = new Grid(2, 1, List.of(-2.0, -1.0, 0.0), 1, new Surface(2, 5, (east, north) -> 500 * (east + 2)));
        Point west = new Point(-1.5, 0.5, -1.5);
        Point east = new Point(1.5, 0.5, -1.5);

        assertThat(grid.cross(new Ray(List.of(new Ray.Leg(west, east, 1)))).cells())
                .containsExactly(10, 11, 16 + 8, 16 + 9);
        assertThat(grid.ceilingKm(west)).isEqualTo(-0.25);
    }
}
