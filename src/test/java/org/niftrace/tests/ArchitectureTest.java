package org.niftrace.tests;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.library.GeneralCodingRules;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(location -> !location.contains("test-classes") && !location.contains("-tests.jar"))
            .importPackages("org.niftrace");

    @ParameterizedTest
    @CsvSource({
        "core, core",
        "formats, core formats",
        "bvh, core bvh",
        "lsnif, core bvh lsnif",
        "splats, core bvh lsnif splats",
        "raster, core raster",
        "visibility, core bvh lsnif splats raster visibility",
        "wavefront, core bvh lsnif splats raster wavefront",
        "cuda, core bvh lsnif splats raster visibility wavefront cuda",
        "scenes, core formats lsnif scenes",
        "engine, core formats bvh lsnif splats raster visibility wavefront scenes engine",
        "api, core formats bvh lsnif splats raster visibility wavefront scenes engine api",
        "cli, core lsnif api cli",
        "spark, core lsnif api cli spark"
    })
    void aModuleUsesOnlyThoseBelowIt(String module, String allowed) {
        List<String> modules = List.of(allowed.split(" ", -1));
        classes()
                .that()
                .resideInAPackage("org.niftrace." + module + "..")
                .should()
                .onlyDependOnClassesThat(DescribedPredicate.describe(
                        "are in " + modules + " or in a library",
                        type -> !isOurs(type)
                                || modules.contains(type.getPackageName().split("\\.", -1)[2])))
                .check(PRODUCT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"org.niftrace.cli", "org.niftrace.spark"})
    void aClientUsesOnlyThePublicApi(String client) {
        noClasses()
                .that()
                .resideInAPackage(client + "..")
                .should()
                .dependOnClassesThat(DescribedPredicate.describe(
                        "are internal to another module",
                        type -> isInternal(type) && !type.getPackageName().startsWith(client)))
                .check(PRODUCT);
    }

    /** Core's public values and their own implementation need each other, so only its internal packages are held to this. */
    @Test
    void packagesFormNoCycles() {
        SlicesRuleDefinition.slices()
                .matching("org.niftrace.(**)")
                .should()
                .beFreeOfCycles()
                .ignoreDependency(
                        DescribedPredicate.describe(
                                "public in core",
                                type -> type.getPackageName().startsWith("org.niftrace.core") && !isInternal(type)),
                        DescribedPredicate.describe("internal", ArchitectureTest::isInternal))
                .check(PRODUCT);
    }

    @Test
    void noPublicSignatureShowsAnInternalType() {
        List<JavaCodeUnit> published = PRODUCT.stream()
                .filter(type -> !isInternal(type) && type.getModifiers().contains(JavaModifier.PUBLIC))
                .flatMap(type -> type.getCodeUnits().stream())
                .filter(unit -> unit.getModifiers().contains(JavaModifier.PUBLIC))
                .toList();
        assertThat(published)
                .isNotEmpty()
                .noneMatch(unit -> unit.getAllInvolvedRawTypes().stream().anyMatch(ArchitectureTest::isInternal));
    }

    @Test
    void vectorCodeStaysInTheKernels() {
        noClasses()
                .that()
                .haveNameNotMatching(".*\\.(Vector\\w+Kernels|Species|Simd)")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("jdk.incubator.vector")
                .check(PRODUCT);
    }

    /** The exceptions read only what niftrace itself has just written, or are locks. */
    @Test
    void filesAreOpenedOnlyWhereTheyAreRecorded() {
        noClasses()
                .that()
                .haveNameNotMatching(
                        ".*\\.(InputFiles|RandomReader|ScratchFiles|ProcessLock|TemporaryFile|AssimpReader|PreprocessedInput|FileManifest|BroadcastFolder|ScratchFolder)")
                .should()
                .callCodeUnitWhere(
                        DescribedPredicate.describe(
                                "opens a file for reading",
                                call -> call.getTarget()
                                        .getFullName()
                                        .matches(
                                                "java\\.(nio\\.file\\.Files\\.(read|lines|copy|new(Input|BufferedR|Byte))|nio\\.channels\\.FileChannel\\.open|io\\.(File(Input|Reader)|RandomAccess)).*")))
                .check(PRODUCT);
    }

    @Test
    void theLibraryPrintsNothingAndNeverExits() {
        noClasses()
                .that()
                .resideOutsideOfPackage("org.niftrace.cli..")
                .should(GeneralCodingRules.ACCESS_STANDARD_STREAMS)
                .orShould()
                .callMethod(System.class, "exit", int.class)
                .check(PRODUCT);
    }

    private static boolean isOurs(JavaClass type) {
        return type.getPackageName().startsWith("org.niftrace.");
    }

    private static boolean isInternal(JavaClass type) {
        return isOurs(type) && type.getPackageName().contains(".internal");
    }
}
