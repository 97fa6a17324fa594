package org.niftrace.cuda.internal.layout;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.joml.Vector3fc;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.niftrace.core.testing.Requirements;
import org.niftrace.core.testing.SharedData;
import org.niftrace.cuda.testing.Tool;

/** Writes down what Java assumes about the kernels as C++ assertions, and has nvcc check them. */
class SharedLayoutTest {
    private static final Path SOURCES = SharedData.projectRoot().resolve("cuda/src/main/cuda");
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
    void structsKernelsAndConstantsAgree() throws IOException, ReflectiveOperationException {
        List<String> claims = new ArrayList<>();
        Stream.of(SceneStructs.class, LightStructs.class, ModelStructs.class, QueueStructs.class)
                .flatMap(group -> Stream.of(group.getDeclaredClasses()))
                .forEach(struct -> addLayout(struct, claims));
        for (Kernel kernel : Kernel.values()) {
            String parameters =
                    kernel.parameters().stream().map(SharedLayoutTest::nameOf).collect(Collectors.joining(", "));
            claims.add("is<decltype(" + kernel.functionName() + "), void(" + parameters + ")>");
        }
        addConstants(claims);
        compile(claims).succeeded();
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

    private Tool compile(List<String> claims) throws IOException {
        Requirements.requireCommand("nvcc");
        String text =
                claims.stream().map(claim -> "static_assert(" + claim + ");\n").collect(Collectors.joining());
        Path source = Files.writeString(folder.resolve("claims.cu"), PREAMBLE + text);
        return Tool.run("nvcc", "--ptx", "--std=c++17", "-I", SOURCES, source, "-o", folder.resolve("claims.ptx"));
    }

    private static void addLayout(Class<?> struct, List<String> claims) {
        String name = nameOf(struct);
        claims.add("sizeof(" + name + ") == " + Layout.of(struct).size());
        for (Layout.Field field : Layout.of(struct).fields()) {
            String member = field.component().getName();
            claims.add("offsetof(" + name + ", " + member + ") == " + field.offset());
            claims.add("is<decltype(" + name + "::" + member + "), "
                    + nameOf(field.component().getType()) + ">");
        }
    }

    private static String nameOf(Class<?> type) {
        return Map.<Class<?>, String>of(
                        boolean.class,
                        "bool",
                        long.class,
                        "long long",
                        DeviceBuffer.class,
                        "void*",
                        Vector3fc.class,
                        "Vec3")
                .getOrDefault(type, type.getSimpleName());
    }

    private static void addConstants(List<String> claims) throws IOException, ReflectiveOperationException {
        List<Class<?>> classes = productClasses();
        Matcher line = Pattern.compile("namespace (\\w+)|constexpr \\w+ (\\w+) =")
                .matcher(Files.readString(SOURCES.resolve("shared/JavaConstants.cuh"))
                        .split("namespace java", 2)[1]);
        String owner = "";
        int before = claims.size();
        while (line.find()) {
            if (line.group(1) != null) {
                owner = line.group(1);
            } else {
                Object value = valueOf(owner, line.group(2), classes);
                String constant = "java::" + owner + "::" + line.group(2);
                claims.add(
                        value instanceof Float number
                                ? constant + " == " + Float.toHexString(number) + "f"
                                : "int(" + constant + ") == "
                                        + (value instanceof Enum<?> named ? placeOf(named) : value));
            }
        }
        assertThat(claims.size() - before).isGreaterThan(50);
    }

    private static int placeOf(Enum<?> constant) {
        return List.of(constant.getDeclaringClass().getEnumConstants()).indexOf(constant);
    }

    private static Object valueOf(String owner, String name, List<Class<?>> classes) throws IllegalAccessException {
        List<Field> fields = classes.stream()
                .filter(type -> type.getSimpleName().equals(owner))
                .flatMap(type -> Stream.of(type.getDeclaredFields()))
                .filter(field -> field.getName().equals(name))
                .toList();
        assertThat(fields).as(owner + "." + name).hasSize(1);
        fields.get(0).setAccessible(true);
        return fields.get(0).get(null);
    }

    private static List<Class<?>> productClasses() {
        return new ClassFileImporter()
                .importPackages("org.niftrace").stream()
                        .<Class<?>>map(JavaClass::reflect)
                        .toList();
    }
}
