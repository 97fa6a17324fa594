package org.niftrace.scenes.internal.paging;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.joml.Matrix4d;
import org.joml.Vector3dc;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.io.Digests;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.core.internal.io.OutputFiles;
import org.niftrace.core.internal.io.ProcessLock;
import org.niftrace.core.internal.io.RandomReader;
import org.niftrace.core.internal.io.ReadGuard;
import org.niftrace.core.internal.io.WorkFolders;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Paging;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.formats.internal.geometry.TextureFiles;
import org.niftrace.formats.internal.spill.StreamedFormat;
import org.niftrace.scenes.internal.mesh.NifmeshFile;
import org.niftrace.scenes.internal.paged.PagedMeshFile;
import org.niftrace.scenes.internal.paged.TiledTextureFile;

/** Keeps paged meshes and tiled textures in a cache folder, and makes those that it lacks. Processes may share the folder. */
public final class MeshPager {
    /** Raised whenever the same source would give another file. */
    private static final int REVISION = 2;

    /** The most that the scratch files of a mesh with normals and one more attribute take at a time. */
    private static final long SCRATCH_BYTES_PER_TRIANGLE = 100;

    /** Smaller textures stay in memory. */
    private static final int MIN_TILED_TEXELS = 1 << 20;

    private static final int SAMPLED_BYTES = 1 << 16;
    private static final int SAMPLES = 16;
    private static final int KEY_DIGITS = 32;

    /** A paged mesh, with the point of its source's space that is its origin. */
    public record Result(Mesh mesh, Vector3dc origin, List<String> names) {}

    private final Path folder;
    private final PagingLimits limits;
    private final ProgressListener listener;

    public MeshPager(Paging paging, ProgressListener listener) {
        this(Objects.requireNonNullElseGet(paging.cache(), WorkFolders::cache), PagingLimits.DEFAULT, listener);
    }

    public MeshPager(Path cache, PagingLimits limits, ProgressListener listener) {
        folder = cache.resolve("paged");
        this.limits = limits;
        this.listener = listener;
    }

    /** A mesh file as one paged object; empty if it has no more than {@code minTriangles}. */
    public Optional<Instance> read(Path file, StreamedFormat format, long minTriangles) {
        long estimate = format.estimateTriangles(file);
        // An estimate may be a little low, so a file near the limit goes on to be counted.
        if (estimate < minTriangles - minTriangles / 8 || estimate == 0) {
            return Optional.empty();
        }
        if (estimate <= Mesh.MAX_TRIANGLES && !WorkFolders.hasRoom(folder, 0, false)) {
            listener.warning("cannot page " + file + " in " + folder
                    + ", so it is read into memory; set NIFTRACE_CACHE to a folder that can be written");
            return Optional.empty();
        }
        MeshSource source = new MeshSource(
                file,
                identityOf(file) + format.otherInputs(file),
                estimate,
                (mesh, told) -> format.spill(file, mesh, told));
        return obtain(source, minTriangles).map(paged -> {
            TextureFiles textures = new TextureFiles(this::texture, listener);
            List<Material> materials = format.materials(file, paged.names, paged.mesh, textures, listener);
            return Instance.of(
                    SceneObject.of(String.valueOf(file.getFileName()), paged.mesh, materials),
                    new Matrix4d().translate(paged.origin));
        });
    }

    /** Empty if the source has no more than {@code minTriangles}. */
    @SuppressWarnings("try") // The lock works by being held.
    public Optional<Result> obtain(MeshSource source, long minTriangles) {
        String key = keyOf(source.identity() + " " + limits);
        Path meshFile = folder.resolve(key + "." + NifmeshFile.EXTENSION);
        Path recordFile = folder.resolve(key + ".import");
        // This file marks a source that was counted before, and was not large enough.
        Path smallFile = folder.resolve(key + ".within-" + minTriangles);
        if (Files.exists(smallFile)) {
            return Optional.empty();
        }
        try (ProcessLock lock = lock(key, source.name())) {
            Optional<ImportRecord> record = Files.exists(meshFile)
                    ? ReadGuard.unguarded(() -> ImportRecord.read(recordFile))
                    : Optional.empty();
            if (record.isEmpty()) {
                Path work = folder.resolve(key + ".work");
                requireRoom(source, work);
                record = new PagingJob(source, work, limits, listener).run(meshFile, recordFile, minTriangles);
                record.ifPresentOrElse(
                        made -> listener.note(source.name() + " is paged; later runs read it from " + meshFile),
                        () -> OutputFiles.write(smallFile, new byte[0]));
            }
            return record.filter(found -> found.triangles() > minTriangles).map(found -> {
                found.warnings().forEach(listener::warning);
                Mesh mesh = ReadGuard.unguarded(() -> PagedMeshFile.open(meshFile))
                        .toTree()
                        .toMesh();
                return new Result(mesh, found.origin(), found.names());
            });
        } catch (IOException failure) {
            throw cannotWrite(failure);
        }
    }

