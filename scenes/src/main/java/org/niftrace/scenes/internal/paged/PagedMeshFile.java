package org.niftrace.scenes.internal.paged;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.io.RandomReader;
import org.niftrace.core.internal.scene.Clusters;
import org.niftrace.core.internal.scene.PageTable;
import org.niftrace.core.internal.scene.PageTree;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Mesh;

/** Version 2 of {@code .nifmesh}, which holds a {@link PageTree}. docs/formats.md gives its layout. */
@SuppressWarnings("ByteBufferBackingArray") // Each buffer wraps a whole array.
public final class PagedMeshFile implements PageTree.Source, AutoCloseable {
    public static final String SIGNATURE = "NIFMESH\n";
    public static final int VERSION = 2;

    /** The most triangles of a page. */
    public static final int MAX_PAGE_TRIANGLES = 1 << 16;

    private static final int HEADER_BYTES = SIGNATURE.length() + 4 * Integer.BYTES;
    private static final int ENTRY_BYTES = Long.BYTES + 14 * Integer.BYTES;
    private static final int MAX_BODY_BYTES = 1 << 24;
    private static final int NORMALS = 1;
    private static final int COORDINATES = 2;
    private static final int COLORS = 4;

    /** Where a page lies. Its body follows its outline. */
    private record Extent(long offset, int outlineChecksum, int bodyBytes, int bodyChecksum) {}

    public final VertexCodes codes;
    public final List<PageTree.Page> pages = new ArrayList<>();

    private final RandomReader file;
    private final String digest;
    private final PageCodec codec;
    private final List<Extent> extents = new ArrayList<>();

    private PagedMeshFile(RandomReader file) {
        this.file = file;
        DirectoryFile content = DirectoryFile.read(file, HEADER_BYTES);
        digest = content.digest();
        ByteBuffer header = content.header().position(SIGNATURE.length());
        Checks.require(header.getInt() == VERSION, "its header is not valid");
        int bits = header.getInt();
        int materials = Checks.inRange("the number of materials", header.getInt(), 1, Mesh.MAX_MATERIALS);
        codes = new VertexCodes(
                new PageTree.Attributes(
                        (bits & NORMALS) != 0, (bits & COORDINATES) != 0, (bits & COLORS) != 0, materials),
                Checks.inRange("the lattice's step", header.getFloat(), Float.MIN_NORMAL, Float.MAX_VALUE));
        codec = new PageCodec(codes);
        ByteBuffer directory = content.directory();
        while (directory.remaining() >= ENTRY_BYTES) {
            readEntry(directory);
        }
        requireTrees();
    }

    /** Reads the directory. A page is checked when it is read. */
    public static PagedMeshFile open(Path file) {
        return DirectoryFile.checked(file, "mesh", () -> new PagedMeshFile(new RandomReader(file)));
    }

    public static void write(VertexCodes codes, List<EncodedPage> pages, OutputStream stream) throws IOException {
        Writer writer = new Writer(codes, stream);
        for (EncodedPage page : pages) {
            writer.add(page);
        }
        writer.finish();
    }

    /** Takes pages in depth-first order. */
    public static final class Writer {
        private final OutputStream stream;
        private final byte[] header;
        private final ByteArrayOutputStream directory = new ByteArrayOutputStream();
        private long offset = HEADER_BYTES;

        public Writer(VertexCodes codes, OutputStream stream) throws IOException {
            this.stream = stream;
            PageTree.Attributes attributes = codes.attributes();
            header = DirectoryFile.allocate(HEADER_BYTES)
                    .put(SIGNATURE.getBytes(StandardCharsets.US_ASCII))
                    .putInt(VERSION)
                    .putInt((attributes.normals() ? NORMALS : 0)
                            | (attributes.coordinates() ? COORDINATES : 0)
                            | (attributes.colors() ? COLORS : 0))
                    .putInt(attributes.materials())
                    .putFloat(codes.step())
                    .array();
            stream.write(header);
        }

        public void add(EncodedPage page) throws IOException {
            stream.write(page.outline());
            stream.write(page.body());
            directory.write(entryOf(page, offset));
            offset += page.outline().length + page.body().length;
        }

        public void finish() throws IOException {
            DirectoryFile.writeEnd(header, directory.toByteArray(), stream);
        }
    }

    /** Closes the file at once, for a caller that has made no tree of it. */
    @Override
    public void close() {
        file.close();
    }

