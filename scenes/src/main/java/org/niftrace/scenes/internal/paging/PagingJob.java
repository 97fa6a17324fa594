package org.niftrace.scenes.internal.paging;

import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.core.internal.io.OutputFiles;
import org.niftrace.core.internal.io.ReadGuard;
import org.niftrace.core.internal.scene.PageTree;
import org.niftrace.core.scene.Mesh;
import org.niftrace.formats.internal.geometry.MeshCleaner;
import org.niftrace.formats.internal.spill.SpilledMesh;
import org.niftrace.formats.internal.spill.SpilledTriangles;
import org.niftrace.scenes.internal.paged.EncodedPage;
import org.niftrace.scenes.internal.paged.PagedMeshFile;

/**
 * Makes one paged mesh in a work folder of its own: it spills the source, sorts it into buckets, builds each bucket's pages, and
 * joins them. After a kill it goes on from the sorted buckets, or from the last one that was built. The caller holds a lock.
 */
final class PagingJob {
    /** What one thread may need for a bucket, for each of its triangles. */
    private static final long HEAP_BYTES_PER_TRIANGLE = 240;

    private final MeshSource source;
    private final Path folder;
    private final PagingLimits limits;
    private final ProgressListener listener;

    PagingJob(MeshSource source, Path folder, PagingLimits limits, ProgressListener listener) {
        this.source = source;
        this.folder = folder;
        this.limits = limits;
        this.listener = listener;
    }

    /** Writes the mesh file and then its record, unless the source turns out to have no more than {@code minTriangles}. */
    Optional<ImportRecord> run(Path meshFile, Path recordFile, long minTriangles) throws IOException {
        Path sortedFile = folder.resolve("sorted");
        Optional<ImportRecord> sorted = ReadGuard.unguarded(() -> ImportRecord.read(sortedFile));
        if (sorted.isEmpty()) {
            try {
                sorted = sort(minTriangles);
                sorted.ifPresent(record -> record.write(sortedFile));
            } finally {
                // Nothing resumes from a half-sorted mesh.
                remove(sorted.isPresent() ? folder.resolve("spill") : folder);
            }
        }
        Optional<ImportRecord> done = sorted.map(record -> ReadGuard.unguarded(() -> {
            buildBuckets(record);
            join(record, meshFile);
            return record.withWarnings(warningsOfDuplicates(record));
        }));
        done.ifPresent(record -> record.write(recordFile));
        remove(folder);
        return done;
    }

    private Optional<ImportRecord> sort(long minTriangles) throws IOException {
        remove(folder);
        SpilledMesh spilled = new SpilledMesh(Files.createDirectories(folder.resolve("spill")));
        List<String> warnings = new ArrayList<>();
        ProgressListener recorder = Progress.withWarningsTo(warnings::add, listener);
        List<String> names = source.spiller().apply(spilled, recorder);
        MeshCleaner cleaner = new MeshCleaner(source.name(), recorder);
        SpilledTriangles triangles = new SpilledTriangles(spilled, source.name(), cleaner);
        if (triangles.count() > Mesh.MAX_PAGED_TRIANGLES) {
            throw MeshPager.tooLarge(source.name());
        }
        if (triangles.count() <= minTriangles) {
            return Optional.empty();
        }
        try {
            Progress progress = new Progress(listener, "Sorting the triangles", 2 * triangles.count());
            BucketSorter.Result result = ReadGuard.unguarded(
                            () -> new BucketSorter(triangles).sort(limits.bucket(), this::bucketFile, progress))
                    .orElseThrow(cleaner::nothingUsable);
            cleaner.report();
            return Optional.of(new ImportRecord(triangles.origin, names, warnings, result.codes(), result.counts()));
        } finally {
            triangles.unmap();
        }
    }

