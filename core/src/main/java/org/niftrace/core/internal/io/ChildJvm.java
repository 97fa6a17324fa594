package org.niftrace.core.internal.io;

import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.lwjgl.system.Configuration;
import org.lwjgl.system.Platform;

/**
 * Starts a JVM for native code that may crash or hang. Its class path is made of the places from which this process
 * loads the classes that it needs. So it does not matter whether those are on the class path, on the module path, in a
 * shaded jar with relocated packages, or known only to the class loader of a host such as Spark.
 */
public final class ChildJvm {
    private static final String JAR_SEPARATOR = "!/";

    /** The copy of each jar that is not a file of its own, by its URL. */
    private static final Map<String, Path> COPIES = new HashMap<>();

    private final Class<?> main;
    private final Set<Path> classPath = new LinkedHashSet<>();
    private final List<String> options = new ArrayList<>(List.of(
            "-XX:+SuppressFatalErrorMessage",
            "-XX:-CreateCoredumpOnCrash",
            "-XX:+DisplayVMOutputToStderr",
            "-Xlog:disable",
            "--enable-native-access=ALL-UNNAMED"));

    /** A JVM that has the jar of {@code main}, niftrace's core and LWJGL's. */
    public ChildJvm(Class<?> main) throws IOException {
        this.main = main;
        withJarsOf(main, ChildJvm.class);
        withLwjglModule(Platform.class, "org/lwjgl", "lwjgl");
        withOptions("-D" + NativeLibraries.FOLDER_PROPERTY + "=" + NativeLibraries.prepare());
        String ownLibraries = Configuration.LIBRARY_PATH.get();
        if (ownLibraries != null) {
            withOptions("-D" + Configuration.LIBRARY_PATH.getProperty() + "=" + ownLibraries);
        }
    }

    /** Adds the jar or folder that each class comes from. */
    public ChildJvm withJarsOf(Class<?>... types) throws IOException {
        for (Class<?> type : types) {
            if (!addHolderOf(type, type.getName().replace('.', '/') + ".class")) {
                throw new IOException("the class loader does not tell where " + type.getName() + " comes from");
            }
        }
        return this;
    }

    /** Adds the jar of a class of LWJGL, and the one that has its native library in {@code folder}, if any does. */
    public ChildJvm withLwjglModule(Class<?> type, String folder, String library) throws IOException {
        String platform = Platform.get().getName() + "/" + Platform.getArchitecture();
        withJarsOf(type);
        addHolderOf(type, String.join("/", platform.toLowerCase(Locale.ROOT), folder, System.mapLibraryName(library)));
        return this;
    }

    /** Adds the jar that has a resource, such as a native library, if the loader of {@code type} finds one. */
    public ChildJvm withJarOf(Class<?> type, String resource) throws IOException {
        addHolderOf(type, resource);
        return this;
    }

    public ChildJvm withOptions(String... added) {
        Collections.addAll(options, added);
        return this;
    }

    /** The command, whose standard error is discarded. Only the program writes to its standard output. */
    public ProcessBuilder command(String... arguments) {
        List<String> words = new ArrayList<>();
        words.add(Path.of(System.getProperty("java.home", ""), "bin", "java").toString());
        words.addAll(options);
        words.add("-cp");
        words.add(classPath.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator)));
        words.add(main.getName());
        Collections.addAll(words, arguments);
        ProcessBuilder builder = new ProcessBuilder(words).redirectError(ProcessBuilder.Redirect.DISCARD);
        // Options in these variables could start an agent a second time, or print.
        builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
        return builder;
    }

    /** Says whether the loader of {@code type} has the resource. */
    private boolean addHolderOf(Class<?> type, String name) throws IOException {
        URL resource = Objects.requireNonNullElse(type.getClassLoader(), ClassLoader.getSystemClassLoader())
                .getResource(name);
        if (resource != null) {
            classPath.add(holderOf(resource, name).toAbsolutePath());
        }
        return resource != null;
    }

    private static Path holderOf(URL resource, String name) throws IOException {
        if (resource.getProtocol().equals("file")) {
            Path folder = pathOf(resource);
            for (int level = 0; level < Path.of(name).getNameCount(); level++) {
                folder = Objects.requireNonNull(folder.getParent());
            }
            return folder;
        }
        if (!(resource.openConnection() instanceof JarURLConnection connection)) {
            throw new IOException(resource + " is neither in a jar nor in a folder");
        }
        URL jar = connection.getJarFileURL();
        boolean isPlainFile = jar.getProtocol().equals("file")
                && resource.getPath().indexOf(JAR_SEPARATOR)
                        == resource.getPath().lastIndexOf(JAR_SEPARATOR);
        return isPlainFile ? pathOf(jar) : copyOf(connection);
    }

    private static Path pathOf(URL file) {
        try {
            return Path.of(file.toURI());
        } catch (URISyntaxException | IllegalArgumentException notEscaped) {
            return new File(file.getPath()).toPath();
        }
    }

    /** A class path cannot name a jar inside another, as Spring Boot packs them. The copy lasts as long as this JVM. */
    private static synchronized Path copyOf(JarURLConnection connection) throws IOException {
        String resource = connection.getURL().toString();
        String key = resource.substring(0, resource.lastIndexOf(JAR_SEPARATOR));
        Path known = COPIES.get(key);
        if (known != null && Files.exists(known)) {
            return known;
        }
        Path copy = Files.createTempFile(Path.of(NativeLibraries.prepare()), "classes", ".jar");
        copy.toFile().deleteOnExit();
        // The connection shares the jar with the class loader, so it stays open.
        JarFile jar = connection.getJarFile();
        try (ZipOutputStream target = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(copy)))) {
            for (ZipEntry entry : Collections.list(jar.entries())) {
                target.putNextEntry(new ZipEntry(entry.getName()));
                try (InputStream content = jar.getInputStream(entry)) {
                    content.transferTo(target);
                }
            }
        }
        COPIES.put(key, copy);
        return copy;
    }
}
