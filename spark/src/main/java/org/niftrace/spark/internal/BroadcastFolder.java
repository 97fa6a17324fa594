package org.niftrace.spark.internal;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/**
 * A folder's files as Spark broadcast variables. An executor fetches them when a task first needs them.
 *
 * @param id unique to this broadcast
 */
record BroadcastFolder(String id, List<Piece> pieces) implements Serializable {
    private static final int PIECE_BYTES = 32 << 20;

    /** A chunk of a file, whose path is relative to the folder. */
    record Piece(String file, Broadcast<byte[]> bytes) implements Serializable {}

    static BroadcastFolder of(Path folder, JavaSparkContext spark) {
        List<Piece> pieces = new ArrayList<>();
        try (Stream<Path> entries = Files.walk(folder)) {
            for (Path file : entries.filter(Files::isRegularFile).toList()) {
                String name = folder.relativize(file).toString().replace(File.separatorChar, '/');
                try (InputStream stream = Files.newInputStream(file)) {
                    for (byte[] bytes = stream.readNBytes(PIECE_BYTES);
                            bytes.length > 0;
                            bytes = stream.readNBytes(PIECE_BYTES)) {
                        pieces.add(new Piece(name, spark.broadcast(bytes)));
                    }
                }
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        return new BroadcastFolder(UUID.randomUUID().toString(), pieces);
    }

    void unpackInto(Path folder) {
        try {
            for (Piece piece : pieces) {
                Path file = folder.resolve(piece.file);
                Files.createDirectories(Objects.requireNonNull(file.getParent()));
                Files.write(file, piece.bytes.value(), StandardOpenOption.CREATE, StandardOpenOption.APPEND);
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Frees its copies on the driver and on all executors. */
    void destroy() {
        pieces.forEach(piece -> piece.bytes.destroy());
    }
}