    private void buildBuckets(ImportRecord record) {
        int[] missing = bucketsOf(record)
                .filter(bucket -> Files.notExists(pagesFile(bucket)))
                .toArray();
        long affordable = Runtime.getRuntime().maxMemory() / (HEAP_BYTES_PER_TRIANGLE * limits.bucket());
        Progress progress = new Progress(listener, "Building levels of detail", missing.length);
        AtomicInteger unreported = new AtomicInteger();
        try (Workers workers = new Workers((int) Math.max(1, Math.min(affordable, Workers.availableThreads())))) {
            workers.forEach(missing.length, (index, worker) -> {
                buildBucket(missing[index], record);
                unreported.incrementAndGet();
                if (worker == 0) {
                    progress.advance(unreported.getAndSet(0));
                }
            });
        }
        progress.finish();
    }

    private void buildBucket(int number, ImportRecord record) {
        Bucket bucket = Bucket.read(bucketFile(number), record.buckets().get(number), record.codes());
        List<EncodedPage> pages = PageBuilder.build(bucket, record.codes(), limits.page());
        OutputFiles.write(
                duplicatesFile(number),
                ByteBuffer.allocate(2 * Integer.BYTES)
                        .putInt(bucket.duplicates())
                        .putInt(bucket.different())
                        .array());
        OutputFiles.write(pagesFile(number), stream -> PagedMeshFile.write(record.codes(), pages, stream));
        remove(bucketFile(number));
    }

    private void join(ImportRecord record, Path meshFile) {
        List<PageTree.Page> pages = new ArrayList<>();
        int[] buckets = bucketsOf(record).toArray();
        for (int bucket : buckets) {
            try (PagedMeshFile file = PagedMeshFile.open(pagesFile(bucket))) {
                pages.addAll(file.pages);
            }
        }
        if (!PagedMeshFile.fitsOneMesh(pages)) {
            remove(folder);
            throw MeshPager.tooLarge(source.name());
        }
        BitSet dropped = CoarsestLevel.pagesAbove(pages, limits.coarsest());
        OutputFiles.write(meshFile, stream -> {
            Progress progress = new Progress(listener, "Writing the paged mesh", pages.size());
            PagedMeshFile.Writer writer = new PagedMeshFile.Writer(record.codes(), stream);
            int first = 0;
            for (int bucket : buckets) {
                try (PagedMeshFile file = PagedMeshFile.open(pagesFile(bucket))) {
                    for (int page = 0; page < file.pages.size(); page++) {
                        if (!dropped.get(first + page)) {
                            writer.add(file.encoded(page));
                        }
                    }
                    first += file.pages.size();
                    progress.advance(file.pages.size());
                }
            }
            writer.finish();
        });
    }

    private List<String> warningsOfDuplicates(ImportRecord record) {
        List<String> warnings = new ArrayList<>();
        MeshCleaner cleaner = new MeshCleaner(source.name(), Progress.withWarningsTo(warnings::add, listener));
        List<ByteBuffer> counts = bucketsOf(record)
                .mapToObj(bucket -> ByteBuffer.wrap(InputFiles.readAll(duplicatesFile(bucket))))
                .toList();
        cleaner.noteDuplicates(
                counts.stream().mapToLong(pair -> pair.getInt(0)).sum(),
                counts.stream().mapToLong(pair -> pair.getInt(Integer.BYTES)).sum(),
                record.triangles());
        cleaner.report();
        return warnings;
    }

    /** The numbers of the buckets that have triangles. */
    private static IntStream bucketsOf(ImportRecord record) {
        return IntStream.range(0, record.buckets().size())
                .filter(bucket -> record.buckets().get(bucket) > 0);
    }

    private Path bucketFile(int bucket) {
        return folder.resolve(bucket + ".triangles");
    }

    private Path pagesFile(int bucket) {
        return folder.resolve(bucket + ".pages");
    }

    private Path duplicatesFile(int bucket) {
        return folder.resolve(bucket + ".duplicates");
    }

    /** Removes a file or a folder as far as it can. Windows keeps what is still mapped, and the next job removes that. */
    private static void remove(Path entry) {
        File[] children = Files.isSymbolicLink(entry) ? null : entry.toFile().listFiles();
        Stream.ofNullable(children).flatMap(Stream::of).forEach(child -> remove(child.toPath()));
        entry.toFile().delete();
    }
}