    public PageTree toTree() {
        return new PageTree(pages, codes.attributes(), codes.step(), digest, file, this);
    }

    /** A page as it is stored, to be copied into another file. */
    public EncodedPage encoded(int page) {
        return DirectoryFile.checked(
                file.file,
                "mesh",
                () -> new EncodedPage(pages.get(page), outlineOf(page).array(), bodyOf(page)));
    }

    @Override
    public Mesh read(int page) {
        return DirectoryFile.checked(
                file.file, "mesh", () -> codec.decode(pages.get(page), outlineOf(page), bodyOf(page)));
    }

    @Override
    public void outline(int page, int[] vertexCounts, float[] boxes, int firstCluster) {
        DirectoryFile.checked(file.file, "mesh", () -> {
            codec.decodeOutline(pages.get(page), outlineOf(page), vertexCounts, boxes, firstCluster);
            return boxes;
        });
    }

    private ByteBuffer outlineOf(int page) {
        return file.read(extents.get(page).offset, outlineBytes(page), extents.get(page).outlineChecksum);
    }

    private byte[] bodyOf(int page) {
        Extent extent = extents.get(page);
        return file.read(extent.offset + outlineBytes(page), extent.bodyBytes, extent.bodyChecksum)
                .array();
    }

    private int outlineBytes(int page) {
        return Clusters.countFor(pages.get(page).triangles()) * PageCodec.OUTLINE_BYTES;
    }

    private static byte[] entryOf(EncodedPage encoded, long offset) {
        PageTree.Page page = encoded.page();
        ByteBuffer entry = DirectoryFile.allocate(ENTRY_BYTES)
                .putLong(offset)
                .putInt(RandomReader.checksumOf(encoded.outline()))
                .putInt(encoded.body().length)
                .putInt(RandomReader.checksumOf(encoded.body()))
                .putInt(page.triangles())
                .putInt(page.vertices())
                .putInt(page.descendants())
                .putFloat(page.triangleSize())
                .putFloat(page.error());
        for (int side = 0; side < Clusters.BOX_SIZE; side++) {
            entry.putFloat(
                    (float) (side < 3 ? page.bounds().min(side) : page.bounds().max(side - 3)));
        }
        return entry.array();
    }

    private void readEntry(ByteBuffer entry) {
        extents.add(new Extent(
                entry.getLong(),
                entry.getInt(),
                Checks.inRange("a page's length", entry.getInt(), 0, MAX_BODY_BYTES),
                entry.getInt()));
        int triangles = Checks.inRange("a page's triangles", entry.getInt(), 1, MAX_PAGE_TRIANGLES);
        PageTree.Page page = new PageTree.Page(
                triangles,
                Checks.inRange("a page's vertices", entry.getInt(), 1, 3 * triangles),
                entry.getInt(),
                Checks.notNegative("a page's triangle size", entry.getFloat()),
                Checks.notNegative("a page's error", entry.getFloat()),
                new Bounds(
                        entry.getFloat(),
                        entry.getFloat(),
                        entry.getFloat(),
                        entry.getFloat(),
                        entry.getFloat(),
                        entry.getFloat()));
        Checks.require(
                !page.bounds().isEmpty() && Double.isFinite(page.bounds().diagonal()), "a page's box is not valid");
        pages.add(page);
    }

    private void requireTrees() {
        Checks.require(!pages.isEmpty(), "it has no pages");
        IntArrayList ends = IntArrayList.of(pages.size());
        for (int page = 0; page < pages.size(); page++) {
            while (ends.topInt() == page) {
                ends.popInt();
            }
            int room = ends.topInt() - page - 1;
            ends.push(page
                    + 1
                    + Checks.inRange("a page's descendants", pages.get(page).descendants(), 0, room));
        }
        Checks.require(fitsOneMesh(pages), "it has too many triangles or vertices");
    }

    /** Whether the triangles and the vertices of the leaves can each be numbered by an int. */
    public static boolean fitsOneMesh(List<PageTree.Page> pages) {
        return Stream.<ToLongFunction<PageTree.Page>>of(PageTable::paddedCount, PageTree.Page::vertices)
                .allMatch(count -> pages.stream()
                                .filter(PageTree.Page::isLeaf)
                                .mapToLong(count)
                                .sum()
                        < Integer.MAX_VALUE);
    }
}
