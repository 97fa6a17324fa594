package org.niftrace.cuda.internal.layout;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.niftrace.core.testing.Requirements;
import org.niftrace.core.testing.SharedData;
import org.niftrace.core.testing.Slow;
import org.niftrace.cuda.build.HeaderGenerator;
import org.niftrace.cuda.testing.Tool;

/** Writes down what Java assumes about the kernels as C++ assertions, and has nvcc check them. */
class SharedLayoutTest {
    private static final Path SOURCES = SharedData.projectRoot().resolve("cuda/src/main/cuda");
    private static final Path GENERATED = SharedData.projectRoot().resolve("cuda/target/generated-cuda");
    private static final String PREAMBLE = """
            #include <cstddef>
            #include <type_traits>
            #include "Kernels.cu"
            // Stands for every pointer, and drops the difference between signed and unsigned.
            template <class T> struct Seen { using Type = T; };
            template <class T> struct Seen<T*> { using Type = void*; };
            template <> struct Seen<unsigned> { using Type = int; };
            template <> struct Seen<unsigned long long> { using Type = long long; };
            template <class R, class... P> struct Seen<R(P...)> { using Type = R(typename Seen<P>::Type...); };
            template <class T, class Expected> constexpr bool is = std::is_same_v<typename Seen<T>::Type, Expected>;
            """;

    @TempDir
    Path folder;

    @Test
    @Slow
    void structsAndKernelSignaturesAgree() throws IOException {
        List<String> assertions = new ArrayList<>();
        Stream.of(
                        SceneStructs.class,
                        LightStructs.class,
                        ModelStructs.class,
                        QueueStructs.class,
                        FilmStructs.class,
                        ShadingStructs.class)
                .flatMap(group -> Stream.of(group.getDeclaredClasses()))
                .forEach(struct -> addLayout(struct, assertions));
        for (Kernel kernel : Kernel.values()) {
            String parameters =
                    kernel.parameters().stream().map(SharedLayoutTest::nameOf).collect(Collectors.joining(", "));
            assertions.add("is<decltype(" + kernel.functionName() + "), void(" + parameters + ")>");
        }
        compile(assertions).succeeded();
    }

    @Test
    void eachKindOfMismatchIsFound() throws IOException {
        List<String> wrong = List.of(
                "offsetof(Hit, u) == 12",
                "is<decltype(Hit::u), int>",
                "is<decltype(stepAdam), void(Adam, float)>",
                "java::Kernel::WARP == 64");
        assertThat(compile(wrong).output()).contains("4 errors");
    }

    private Tool compile(List<String> assertions) throws IOException {
        Requirements.requireCommand("nvcc");
        String text = assertions.stream()
                .map(assertion -> "static_assert(" + assertion + ");\n")
                .collect(Collectors.joining());
        Path source = Files.writeString(folder.resolve("claims.cu"), PREAMBLE + text);
        return Tool.run(
                "nvcc",
                "--ptx",
                "--std=c++17",
                "-I",
                SOURCES,
                "-I",
                GENERATED,
                source,
                "-o",
                folder.resolve("claims.ptx"));
    }

    private static void addLayout(Class<?> struct, List<String> assertions) {
        String name = nameOf(struct);
        assertions.add("sizeof(" + name + ") == " + Layout.of(struct).size());
        for (Layout.Field field : Layout.of(struct).fields()) {
            String member = field.component().getName();
            assertions.add("offsetof(" + name + ", " + member + ") == " + field.offset());
            assertions.add("is<decltype(" + name + "::" + member + "), "
                    + nameOf(field.component().getType()) + ">");
        }
    }

    private static String nameOf(Class<?> type) {
        return type == DeviceBuffer.class ? "void*" : HeaderGenerator.cppName(type);
    }
}
