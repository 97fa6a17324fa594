package org.niftrace.formats.internal.threemf;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.formats.internal.image.StbDecoder;
import org.niftrace.formats.internal.text.Encodings;
import org.niftrace.formats.internal.text.Quotes;

/** The parts of a 3MF file, which is a zip archive. Each is checked against its checksum and a limit as it is unpacked. */
final class ZipPackage implements AutoCloseable {
    /** Real models shrink to a fifth or a tenth. Deflate can reach a thousandth. */
    private static final int MAX_EXPANSION = 100;

    private static final long MIN_ALLOWANCE = 8 << 20;

    /** An image or a settings file is held whole, and an image hardly shrinks. */
    private static final int MAX_WHOLE_PART_EXPANSION = 10;

    final Path file;
    private final ProgressListener listener;
    private final ZipFile zip;
    private final Map<String, ZipEntry> entries = new HashMap<>();
    private final Set<String> warnings = new HashSet<>();
    private final Map<String, Bitmap> bitmaps = new HashMap<>();
    private long allowance;

    ZipPackage(Path file, ProgressListener listener) {
        this.file = file;
        this.listener = listener;
        allowance = MIN_ALLOWANCE + MAX_EXPANSION * InputFiles.requireContent(file);
        try {
            zip = InputFiles.openZip(file);
        } catch (ZipException | EOFException broken) {
            throw error("the file is cut off, or is no zip archive as 3MF files are");
        } catch (IOException failure) {
            throw InputFiles.unreadable(file, failure);
        }
        try {
            zip.stream().forEach(entry -> entries.putIfAbsent(normalName(entry.getName()), entry));
        } catch (IllegalArgumentException malformedName) {
            close();
            throw error("the archive's directory is corrupt");
        }
    }

    /** The form in which names of parts are compared: letter case, escapes and a leading slash do not count. */
    static String normalName(String name) {
        String plain = name;
        if (StandardCharsets.ISO_8859_1.newEncoder().canEncode(name)) {
            plain = Encodings.decode(name.getBytes(StandardCharsets.ISO_8859_1), 0, name.length());
        }
        plain = URLDecoder.decode(
                plain.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), StandardCharsets.UTF_8);
        return plain.replace('\\', '/').replaceFirst("^\\.?/", "").toLowerCase(Locale.ROOT);
    }

    /** Each part is decoded once, however often it is named. */
    Bitmap readBitmap(String name) {
        return bitmaps.computeIfAbsent(
                normalName(name), added -> StbDecoder.bitmap(file + ": " + Quotes.quote(name), readAll(name)));
    }

    boolean has(String name) {
        return entries.containsKey(normalName(name));
    }

    /** Gives {@code reader} a cursor at the root element of a part. */
    void readXml(String name, Consumer<XmlCursor> reader) {
        try (InputStream stream = open(name)) {
            reader.accept(new XmlCursor(file, name, stream));
            stream.transferTo(OutputStream.nullOutputStream());
        } catch (IOException failure) {
            throw corrupt(name);
        }
    }

    byte[] readAll(String name) {
        try (InputStream stream = open(name)) {
            byte[] bytes = stream.readNBytes(
                    (int) Math.min(MIN_ALLOWANCE + MAX_WHOLE_PART_EXPANSION * Files.size(file), Integer.MAX_VALUE / 2));
            if (stream.read() >= 0) {
                throw error(Quotes.quote(name) + " unpacks to more than the limit for an image or for settings");
            }
            return bytes;
        } catch (IOException failure) {
            throw corrupt(name);
        }
    }

    /** Gives each warning once. */
    void warn(String problem) {
        if (warnings.add(problem)) {
            listener.warning(file + ": " + problem);
        }
    }

    void warnUnsupported(String feature) {
        warn("ignored what is not supported: " + feature);
    }

    BadInputException error(String problem) {
        return new BadInputException(file, problem);
    }

    @Override
    public void close() {
        try {
            zip.close();
        } catch (IOException failure) {
            throw InputFiles.unreadable(file, failure);
        }
    }

    private InputStream open(String name) throws IOException {
        ZipEntry entry = entries.get(normalName(name));
        if (entry == null) {
            throw error("the archive lacks its part " + Quotes.quote(name));
        }
        if (entry.getSize() < 0 || entry.getSize() > allowance) {
            throw error("the archive unpacks to over " + MAX_EXPANSION + " times its size, which is the limit");
        }
        allowance -= entry.getSize();
        return new CheckedPart(entry, zip.getInputStream(entry));
    }

    private BadInputException corrupt(String name) {
        return error("the part " + Quotes.quote(name) + " is cut off or corrupt");
    }

    /** {@link ZipFile} checks neither a part's size nor its checksum. */
    private final class CheckedPart extends InputStream {
        private final ZipEntry entry;
        private final InputStream content;
        private final CRC32 checksum = new CRC32();
        private long size;

        CheckedPart(ZipEntry entry, InputStream content) {
            this.entry = entry;
            this.content = content;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
        }

        @Override
        public int read(byte[] destination, int offset, int length) throws IOException {
            Progress.checkCancelled(listener);
            int count = content.read(destination, offset, length);
            checksum.update(destination, offset, Math.max(0, count));
            size += Math.max(0, count);
            if (size > entry.getSize() || (count < 0 && checksum.getValue() != entry.getCrc())) {
                throw corrupt(entry.getName());
            }
            return count;
        }

        @Override
        public void close() throws IOException {
            content.close();
        }
    }
}
