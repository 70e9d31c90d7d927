package org.perm2vec.internal;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMethodCall;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
    private static final String INTERNAL = "org.perm2vec.internal.";
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.perm2vec");

    @Test
    void eachPackageSeesOnlyThoseBeforeIt() {
        List<String> order = List.of(
                "base",
                "option",
                "simd",
                "code",
                "channel",
                "model",
                "io",
                "backend",
                "decode",
                "request",
                "legacy",
                "simulate",
                "dataset",
                "train",
                "verify",
                "bench",
                "plot",
                "reproduce",
                "job",
                "cli");
        for (int i = 0; i + 1 < order.size(); i++) {
            String[] later = order.stream()
                    .skip(i + 1)
                    .map(name -> INTERNAL + name + "..")
                    .toArray(String[]::new);
            noClasses()
                    .that()
                    .resideInAPackage(INTERNAL + order.get(i) + "..")
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(later)
                    .check(CLASSES);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "org.deeplearning4j, internal.train",
        "org.nd4j, internal.train",
        "jcuda, internal.backend.cuda",
        "uk.ac.manchester, internal.backend.tornado",
        "org.apache.spark, spark",
        "org.jfree, internal.plot",
        "picocli, internal.cli",
        "org.apache.commons.math3.distribution, internal.simulate",
        "org.apache.commons.math3.special, internal.channel",
        "org.perm2vec.internal.backend.cuda, internal.backend.cuda",
        "org.perm2vec.internal.backend.tornado, internal.backend.tornado"
    })
    void oneLibraryHasOnePackage(String library, String owner) {
        noClasses()
                .that()
                .resideOutsideOfPackage("org.perm2vec." + owner)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(library + "..")
                .check(CLASSES);
    }

    @Test
    void noTwoTypesShareANameButThePublicBuilders() {
        assertThat(CLASSES.stream()
                        .map(JavaClass::getSimpleName)
                        .filter(name -> !name.matches("|Builder|package-info")))
                .doesNotHaveDuplicates();
    }

    @Test
    void onlyTheProviderNamesTheVectorKernels() {
        noClasses()
                .that()
                .haveNameNotMatching(".*(Vector\\w+|Lanes|\\.Lane[A-Z]\\w+|Tile|(Tile|Linear)Scorer|Simd)(\\$.*)?")
                .should()
                .dependOnClassesThat()
                .haveNameMatching(
                        "jdk.incubator.*|.*(Vector(Noise|Preselection|Elimination|Dense|WordBp|Sc|ScRows|Hadamard)|Lanes|\\.Lane[A-Z]\\w+|(Tile|Linear)Scorer)")
                .check(CLASSES);
    }

    /** The JIT has no code for these on ARM's NEON, so each call would put its vectors on the heap. */
    @Test
    void noKernelUsesAVectorOperationThatNeonLacks() {
        assertThat(CLASSES.stream()
                        .flatMap(type -> type.getMethodCallsFromSelf().stream())
                        .filter(call -> call.getTargetOwner().getPackageName().equals("jdk.incubator.vector"))
                        .filter(ArchitectureTest::lacksOnNeon)
                        // These serve only vectors of 512 bits.
                        .filter(call -> !call.getOrigin().getFullName().contains("LaneTransposition.interleave"))
                        .map(JavaMethodCall::getDescription))
                .isEmpty();
    }

    private static boolean lacksOnNeon(JavaMethodCall call) {
        List<String> types = call.getTarget().getRawParameterTypes().stream()
                .map(JavaClass::getSimpleName)
                .toList();
        return switch (call.getName()) {
            case "fromLong", "compress", "expand" -> true;
            case "selectFrom" -> types.equals(List.of("Vector", "Vector"));
            // Masked loads and stores, gathers and scatters.
            case "fromArray", "intoArray", "fromMemorySegment", "intoMemorySegment" ->
                types.contains("VectorMask") || types.lastIndexOf("int[]") > 1;
            default -> false;
        };
    }

    @Test
    void decodingLoadsNoHeavyLibrary() throws IOException {
        Cli run = Cli.fork(
                        List.of("-verbose:class"),
                        "simulate --code bch:31,16 --select gps --backend cpu --ebn0 2 --max-words 2")
                .ok();
        assertThat(run.out())
                .contains("TileScorer")
                .doesNotContain(
                        " org.nd4j.", " org.deeplearning4j.", " jcuda.", " uk.ac.manchester.", " org.apache.spark.");
    }
}
