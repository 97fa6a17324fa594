package org.niftrace.scenes.internal.convert;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntBinaryOperator;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.io.Digests;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.core.internal.io.OutputFiles;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Splats;
import org.niftrace.scenes.internal.mesh.MeshFile;
import org.niftrace.scenes.internal.mesh.NumberWriter;
import org.niftrace.scenes.internal.splat.SplatPly;

/**
 * A file that a converted scene needs. Its name follows from its content alone, so it is known before the file is
 * made, and no text from a scene ever reaches a path.
 *
 * @param name relative to the folder
 * @param writer makes the file at the path that it is given; it is called only if the folder lacks the file
 */
public record Payload(String name, Consumer<Path> writer) {
    static final List<String> SUBFOLDERS = List.of("meshes", "models", "textures", "visibility");

    private static final int NAME_DIGITS = 32;

    /** Matches every name that a payload can be stored under. */
    static final String NAME_PATTERN =
            "(?:" + String.join("|", SUBFOLDERS) + ")/[0-9a-f]{" + NAME_DIGITS + "}(?:-\\d+)*\\.[a-z]+";

    /** A model that {@code key}, of 32 hexadecimal digits, stands for. */
    public static Payload model(String key, Consumer<Path> writer) {
        return new Payload(name("models", key, "nif"), writer);
    }

    /** A model that is named by its bytes. */
    public static Payload model(OutputFiles.Content content) {
        return ofBytes("models", "nif", content);
    }

    /** A model that the user trained. One from an earlier conversion into the same folder keeps its name. */
    public static Payload copyOfModel(Path source, Path folder) {
        Consumer<Path> writer = file -> OutputFiles.write(file, stream -> InputFiles.copy(source, stream));
        String name = "models/" + source.getFileName();
        boolean inPlace = name.matches(NAME_PATTERN)
                && Files.isRegularFile(folder.resolve(name))
                && Digests.of(folder.resolve(name)).equals(Digests.of(source));
        return inPlace ? new Payload(name, writer) : model(Digests.of(source), writer);
    }

    public static Payload sets(OutputFiles.Content content) {
        return ofBytes("visibility", "pvs", content);
    }

    static Payload of(Mesh mesh) {
        return ofBytes("meshes", MeshFile.EXTENSION, stream -> MeshFile.write(mesh, stream));
    }

    /** As {@link #model}, for the network that culls some splats. */
    public static Payload splatNetwork(String key, Consumer<Path> writer) {
        return new Payload(name("visibility", key, "nsv"), writer);
    }

    static Payload of(Splats splats) {
        return ofBytes("meshes", "ply", stream -> SplatPly.write(splats, stream));
    }

    static Payload of(Bitmap bitmap) {
        String digest = digestOfRows(bitmap.width(), bitmap.height(), bitmap::get);
        return new Payload(name("textures", digest, "png"), bitmap::savePng);
    }

    static Payload of(Image image) {
        String digest = digestOfRows(
                Image.CHANNELS * image.width(),
                image.height(),
                (column, y) -> Float.floatToRawIntBits(image.get(column / Image.CHANNELS, y, column % Image.CHANNELS)));
        return new Payload(name("textures", digest, "exr"), image::save);
    }

    /** The name to try when the {@code attempt} names before it belong to other files. */
    String name(int attempt) {
        return attempt == 0 ? name : name.replace(".", "-" + (attempt + 1) + ".");
    }

    private static Payload ofBytes(String subfolder, String extension, OutputFiles.Content content) {
        return new Payload(name(subfolder, Digests.of(content), extension), file -> OutputFiles.write(file, content));
    }

    /** Digests the pixels rather than their file, which is slow to compress. */
    private static String digestOfRows(int width, int height, IntBinaryOperator valueAt) {
        return Digests.of(stream -> {
            NumberWriter numbers = new NumberWriter(stream);
            numbers.putInt(width);
            for (int y = 0; y < height; y++) {
                for (int x = 0; x < width; x++) {
                    numbers.putInt(valueAt.applyAsInt(x, y));
                }
            }
            numbers.flush();
        });
    }

    private static String name(String subfolder, String digest, String extension) {
        return subfolder + "/" + digest.substring(0, NAME_DIGITS) + "." + extension;
    }
}
