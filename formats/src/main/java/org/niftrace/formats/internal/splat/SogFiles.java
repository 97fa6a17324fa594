package org.niftrace.formats.internal.splat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.formats.internal.json.JsonReader;
import org.niftrace.formats.internal.json.JsonValue;
import org.niftrace.formats.internal.text.Encodings;
import org.niftrace.formats.internal.text.Quotes;

/** The files of a SOG capture, which lie in a folder or in a ZIP archive. */
interface SogFiles {
    JsonValue meta();

    /** The length of the file that a value of the index names, as it is stored. */
    long storedSize(JsonValue name);

    byte[] read(JsonValue name);

    /** Files beside their index. */
    record Folder(Path index) implements SogFiles {
        @Override
        public JsonValue meta() {
            return JsonReader.read(index);
        }

        @Override
        public long storedSize(JsonValue name) {
            return InputFiles.requireContent(name.asFile());
        }

        @Override
        public byte[] read(JsonValue name) {
            return InputFiles.readAll(name.asFile());
        }
    }

    /** The index may be inside a folder of the archive, as it is if a whole folder was zipped. */
    record Archive(Path file, ZipFile zip) implements SogFiles {
        /** Images are compressed already, and an index is small, so an entry that expands more is no part of a capture. */
        private static final int MAX_EXPANSION = 8;

        private static final int SMALL_ENTRY_BYTES = 1 << 20;

        @Override
        public JsonValue meta() {
            byte[] text = read(index());
            return JsonReader.parse(file, Encodings.decode(text, 0, text.length).replaceFirst("^\uFEFF", ""));
        }

        @Override
        public long storedSize(JsonValue name) {
            return Math.min(entry(name).getCompressedSize(), InputFiles.requireContent(file));
        }

        @Override
        public byte[] read(JsonValue name) {
            return read(entry(name));
        }

        private ZipEntry index() {
            return zip.stream()
                    .filter(entry -> ("/" + entry.getName()).endsWith("/" + SogReader.META))
                    .min(Comparator.comparingInt(entry -> entry.getName().length()))
                    .orElseThrow(
                            () -> new BadInputException(file, "not a SOG file: the archive has no " + SogReader.META));
        }

        private ZipEntry entry(JsonValue name) {
            String index = index().getName();
            ZipEntry entry = zip.getEntry(index.substring(0, index.lastIndexOf('/') + 1) + name.asString());
            if (entry == null) {
                throw name.error("the archive has no " + Quotes.quote(name.asString()));
            }
            return entry;
        }

        private byte[] read(ZipEntry entry) {
            String name = Quotes.quote(entry.getName());
            long limit = SMALL_ENTRY_BYTES + MAX_EXPANSION * InputFiles.requireContent(file);
            if (entry.getSize() < 0 || entry.getSize() > Math.min(limit, Integer.MAX_VALUE / 2)) {
                throw new BadInputException(
                        file, name + " claims " + entry.getSize() + " bytes, which is too many for this archive");
            }
            try (InputStream stream = zip.getInputStream(entry)) {
                byte[] bytes = stream.readNBytes((int) entry.getSize());
                CRC32 checksum = new CRC32();
                checksum.update(bytes);
                if (checksum.getValue() != entry.getCrc()) {
                    throw new ZipException("wrong checksum");
                }
                return bytes;
            } catch (IOException failure) {
                throw new BadInputException(file + ": " + name + " is cut off or corrupt", failure);
            }
        }
    }
}
