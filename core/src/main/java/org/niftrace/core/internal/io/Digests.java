package org.niftrace.core.internal.io;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Objects;

/** SHA-256 digests, as hexadecimal digits. */
public final class Digests {
    private Digests() {}

    public static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException("every JVM has SHA-256", impossible);
        }
    }

    public static String of(OutputFiles.Content content) {
        try {
            MessageDigest digest = sha256();
            content.writeTo(new DigestOutputStream(OutputStream.nullOutputStream(), digest));
            return HexFormat.of().formatHex(digest.digest());
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    public static String of(Path file) {
        try {
            return of(stream -> InputFiles.copy(file, stream));
        } catch (UncheckedIOException failure) {
            throw InputFiles.unreadable(file, Objects.requireNonNull(failure.getCause()));
        }
    }
}
