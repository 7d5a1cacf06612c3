package org.qwatch;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses SOURCE = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("org.qwatch");

    private static final String[] SCIENCE = {"org.qwatch.numerics..", "org.qwatch.model..", "org.qwatch.stage.."};

    /** From the bottom up. Packages in one row may not import each other. */
    private static final List<List<String>> ROWS = List.of(
            List.of("numerics"),
            List.of("model"),
            List.of("stage"),
            List.of("format"),
            List.of("simulate", "study"),
            List.of("store"),
            List.of("view"),
            List.of("replay", "live"),
            List.of("cli"));

    @Test
    void eachPackageImportsOnlyTheRowsBeforeIt() {
        List<String> earlier = new ArrayList<>();
        for (List<String> row : ROWS) {
            for (String name : row) {
                String own = "org.qwatch." + name + "..";
                noClasses()
                        .that()
                        .resideInAPackage(own)
                        .should()
                        .dependOnClassesThat(resideInAPackage("org.qwatch..")
                                .and(resideOutsideOfPackage(own))
                                .and(resideOutsideOfPackages(earlier.toArray(String[]::new))))
                        .check(SOURCE);
            }
            row.forEach(name -> earlier.add("org.qwatch." + name + ".."));
        }
        classes().should().resideInAnyPackage(earlier.toArray(String[]::new)).check(SOURCE);
    }

    @Test
    void onlyTheStoreSeesStoredMessages() {
        noClasses()
                .that()
                .resideOutsideOfPackage("org.qwatch.store..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.qwatch.store.proto")
                .check(SOURCE);
    }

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
        slices().matching("org.qwatch.(**)").should().beFreeOfCycles().check(SOURCE);
    }
}
