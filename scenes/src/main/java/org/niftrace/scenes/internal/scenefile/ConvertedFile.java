package org.niftrace.scenes.internal.scenefile;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntBinaryOperator;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.image.BitmapInternals;
import org.niftrace.core.internal.image.ImageCodecs;
import org.niftrace.core.internal.image.TiledLevel;
import org.niftrace.core.internal.io.Digests;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.core.internal.io.NumberWriter;
import org.niftrace.core.internal.io.OutputFiles;
import org.niftrace.core.internal.io.RandomReader;
import org.niftrace.core.internal.scene.PageTree;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Splats;
import org.niftrace.formats.internal.splat.SplatPlyFormat;
import org.niftrace.scenes.internal.mesh.NifmeshFile;
import org.niftrace.scenes.internal.paged.TiledTextureFile;

/**
 * A file that a converted scene needs. Its name follows from its content alone, so it is known before the file is
 * made, and no text from a scene ever reaches a path.
 *
 * @param name relative to the folder
 * @param writer makes the file at the path that it is given; it is called only if the folder lacks the file
 */
public record ConvertedFile(String name, Consumer<Path> writer) {
    public static final List<String> SUBFOLDERS = List.of("meshes", "models", "textures", "visibility");

    private static final int NAME_DIGITS = 32;

    /** Matches every name that a converted file can be stored under. */
    public static final String NAME_PATTERN =
            "(?:" + String.join("|", SUBFOLDERS) + ")/[0-9a-f]{" + NAME_DIGITS + "}(?:-\\d+)*\\.[a-z]+";

    /** A model that is named by its cache key, of 32 hexadecimal digits. */
    public static ConvertedFile model(String key, Consumer<Path> writer) {
        return new ConvertedFile(name("models", key, "nif"), writer);
    }

    /** A model that is named by the digest of its content. */
    public static ConvertedFile model(OutputFiles.Content content) {
        return ofBytes("models", "nif", content);
    }

    /** A model that the user trained. One from an earlier conversion into the same folder keeps its name. */
    public static ConvertedFile copyOfModel(Path source, Path folder) {
        Consumer<Path> writer = file -> OutputFiles.write(file, stream -> InputFiles.copy(source, stream));
        String name = "models/" + source.getFileName();
        boolean inPlace = name.matches(NAME_PATTERN)
                && Files.isRegularFile(folder.resolve(name))
                && Digests.of(folder.resolve(name)).equals(Digests.of(source));
        return inPlace ? new ConvertedFile(name, writer) : model(Digests.of(source), writer);
    }

    public static ConvertedFile sets(OutputFiles.Content content) {
        return ofBytes("visibility", "pvs", content);
    }

    static ConvertedFile rigs(OutputFiles.Content content) {
        return ofBytes("meshes", RigFile.EXTENSION, content);
    }

    public static ConvertedFile of(PageTree tree) {
        return copyOf("meshes", tree.digest, NifmeshFile.EXTENSION, tree.file);
    }

    static ConvertedFile of(Mesh mesh) {
        return PageTree.of(mesh)
                .map(ConvertedFile::of)
                .orElseGet(() -> ofBytes("meshes", NifmeshFile.EXTENSION, stream -> NifmeshFile.write(mesh, stream)));
    }

    /** As {@link #model}, for the visibility network of a set of splats. */
    public static ConvertedFile splatNetwork(String key, Consumer<Path> writer) {
        return new ConvertedFile(name("visibility", key, "nsv"), writer);
    }

    static ConvertedFile of(Splats splats) {
        return ofBytes("meshes", "ply", stream -> SplatPlyFormat.write(splats, stream));
    }

    public static ConvertedFile of(Bitmap bitmap) {
        Optional<TiledLevel.Source> tiled =
                BitmapInternals.get().tilesOf(bitmap).map(level -> level.source);
        if (tiled.isPresent()) {
            return copyOf(
                    "textures",
                    tiled.get().digest(),
                    TiledTextureFile.EXTENSION,
                    tiled.get().file());
        }
        int rowWords = bitmap.width() * bitmap.depth().wordsPerTexel();
        String digest = digestOfRows(rowWords, bitmap.height(), (column, y) -> bitmap.word(y * rowWords + column));
        if (bitmap.depth() == Bitmap.Depth.UINT8) {
            return new ConvertedFile(name("textures", digest, "png"), bitmap::savePng);
        }
        // The same words are another picture at another depth.
        String deep = Digests.of(stream -> stream.write((bitmap.depth() + digest).getBytes(StandardCharsets.US_ASCII)));
        return bitmap.depth() == Bitmap.Depth.UINT16
                ? new ConvertedFile(name("textures", deep, "png"), bitmap::savePng)
                : new ConvertedFile(
                        name("textures", deep, "exr"),
                        file -> ImageCodecs.find().writeExr(bitmap, file));
    }

    static ConvertedFile of(Image image) {
        String digest = digestOfRows(
                Image.CHANNELS * image.width(),
                image.height(),
                (column, y) -> Float.floatToRawIntBits(image.get(column / Image.CHANNELS, y, column % Image.CHANNELS)));
        return new ConvertedFile(name("textures", digest, "exr"), image::save);
    }

    /** The name for an attempt, counted from 0. Later attempts get a suffix, because the earlier names were taken. */
    public String name(int attempt) {
        return attempt == 0 ? name : name.replace(".", "-" + (attempt + 1) + ".");
    }

    private static ConvertedFile ofBytes(String subfolder, String extension, OutputFiles.Content content) {
        return new ConvertedFile(
                name(subfolder, Digests.of(content), extension), file -> OutputFiles.write(file, content));
    }

    private static ConvertedFile copyOf(String subfolder, String digest, String extension, RandomReader source) {
        return new ConvertedFile(name(subfolder, digest, extension), file -> OutputFiles.write(file, source::copyTo));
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
