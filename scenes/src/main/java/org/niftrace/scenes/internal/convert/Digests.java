package org.niftrace.scenes.internal.convert;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Objects;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.core.internal.io.OutputFiles;

/** SHA-256 digests, as hexadecimal digits. */
final class Digests {
    private Digests() {}

    static String of(OutputFiles.Content content) {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            content.writeTo(new DigestOutputStream(OutputStream.nullOutputStream(), digest));
            return HexFormat.of().formatHex(digest.digest());
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException("every JVM has SHA-256", impossible);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    static String of(Path file) {
        try {
            return of(stream -> Files.copy(file, stream));
        } catch (UncheckedIOException failure) {
            throw InputFiles.unreadable(file, Objects.requireNonNull(failure.getCause()));
        }
    }
}
