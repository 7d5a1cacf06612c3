package org.qwatch;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Instant;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses SOURCE = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("org.qwatch");

    private static final String[] SCIENCE = Stream.of(
                    "settings",
                    "waveform",
                    "earth",
                    "network",
                    "signal",
                    "solve",
                    "detect",
                    "locate",
                    "measure",
                    "monitor",
                    "tomography",
                    "pipeline")
            .map(name -> "org.qwatch." + name + "..")
            .toArray(String[]::new);

    @Test
    void scienceUsesOnlyScienceAndNumerics() {
        String[] allowed = Stream.concat(
                        Stream.of(SCIENCE),
                        Stream.of(
                                "",
                                "java.lang..",
                                "java.util..",
                                "java.time..",
                                "org.jspecify..",
                                "org.apache.commons.math3..",
                                "org.jtransforms.."))
                .toArray(String[]::new);
        classes()
                .that()
                .resideInAnyPackage(SCIENCE)
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(allowed)
                .check(SOURCE);
    }

    @Test
    void scienceNeverReadsTheWallClock() {
        noClasses()
                .that()
                .resideInAnyPackage(SCIENCE)
                .should()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(Instant.class, "now")
                .check(SOURCE);
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("org.qwatch.(*)..").should().beFreeOfCycles().check(SOURCE);
    }
}