    static BadInputException tooLarge(Path name) {
        return new BadInputException(
                name, "the mesh is over the limit of " + Mesh.MAX_PAGED_TRIANGLES + " triangles, or as many vertices");
    }

    /** One at a time, so that only one is ever whole in memory. */
    private Bitmap texture(Path file) {
        return tiled(identityOf(file), String.valueOf(file.getFileName()), () -> Bitmap.load(file, listener));
    }

    /** A texture in tiles, or as it is loaded if it is small or deep. */
    public Bitmap tiled(String identity, String name, Supplier<Bitmap> loader) {
        Path tiled = folder.resolve(keyOf(identity) + "." + TiledTextureFile.EXTENSION);
        if (Files.notExists(tiled)) {
            Bitmap bitmap = loader.get();
            if (bitmap.depth() != Bitmap.Depth.UINT8 || bitmap.wordCount() <= MIN_TILED_TEXELS) {
                return bitmap;
            }
            try {
                Files.createDirectories(folder);
            } catch (IOException failure) {
                throw cannotWrite(failure);
            }
            Progress progress = new Progress(listener, "Tiling " + name, 1);
            try (Workers workers = new Workers(Workers.availableThreads())) {
                OutputFiles.write(tiled, stream -> TiledTextureFile.write(bitmap, workers, stream));
            }
            progress.finish();
        }
        return ReadGuard.unguarded(() -> TiledTextureFile.open(tiled));
    }

    private ProcessLock lock(String key, Path name) throws IOException {
        Path locks = Files.createDirectories(folder.resolve("locks"));
        return ProcessLock.acquire(locks.resolve(key), "Waiting for another paging of " + name, listener);
    }

    private void requireRoom(MeshSource source, Path work) {
        if (source.triangles() > Mesh.MAX_PAGED_TRIANGLES + Mesh.MAX_PAGED_TRIANGLES / 8L) {
            throw tooLarge(source.name());
        }
        File[] earlier = work.toFile().listFiles();
        long held = Stream.ofNullable(earlier)
                .flatMap(Stream::of)
                .mapToLong(File::length)
                .sum();
        WorkFolders.requireRoom(
                folder,
                SCRATCH_BYTES_PER_TRIANGLE * source.triangles() - held,
                "paging " + source.name(),
                "set NIFTRACE_CACHE to a folder on another disk");
    }

    private BadInputException cannotWrite(IOException failure) {
        return new BadInputException(
                folder,
                "cannot page a mesh here: " + InputFiles.reason(failure)
                        + "; set NIFTRACE_CACHE to a folder that can be written");
    }

    /** A digest of gigabytes would take longer than a render, so this is of the file's place, size, time and samples of its bytes. */
    private static String identityOf(Path file) {
        RandomReader reader = new RandomReader(file);
        try {
            int length = (int) Math.min(SAMPLED_BYTES, reader.size);
            return file.toRealPath() + " " + reader.size + " " + Files.getLastModifiedTime(file) + " "
                    + Digests.of(stream -> {
                        for (int sample = 0; sample <= SAMPLES; sample++) {
                            stream.write(reader.read((reader.size - length) * sample / SAMPLES, length)
                                    .array());
                        }
                    });
        } catch (IOException failure) {
            throw InputFiles.unreadable(file, failure);
        } finally {
            reader.close();
        }
    }

    private static String keyOf(String identity) {
        return Digests.of(stream -> stream.write((REVISION + " " + identity).getBytes(StandardCharsets.UTF_8)))
                .substring(0, KEY_DIGITS);
    }
}
