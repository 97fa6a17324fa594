package org.niftrace.tests;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.JarURLConnection;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLStreamHandler;
import java.util.Arrays;
import java.util.Collections;
import java.util.Enumeration;
import java.util.jar.JarFile;
import java.util.stream.Stream;

/** A program that runs another from a jar that only its own class loader knows, as Spark and Spring Boot do. */
final class Host extends ClassLoader {
    private final JarFile jar;
    private final String location;

    private Host(JarFile jar, String location) {
        super(getPlatformClassLoader());
        this.jar = jar;
        this.location = location;
    }

    /** Takes the jar, the URL under which to show it, the main class, and that one's arguments. */
    public static void main(String[] arguments) throws Exception {
        Host host = new Host(new JarFile(arguments[0]), arguments[1]);
        Thread.currentThread().setContextClassLoader(host);
        host.loadClass(arguments[2]).getMethod("main", String[].class).invoke(null, (Object)
                Arrays.copyOfRange(arguments, 3, arguments.length));
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        try (InputStream stream = getResourceAsStream(name.replace('.', '/') + ".class")) {
            if (stream == null) {
                throw new ClassNotFoundException(name);
            }
            byte[] bytes = stream.readAllBytes();
            return defineClass(name, bytes, 0, bytes.length);
        } catch (IOException failure) {
            throw new ClassNotFoundException(name, failure);
        }
    }

    @Override
    protected URL findResource(String name) {
        try {
            return jar.getEntry(name) == null ? null : new URL("jar", "", -1, location + "!/" + name, new Entry(name));
        } catch (MalformedURLException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    @Override
    protected Enumeration<URL> findResources(String name) {
        return Collections.enumeration(Stream.ofNullable(findResource(name)).toList());
    }

    private final class Entry extends URLStreamHandler {
        private final String name;

        Entry(String name) {
            this.name = name;
        }

        @Override
        protected URLConnection openConnection(URL entry) throws IOException {
            return new JarURLConnection(entry) {
                @Override
                public void connect() {}

                @Override
                public JarFile getJarFile() {
                    return jar;
                }

                @Override
                public InputStream getInputStream() throws IOException {
                    return jar.getInputStream(jar.getEntry(name));
                }
            };
        }
    }
}
