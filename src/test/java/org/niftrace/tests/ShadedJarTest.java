package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.niftrace.api.Denoiser;
import org.niftrace.core.image.Image;
import org.niftrace.core.testing.Slow;
import org.niftrace.core.testing.TestMeshes;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.Remapper;

/** The child JVMs of Assimp and of Open Image Denoise start from one jar with relocated packages, however it is loaded. */
@Slow
class ShadedJarTest {
    private static final Pattern RELOCATED =
            Pattern.compile("^(META-INF/services/)?((org.niftrace|org.joml|it.unimi|com.fasterxml)([./]))");
    private static final Pattern KEPT = Pattern.compile("(picocli|me/tongfei|org/jline|.*org/lwjgl)/.*");
    private static final String MAIN = "shaded.org.niftrace.cli.internal.Main";

    private static final String TRIANGLE = """
            FBXHeaderExtension: {
              FBXVersion: 7400
            }
            Objects: {
              Geometry: 1, "Geometry::", "Mesh" {
                Vertices: *9 {
                  a: 0,0,0,1,0,0,0,1,0
                }
                PolygonVertexIndex: *3 {
                  a: 0,1,-3
                }
              }
              Model: 2, "Model::sail", "Mesh" {
                Version: 232
              }
            }
            Connections: {
              C: "OO",2,0
              C: "OO",1,2
            }
            """;

    @TempDir
    static Path folder;

    private static Path jar;

    enum Loading {
        CLASS_PATH,
        OWN_LOADER,
        NESTED_JAR
    }

    @BeforeAll
    static void shade() throws IOException {
        jar = folder.resolve("fat application.jar");
        Set<String> written = new HashSet<>();
        try (ZipOutputStream target = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(jar)))) {
            target.setLevel(Deflater.NO_COMPRESSION);
            for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
                Path source = Path.of(entry);
                if (Files.isDirectory(source)) {
                    copyRelocated(source, target, written);
                } else if (Files.exists(source)) {
                    try (FileSystem zip = FileSystems.newFileSystem(source)) {
                        copyRelocated(zip.getPath("/"), target, written);
                    }
                }
            }
        }
        for (String name : List.of("Host.class", "Host$Entry.class", "Host$Entry$1.class")) {
            try (InputStream stream = Host.class.getResourceAsStream(name)) {
                Files.copy(
                        stream,
                        Files.createDirectories(folder.resolve("host/org/niftrace/tests"))
                                .resolve(name));
            }
        }
        Files.writeString(folder.resolve("sail.fbx"), TRIANGLE);
        Niftrace.writeObj(folder.resolve("cube.obj"), TestMeshes.cube());
    }

    @ParameterizedTest
    @EnumSource
    void assimpStarts(Loading loading) throws Exception {
        assertThat(run(loading, "info @/sail.fbx").succeeded().out()).contains("sail");
    }

    @ParameterizedTest
    @EnumSource
    void openImageDenoiseStarts(Loading loading) throws Exception {
        DenoisersTest.require(Denoiser.OIDN);

        run(loading, "render @/cube.obj --size 8x8 --spp 2 --backend cpu --denoiser oidn -o @/" + loading + ".pfm")
                .succeeded();

        assertThat(Pictures.mean(Image.load(folder.resolve(loading + ".pfm")))).isGreaterThan(0.05);
    }

    private static Niftrace run(Loading loading, String command) throws IOException, InterruptedException {
        List<String> words = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString(), Niftrace.VECTORS, "-cp"));
        if (loading == Loading.CLASS_PATH) {
            words.add(jar.toString());
        } else {
            String location = loading == Loading.OWN_LOADER
                    ? jar.toUri().toString()
                    : folder.resolve("outer.jar").toUri() + "!/lib/inner.jar";
            words.addAll(List.of(folder.resolve("host").toString(), Host.class.getName(), jar.toString(), location));
        }
        words.add(MAIN);
        Stream.of(Niftrace.split(folder, command)).map(String::valueOf).forEach(words::add);
        return Niftrace.finish(folder, new ProcessBuilder(words));
    }

    private static void copyRelocated(Path root, ZipOutputStream target, Set<String> written) throws IOException {
        try (Stream<Path> files = Files.walk(root)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                String name = root.relativize(file).toString().replace(File.separatorChar, '/');
                boolean wanted = !name.startsWith("META-INF/versions")
                        && (RELOCATED.matcher(name).find() || KEPT.matcher(name).matches());
                if (wanted && written.add(name)) {
                    target.putNextEntry(new ZipEntry(relocate(name)));
                    target.write(relocate(name, Files.readAllBytes(file)));
                }
            }
        }
    }

    /** As Maven's shade plugin does, this also changes strings that start with a package's name. */
    private static byte[] relocate(String name, byte[] content) {
        if (name.startsWith("META-INF/services/")) {
            return relocate(new String(content, StandardCharsets.UTF_8)).getBytes(StandardCharsets.UTF_8);
        }
        if (!name.endsWith(".class") || KEPT.matcher(name).matches()) {
            return content;
        }
        ClassWriter writer = new ClassWriter(0);
        Remapper remapper = new Remapper(Opcodes.ASM9) {
            @Override
            public String map(String internalName) {
                return relocate(internalName);
            }

            @Override
            public Object mapValue(Object value) {
                return value instanceof String text ? relocate(text) : super.mapValue(value);
            }
        };
        new ClassReader(content).accept(new ClassRemapper(writer, remapper), 0);
        return writer.toByteArray();
    }

    private static String relocate(String name) {
        return RELOCATED.matcher(name).replaceFirst("$1shaded$4$2");
    }
}
